import type {Literal, Parents, Root, RootContent, ThematicBreak} from 'mdast'
import type {Handle, Info, Options, State} from 'mdast-util-to-markdown'
import type {Grammar} from '../markers/grammar.js'
import {isRegion, type Region} from './nodes.js'

interface MarkerLine extends Literal {
  type: 'quiltMarkerLine'
}

/** The way back to Markdown, for every region of every syntax. */
export function regionsToMarkdown(
  grammars: () => readonly Grammar[],
  hasFrontMatter: () => boolean
): Options {
  // On the first line of a file, `---` would be read as front matter.
  const opensMatter = (text: string, {now}: Info): boolean =>
    now.line === 1 && now.column === 1 && /^---(?:\n|$)/.test(text) && hasFrontMatter()
  const region: Handle = (node: Region, parent, state, info) => {
    const text = writeRegion(node, parent, state, info, markersOf(node, parent, state, grammars()))
    return opensMatter(text, info) ? `\n${text}` : text
  }
  const thematicBreak: Handle = (_: ThematicBreak, parent, state, info) => {
    const {rule, ruleRepetition, ruleSpaces} = state.options
    const next = parent?.children[(state.indexStack.at(-1) ?? 0) + 1] as RootContent | undefined
    const wanted = Array.from({length: ruleRepetition ?? 3}, () => rule ?? '*').join(ruleSpaces ? ' ' : '')
    const isFree = (line: string): boolean =>
      !opensMatter(line, info) && !grammars().some((grammar) => grammar.claimsRule?.(line, next))
    return [wanted, '***'].find(isFree) ?? '___'
  }
  const handlers = {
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

export function unsafeIn(tree: Root, grammars: readonly Grammar[]): Options {
  // A getter, because only a compiler that writes Markdown should pay for this.
  return {
    get unsafe() {
      return grammars.flatMap((grammar) => grammar.unsafe?.(tree) ?? [])
    }
  }
}

type Markers = {open?: string; close?: string}

function markersOf(
  node: Region,
  parent: Parents | undefined,
  state: State,
  grammars: readonly Grammar[]
): Markers {
  const previous = parent?.children[(state.indexStack.at(-1) ?? 0) - 1]
  if (node.data?.implicit || (node.type === 'part' && previous?.type !== 'part')) return {}
  const own = grammars.filter((grammar) => grammar.name === node.data?.marker?.syntax)
  for (const grammar of own.length > 0 || node.data?.marker ? own : grammars) {
    const markers = grammar.write?.(node)
    if (markers) return markers
  }
  if (node.data?.marker) return node.data.marker
  throw new Error(
    `Cannot write a \`${node.type}\` node as Markdown, expected its plugin, and an \`id\` for a block or segment`
  )
}

function writeRegion(
  node: Region,
  parent: Parents | undefined,
  state: State,
  info: Info,
  {open, close}: Markers
): string {
  const line = (value: string | undefined): MarkerLine[] => (value ? [{type: 'quiltMarkerLine', value}] : [])
  const children = [...line(open), ...('children' in node ? node.children : []), ...line(close)]
  // A blank line inside a region would loosen the list item around it.
  const spread = parent && isTight(parent) ? {spread: false} : {}
  return state.containerFlow({type: 'root', children: children as RootContent[], ...spread}, info)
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
