import {diffArrays} from 'diff'
import type {List, Nodes, Root} from 'mdast'
import {toString as textOf} from 'mdast-util-to-string'
import {isRegion} from '../tree/nodes.js'
import {isLoose} from './gaps.js'
import {verbatimType} from './leaves.js'
import {childrenOf, fieldsOf, isBlankSection} from './spelling.js'

/** One node of a tree, or a run of text, reduced to what decides its HTML. */
interface Entry {
  node: Nodes
  depth: number
  meaning: string
}

export interface Misreading {
  /** How many nodes are missing or extra. */
  size: number
  /** The first node of each stretch that differs. The nodes after it often differ only because of it. */
  suspects: Nodes[]
}

const maxEditLength = 2000

/** Compares the tree that was written with the tree that its text gives. */
export function misreading(written: Root, read: Root): Misreading {
  const [wanted = [], found = []] = [written, read].map((tree) =>
    addEntries([], tree, 0).filter(({meaning}) => meaning !== '" ')
  )
  const isSame = (left: Entry, right: Entry | undefined): boolean =>
    left.depth === right?.depth && left.meaning === right.meaning
  const edits = diffArrays(wanted, found, {comparator: isSame, maxEditLength})
  if (!edits) {
    const first = wanted.find((entry, index) => !isSame(entry, found[index]))
    return {size: maxEditLength, suspects: [first?.node ?? written]}
  }
  const result: Misreading = {size: 0, suspects: []}
  let index = 0
  let isInStretch = false
  for (const {added, removed, count} of edits) {
    if (added || removed) result.size += count
    if ((added || removed) && !isInStretch)
      result.suspects.push((wanted[index] ?? wanted.at(-1))?.node ?? written)
    isInStretch = added || removed
    if (!added) index += count
  }
  return result
}

function addEntries(entries: Entry[], parent: Nodes, depth: number): Entry[] {
  for (const node of childrenOf(parent) ?? []) {
    const last = entries.at(-1)
    if (isText(node)) {
      const isRun = last?.depth === depth && last.meaning.startsWith('"')
      const meaning = `${isRun ? last.meaning : '"'}${textOf(node)}`.replace(/[\t\n\r ]+/g, (space) =>
        /[\r\n]/.test(space) ? ' ' : space
      )
      if (isRun) last.meaning = meaning
      else if (meaning !== '"') entries.push({node, depth, meaning})
    } else if (isUnmarked(node)) addEntries(entries, node, depth)
    else {
      entries.push({node, depth, meaning: meaningOf(node)})
      addEntries(entries, node, depth + 1)
    }
  }
  return entries
}

/** GFM makes a link of an address in text however it is escaped, so the two count as the same. */
function isText(node: Nodes): boolean {
  if (node.type !== 'link') return node.type === 'text' || (node.type as string) === verbatimType
  return !node.title && ['', 'http://', 'mailto:'].some((scheme) => node.url === scheme + textOf(node))
}

/** Options add regions that have no marker, and MDX takes the paragraph off a line of only JSX. */
function isUnmarked(node: Nodes): boolean {
  if (isRegion(node)) return Boolean(node.data?.implicit) || isBlankSection(node)
  const isJsx = (child: Nodes): boolean =>
    child.type.startsWith('mdx') || (child.type === 'text' && child.value.trim() === '')
  return node.type === 'paragraph' && node.children.every(isJsx)
}

function meaningOf(node: Nodes): string {
  // A region's attributes may have been completed from a schema or from files, and its own syntax writes them.
  if (isRegion(node)) return node.type === 'rawBlock' ? `${node.type} ${node.name} ${node.value}` : node.type
  switch (node.type) {
    case 'list':
      return `list ${node.ordered ? (node.start ?? 1) : ''} ${hasParagraphs(node)}`
    case 'listItem':
      return `listItem ${node.checked ?? ''}`
    case 'html':
      return `html ${node.value.replace(/\s+/g, ' ').trim()}`
    case 'metaBlock':
    case 'yaml':
      return node.type
  }
  const {type, label: _, referenceType: __, ...fields} = JSON.parse(fieldsOf(node))
  const values = Object.entries(fields).filter(([, value]) => value !== null && value !== '')
  if (type.startsWith('mdx'))
    return JSON.stringify([type.replace(/Flow|Text/, ''), values.sort()]).replace(/\\[nrt]| /g, '')
  return JSON.stringify([type, values.sort()]).replace(/\\r(?:\\n)?/g, '\\n')
}

/** A loose list differs from a tight one only in the `<p>` around the paragraphs of its items. */
function hasParagraphs(list: List): boolean {
  return isLoose(list) && list.children.some((item) => item.children.some(({type}) => type === 'paragraph'))
}
