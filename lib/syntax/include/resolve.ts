import type {Root, RootContent} from 'mdast'
import {findAt, findIncluded, type Search} from '../../expand/find-file.js'
import type {Import, ImportContext, NewNodes, Selection, Source} from '../../expand/importer.js'
import {titleOf, withoutHeading} from '../../expand/meaning/headings.js'
import {parseFile} from '../../expand/parse-file.js'
import {FileError} from '../../files/file-error.js'
import type {TextFile} from '../../files/loader.js'
import {nameOf} from '../../files/paths.js'
import type {Grammar} from '../../markers/grammar.js'
import {warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {findAddress} from '../../tree/address.js'
import {isPreamble} from '../../tree/walk.js'
import type {Task} from '../../values/task.js'
import {addressesOf, hiddenComment, nodesAtAddress} from './address.js'
import {codeBlock, linesOfCode} from './code.js'
import {pathsForGlob} from './glob.js'
import {codeRegionsOf} from './lines.js'
import {markdownInCode, markdownLines} from './markdown-lines.js'
import {type Include, isMarkdownFile} from './node.js'
import {type IncludeRequest, readRequest} from './request.js'
import {between, blocksOf, matches} from './select.js'

/** Finds what an include imports. `foreign` gives the grammars that an address needs and the processor lacks. */
export function* resolveInclude(
  node: Include,
  search: Search,
  foreign: () => readonly Grammar[]
): Task<Import> {
  const request = readRequest(node, search.context)
  const {path, variables, staysApart} = request
  if (request.isGlob) {
    const fromMatch = function* (match: string): Task<Selection | NewNodes> {
      const file = (yield* findAt(match, search)) ?? (yield* search.loader.read(match, search.scope))
      return yield* fromFile(file, request, search, foreign)
    }
    return {each: pathsForGlob(request, search).map(fromMatch), variables, staysApart}
  }
  const file = path ? yield* findIncluded(path, search) : search.context.holder
  if (!(file instanceof FileError)) return yield* fromFile(file, request, search, foreign)
  if (request.optional && file.ruleId === 'file-missing') return {each: [], staysApart}
  throw file
}

function* fromFile(
  file: TextFile,
  request: IncludeRequest,
  {context, scope}: Search,
  foreign: () => readonly Grammar[]
): Task<Selection | NewNodes> {
  const {address, select, until, lines, dedent, as, shift, variables, staysApart} = request
  const name = nameOf(file.path, scope.cwd)
  const isCodeFile = request.path !== '' && !isMarkdownFile(file.path)
  const isCode = as ? as === 'code' : isCodeFile
  warnOfUnusedAttributes(request, isCode, name, context)
  const choices = Object.entries({select, until, lines}).filter(([, value]) => value !== undefined)
  const part =
    (address === undefined ? '' : `#${address}`) +
    choices.map(([key, value]) => ` ${key}="${value}"`).join('')
  const key = [file.path, as, part, dedent].join('\0')
  if (isCode) {
    const code = context.once(`code\0${key}\0${request.lang}\0${request.meta}`, () =>
      codeBlock(file, request, name)
    )
    return {nodes: [{...code, value: variables.fill(code.value, context.charge)}], from: file.path, variables}
  }

  const excerpt = isCodeFile
    ? context.once(`excerpt\0${key}`, () => excerptOf(file, request, name, context))
    : undefined
  const reading = {
    foreign: address === undefined ? undefined : foreign(),
    format: as === 'code' ? undefined : as
  }
  const source = excerpt ?? (yield* context.open(file, reading))
  const nodes = context.once(`nodes\0${key}`, () =>
    selected(excerpt ? excerpt.tree.children : addressed(source, request, name, context), request, name)
  )
  const title = request.heading === 'drop' ? titleOf(nodes) : undefined
  if (request.heading === 'drop' && !title) {
    const reason = `Unexpected \`heading=drop\`, which drops nothing, as ${quote(name + part)} does not start with a Markdown heading`
    context.report(warning('include-attribute', reason))
  }
  return {source, nodes: title ? withoutHeading(nodes, title) : nodes, part, shift, variables, staysApart}
}

function warnOfUnusedAttributes(
  request: IncludeRequest,
  isCode: boolean,
  name: string,
  {report}: ImportContext
): void {
  for (const key of isCode
    ? (['select', 'until', 'heading', 'shift'] as const)
    : (['lang', 'meta'] as const)) {
    if (request[key] === undefined) continue
    const reason = `Unexpected \`${key}\`, which has no effect as ${quote(name)} is included as ${isCode ? 'code' : 'Markdown'}, expected \`as=${isCode ? 'markdown' : 'code'}\` with it`
    report(warning('include-attribute', reason))
  }
  if (request.dedent && !isCode && request.lines === undefined && request.address === undefined) {
    const reason = `Unexpected \`dedent\`, which has no effect on all of the Markdown in ${quote(name)}, expected \`lines\` with it`
    report(warning('include-attribute', reason))
  }
}

/**
 * A file with another extension may be Markdown from top to bottom, or code with Markdown in a part of it. It is taken
 * for code if the request names a region comment in it, or lines that are indented.
 */
function excerptOf(
  file: TextFile,
  request: IncludeRequest,
  name: string,
  context: ImportContext
): Source | undefined {
  const address = request.address?.normalize()
  if (address !== undefined) {
    const {spans, unclosed} = codeRegionsOf(file)
    if (!spans.has(address) && !unclosed.has(address)) return undefined
    const target = findAddress(addressesOf(parseFile(context.page, file, {format: 'markdown'}).tree), address)
    if (target) context.report(hiddenComment(target, address, name))
    if (target) return undefined
  } else if (request.lines === undefined) return undefined
  const lines = linesOfCode(file, request, name)
  const isIndented = lines.some(({start}) => start?.column !== 1)
  return address !== undefined || isIndented ? markdownInCode(file, lines, request, name, context) : undefined
}

/** Gives the nodes that a request's address and `lines` stand for. */
function addressed(
  source: Source,
  request: IncludeRequest,
  name: string,
  context: ImportContext
): RootContent[] {
  const {address, lines} = request
  if (address !== undefined) return nodesAtAddress(source, {...request, address}, name, context)
  if (lines !== undefined) return markdownLines(source, request, undefined, name, context)
  return source.tree.children.filter((node) => !isPreamble(node))
}

/** Gives those of `children` that a request's selectors choose. */
function selected(children: RootContent[], {select, until}: IncludeRequest, name: string): RootContent[] {
  if (select === undefined && until === undefined) return children
  const tree: Root = {type: 'root', children}
  const starts = select === undefined ? [tree] : matches(tree, select, name)
  if (until === undefined) return blocksOf(tree, starts)
  const [start = tree] = starts
  return between(tree, start, matches(tree, until, name, start)[0], true)
}
