import type {Code, Heading, Root, RootContent} from 'mdast'
import {toString as textOf} from 'mdast-util-to-string'
import {findImported, type Search} from '../../../expand/find-file.js'
import {ImportError, type Selection} from '../../../expand/importer.js'
import {FileError} from '../../../files/file-error.js'
import {nameOf} from '../../../files/paths.js'
import {error} from '../../../messages/problem.js'
import {quote, suggest} from '../../../messages/wording.js'
import {headingsIn, readHeading} from '../../../tree/headings.js'
import {descendants, isPreamble} from '../../../tree/walk.js'
import type {Task} from '../../../values/task.js'
import {between, matches, precedes} from '../select.js'
import {badFence, readCall} from './call.js'
import {gfmSyntax} from './gfm.js'
import {type Replace, replaceNodes, runBody} from './replace.js'

export interface FenceOptions {
  /** Runs the JavaScript in the body of an `::import` fence, so set it only for documents that you trust. Default: `false`. */
  allowCode?: boolean | null | undefined
  /** A function that is called on each node that an `::import` fence imports, before the fence's own. Default: none. */
  globalReplaceFunction?: Replace | null | undefined
}

export function* resolveFence(node: Code, search: Search, options: FenceOptions): Task<Selection> {
  const {context, scope} = search
  const {form, values} = readCall(node)
  const [path = '', first, second] = values
  const hasBody = node.value.trim() !== ''
  if (hasBody && !options.allowCode) {
    const reason = `Cannot run the JavaScript in this \`::${form}\` fence, expected an empty fence, or the option \`allowCode\``
    throw new ImportError(error('import-code', reason))
  }
  const file = yield* findImported(path, search)
  if (file instanceof FileError) throw file
  const source = yield* context.open(file, {gfm: context.page.suite.gfm ? undefined : gfmSyntax})
  const name = nameOf(file.path, scope.cwd)
  const part = first === undefined ? '' : ` (${[form, ...values.slice(1)].join(', ')})`
  const nodes = context.once(`fence\0${source.path}\0${part}`, () => {
    const tree: Root = {type: 'root', children: source.tree.children.filter((child) => !isPreamble(child))}
    return form === 'import' ? range(tree, first, second, name) : block(tree, form, first ?? '', name)
  })

  const own = hasBody ? runBody(node.value, context.holder.path) : undefined
  const functions = [options.globalReplaceFunction ?? [], own ?? []].flat()
  const edit = functions.length > 0 ? (copies: Root) => replaceNodes(copies, functions) : undefined
  return {source, nodes, part, keepsUrls: true, staysApart: true, edit}
}

function range(tree: Root, from: string | undefined, to: string | undefined, name: string): RootContent[] {
  const [start = tree] = from ? matches(tree, from, name) : []
  const [end] = to && to !== ':end-of-file' ? matches(tree, to, name) : []
  return between(tree, start, end && precedes(tree, start, end) ? end : undefined, false)
}

function block(tree: Root, form: string, written: string, name: string): RootContent[] {
  const [, hashes, title] = /^(#{1,6})\s+(\S.*)$/.exec(written.trim().normalize()) ?? []
  if (!hashes)
    throw badFence(
      `Unexpected ${quote(written)} in \`::${form}\`, expected a heading with its hashes, as in \`## Title\``
    )
  const headings = headingsIn(tree.children)
  const isNamed = (heading: Heading): boolean =>
    heading.depth === hashes.length &&
    (readHeading(heading).title === title ||
      descendants([heading]).some(
        (node) => (node === heading || 'value' in node) && textOf(node).normalize() === title
      ))
  const index = headings.findIndex(isNamed)
  const start = headings[index]
  if (!start) {
    const known = headings.map((heading) => `${'#'.repeat(heading.depth)} ${readHeading(heading).title}`)
    const reason = `Cannot find the heading ${quote(written)} in ${quote(name)}${suggest(written, known)}`
    throw new ImportError(error('unknown-address', reason))
  }
  const end = headings.slice(index + 1).find(({depth}) => form.includes('Small') || depth === start.depth)
  const nodes = between(tree, start, end, false)
  return form.endsWith('Content') ? nodes.filter((node) => node !== start) : nodes
}
