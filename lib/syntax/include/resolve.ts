import type {Root, RootContent} from 'mdast'
import type {LeafDirective} from 'mdast-util-directive'
import {findIncluded, type Search} from '../../expand/find-file.js'
import {
  type Import,
  type ImportContext,
  ImportError,
  type NewNodes,
  type Source
} from '../../expand/importer.js'
import {withoutHeading} from '../../expand/meaning/headings.js'
import {fill} from '../../expand/meaning/variables.js'
import {FileError} from '../../files/file-error.js'
import type {TextFile} from '../../files/loader.js'
import {nameOf} from '../../files/paths.js'
import type {Grammar} from '../../markers/grammar.js'
import {error, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {addresses, describeAddresses, findAddress, nodesAt} from '../../tree/address.js'
import {isPreamble} from '../../tree/walk.js'
import {perObject} from '../../values/per-object.js'
import type {Task} from '../../values/task.js'
import {codeBlock} from './code.js'
import {markdownLines} from './markdown-lines.js'
import {type IncludeRequest, readRequest} from './request.js'
import {between, blocksOf, matches} from './select.js'

const markdownFile = /\.(?:md|mdx|markdown|mdown|mkdn?)$/i
const addressesOf = perObject<Root, ReturnType<typeof addresses>>(addresses)

/** `foreign` are the grammars that an address needs and the processor lacks. */
export function* resolveInclude(
  node: LeafDirective,
  search: Search,
  foreign: () => readonly Grammar[]
): Task<Import> {
  const {context, scope} = search
  const request = readRequest(node, context.variables)
  const file = request.path ? yield* findIncluded(request.path, search) : context.holder
  if (file instanceof FileError) {
    if (request.optional && file.ruleId === 'file-missing') return {nodes: []}
    throw file
  }

  const name = nameOf(file.path, scope.cwd)
  const isCode = request.as ? request.as === 'code' : request.path !== '' && !markdownFile.test(file.path)
  for (const key of isCode
    ? (['select', 'until', 'heading', 'shift'] as const)
    : (['lang', 'meta'] as const)) {
    if (request[key] === undefined) continue
    const reason = `Unexpected \`${key}\`, which has no effect as ${quote(name)} is included as ${isCode ? 'code' : 'Markdown'}, expected \`as=${isCode ? 'markdown' : 'code'}\` with it`
    context.report(warning('include-attribute', reason))
  }
  const {address, select, until, lines, as, shift, variables} = request
  const choices = Object.entries({select, until, lines}).filter(([, value]) => value !== undefined)
  const part =
    (address === undefined ? '' : `#${address}`) +
    choices.map(([key, value]) => ` ${key}="${value}"`).join('')
  if (isCode) return asCode(file, request, name, part, context)

  const source = yield* context.open(file, {
    foreign: address === undefined ? undefined : foreign(),
    format: as === 'code' ? undefined : as
  })
  const nodes = context.once(`nodes\0${source.path}\0${as}\0${part}`, () =>
    choose(source, request, name, context)
  )
  return {source, nodes: request.heading === 'drop' ? withoutHeading(nodes) : nodes, part, shift, variables}
}

function asCode(
  file: TextFile,
  request: IncludeRequest,
  name: string,
  part: string,
  context: ImportContext
): NewNodes {
  const {lang, meta, variables} = request
  const code = context.once(['code', file.path, part, lang, meta].join('\0'), () =>
    codeBlock(file, request, name)
  )
  return {nodes: [{...code, value: fill(code.value, variables, context.charge)}], from: file.path}
}

function choose(
  source: Source,
  request: IncludeRequest,
  name: string,
  context: ImportContext
): readonly RootContent[] {
  const {address, select, until, lines} = request
  if (lines !== undefined) return markdownLines(source, lines, name, context)
  const children =
    address === undefined
      ? source.tree.children.filter((node) => !isPreamble(node))
      : at(source, address, name)
  if (select === undefined && until === undefined) return children

  const tree: Root = {type: 'root', children}
  const starts = select === undefined ? [tree] : matches(tree, select, name)
  if (until === undefined) return blocksOf(tree, starts)
  const [start = tree] = starts
  return between(tree, start, matches(tree, until, name, start)[0], true)
}

function at({tree}: Source, address: string, name: string): RootContent[] {
  const known = addressesOf(tree)
  const target = findAddress(known, address)
  if (target) return nodesAt(tree, target)
  const reason = `Cannot find ${quote(`#${address}`)} in ${quote(name)}${describeAddresses(known, address)}`
  throw new ImportError(error('unknown-address', reason))
}
