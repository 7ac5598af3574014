import type {Literal, Nodes, Parents, Root, RootContent, ThematicBreak} from 'mdast'
import type {MdxJsxFlowElement} from 'mdast-util-mdx-jsx'
import type {Handle, Handlers, Info, Options, State} from 'mdast-util-to-markdown'
import {isRegion, type Region} from '../tree/nodes.js'
import {codeOf, reworked} from '../tree/raw-code.js'
import {isPreamble} from '../tree/walk.js'
import type {Grammar, Markers, Surroundings} from './grammar.js'

interface MarkerLine extends Literal {
  type: 'quiltMarkerLine'
}

/** A region's markers and content, while they are being written. */
interface Body extends Root {
  region: Region
  endsText: boolean
}

const indenting: ReadonlySet<string> = new Set([
  'blockquote',
  'listItem',
  'footnoteDefinition',
  'mdxJsxFlowElement'
])

/** Makes the extension that writes the regions of every syntax as Markdown. */
export function regionsToMarkdown(
  grammars: readonly Grammar[],
  hasFrontMatter: () => boolean,
  existing: Partial<Handlers>
): Options {
  // On the first line of a file, `---` would be read as front matter.
  const opensMatter = (text: string, {now}: Info): boolean =>
    now.line === 1 && now.column === 1 && /^---(?:\n|$)/.test(text) && hasFrontMatter()
  const region: Handle = (node: Region, parent, state, info) => {
    const foreign = isRegion(node as Nodes) ? undefined : existing[node.type]
    if (foreign) return foreign(node, parent, state, info)
    const text = state.containerFlow(regionBody(node, parent, state, grammars), info)
    return opensMatter(text, info) ? `\n${text}` : text
  }
  const thematicBreak: Handle = (node: ThematicBreak, parent, state, info) => {
    const {rule, ruleRepetition, ruleSpaces} = state.options
    const next = parent?.children[(state.indexStack.at(-1) ?? 0) + 1] as RootContent | undefined
    const wanted =
      existing.thematicBreak?.(node, parent, state, info) ??
      Array.from({length: ruleRepetition ?? 3}, () => rule ?? '*').join(ruleSpaces ? ' ' : '')
    const isFree = (line: string): boolean =>
      !opensMatter(line, info) && !grammars.some((grammar) => grammar.claimsRule?.(line, next))
    return [wanted, '***'].find(isFree) ?? '___'
  }
  // remark-mdx indents the children of JSX, where some markers cannot stand. Such an element is written flush left.
  const jsx = existing.mdxJsxFlowElement
  const flushJsx: Handle = (node: MdxJsxFlowElement, parent, state, info) => {
    const write = (element: MdxJsxFlowElement): string => jsx?.(element, parent, state, info) ?? ''
    if (isIndented(state) || !holdsTopLevelMarker(node, grammars)) return write(node)
    const tags = write({...node, children: [{type: 'quiltMarkerLine', value: '-'} as never]})
    const content = state.containerFlow(node, {...info, now: {line: info.now.line + 1, column: 1}})
    return tags.replace(/\n.*(?=\n.*$)/, () => `\n\n${content}\n`)
  }
  const handlers = {
    ...(jsx && {mdxJsxFlowElement: flushJsx}),
    section: region,
    part: region,
    block: region,
    segment: region,
    rawBlock: region,
    thematicBreak,
    quiltMarkerLine: (node: MarkerLine) => node.value
  }
  return {handlers, join: [(left, right, parent) => (isTight(parent) ? joinTight(left, right) : undefined)]}
}

export function unsafeIn(treeOf: () => Root, grammars: readonly Grammar[]): Options {
  // A getter, because only a compiler that writes Markdown should pay for this.
  return {
    get unsafe() {
      return grammars.flatMap((grammar) => grammar.unsafe?.(treeOf()) ?? [])
    }
  }
}

function isIndented({stack}: State): boolean {
  return stack.some((name) => indenting.has(name))
}

function holdsTopLevelMarker(parent: Parents, grammars: readonly Grammar[]): boolean {
  return parent.children.some((node: Nodes) => {
    const syntax = isRegion(node) && node.data?.marker?.syntax
    if (grammars.some(({name, topLevel}) => topLevel && name === syntax)) return true
    const holdsBlocks = isRegion(node) ? node.type !== 'rawBlock' : node.type === 'mdxJsxFlowElement'
    return holdsBlocks && holdsTopLevelMarker(node as Parents, grammars)
  })
}

function surroundingsOf(parent: Parents | undefined, state: State): Surroundings {
  const index = state.indexStack.at(-1) ?? 0
  const siblings = (parent?.children ?? []) as RootContent[]
  const [previous, next] = [siblings[index - 1], siblings[index + 1]]
  const {region, endsText = !parent || parent.type === 'root'} = (parent ?? {}) as Partial<Body>
  const isOnTop = !region && (!parent || parent.type === 'root')
  const isFirst = isOnTop && (!previous || (index === 1 && isPreamble(previous)))
  return {previous, next, region, isFirst, isLast: endsText && !next}
}

/** Gives nothing where no marker can stand. Only the region's content is then written. */
function markersOf(
  node: Region,
  around: Surroundings,
  state: State,
  all: readonly Grammar[]
): Markers | undefined {
  if (
    !isRegion(node as Nodes) ||
    node.data?.implicit ||
    (node.type === 'part' && around.previous?.type !== 'part')
  )
    return undefined
  const marker = node.data?.marker
  const own = all.filter((grammar) => grammar.name === marker?.syntax)
  const isBarred = isIndented(state) && own.some((grammar) => grammar.topLevel)
  for (const grammar of marker && !isBarred ? own : all) {
    const markers = isIndented(state) && grammar.topLevel ? undefined : grammar.write?.(node, around)
    if (markers) return markers
  }
  if (isBarred || node.type === 'rawBlock') return undefined
  if (marker) return marker
  throw new Error(
    `Cannot write a \`${node.type}\` node as Markdown, expected its plugin, and an \`id\` for a block or segment`
  )
}

/** A region's content between its marker lines. `state.indexStack` ends with the region's index in `parent`. */
export function regionBody(
  node: Region,
  parent: Parents | undefined,
  state: State,
  grammars: readonly Grammar[]
): Body {
  const around = surroundingsOf(parent, state)
  const markers = markersOf(node, around, state, grammars)
  const line = (value: string | undefined): MarkerLine[] => (value ? [{type: 'quiltMarkerLine', value}] : [])
  const content = node.type !== 'rawBlock' ? node.children : markers ? [] : (reworked(node) ?? [codeOf(node)])
  const children = [...line(markers?.open), ...content, ...line(markers?.close)] as RootContent[]
  // A blank line inside a region would loosen the list item around it.
  const spread = parent && isTight(parent) ? {spread: false} : {}
  return {type: 'root', children, region: node, endsText: around.isLast, ...spread}
}

function isTight(parent: Parents): boolean {
  return parent.type !== 'list' && 'spread' in parent && parent.spread === false
}

/** A marker needs no blank line around it, but under a table `|||` would be a row. */
function joinTight(left: RootContent | MarkerLine, right: RootContent | MarkerLine): number | undefined {
  const isMarked = (node: typeof left): boolean =>
    node.type === 'quiltMarkerLine' || (isRegion(node) && !node.data?.implicit)
  if (right.type === 'part' && left.type === 'part' && left.children.at(-1)?.type === 'table') return 1
  return isMarked(left) || isMarked(right) ? 0 : undefined
}
