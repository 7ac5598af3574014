import {groupBy} from '../../values/group.js'
import {type Edit, isLost, type LostBlock, settle} from '../edits/edit.js'
import {type BlockPage, isHeading, isInPage, leavesOf, type PageBlock} from '../page/block.js'
import {fingerprintIn, kindIn} from '../page/identity.js'

/** A block of the old base, as far as an overlay remembers it. */
export interface Old {
  id: string
  kind: string
  parent: Old | undefined
  children: Old[]
  /** The number of units left out just before it. */
  skipped: number
  /** It was already gone when the overlay was last written. */
  lost: boolean
  /** From the operations that name it. */
  text?: string | undefined
}

export interface StoredOutline {
  root: Old
  byId: Map<string, Old>
  /** The number of units left out at the end. */
  skipped: number
}

/** Units kept on each side of an edited one. */
const context = 2

/**
 * The ids of the old base in order, a line for each heading: `(` and `)` around a container's content, `+7` for
 * seven units too far from any edit to matter, and `~` before a block that is gone.
 */
export function writeOutline(page: BlockPage, edits: readonly Edit[]): string[] {
  const named = new Set(
    edits.flatMap(({blocks, place}) => [...blocks, place?.anchor ?? place?.parent ?? page.root])
  )
  const lost = [...named].filter(isLost)
  const homes = groupBy(lost, ({home}) => settle(home).anchor ?? settle(home).parent.id)
  for (const {home} of lost) named.add(settle(home).anchor ?? settle(home).parent)
  const kept = blocksToKeep(page, named, lost)

  const lines: string[][] = [[]]
  let skipped = 0
  const write = (token: string): void => void lines.at(-1)?.push(token)
  const writeSkipped = (): void => {
    if (skipped > 0) write(`+${skipped}`)
    skipped = 0
  }
  const writeLost = (home: PageBlock | string): void => {
    for (const {id} of homes.get(home) ?? []) write(`~${id}`)
  }
  const writeChildren = (parent: PageBlock): void => {
    writeLost(parent.id)
    for (const block of parent.children) {
      if (!kept.has(block)) {
        if (block !== page.matter || block.children.length > 0) skipped += leavesOf(block).length
        continue
      }
      writeSkipped()
      if (isHeading(block) && parent === page.root) lines.push([])
      write(block.id)
      if (block.children.length > 0 || homes.has(block.id)) {
        write('(')
        writeChildren(block)
        write(')')
      }
      writeLost(block)
    }
  }
  writeChildren(page.root)
  writeSkipped()
  return edits.length === 0 ? [] : lines.filter((line) => line.length > 0).map((line) => line.join(' '))
}

/** What it takes to find the named blocks again: their twins, their neighbours and the headings around them. */
function blocksToKeep(page: BlockPage, named: Set<PageBlock>, lost: LostBlock[]): Set<PageBlock> {
  const {leaves} = page
  const wanted = new Set(
    [...named].filter((block) => isInPage(block) && block !== page.root).flatMap(leavesOf)
  )
  const prints = new Set([...wanted, ...lost].map(({id}) => fingerprintIn(id)))
  const kept = new Set<PageBlock>()
  const keep = (leaf: PageBlock | undefined): void => {
    for (let block = leaf; block && !kept.has(block); block = block.parent) kept.add(block)
  }
  for (const block of named) if (isInPage(block)) keep(block)

  const headings: PageBlock[] = []
  let wantsNextHeading = false
  for (const [index, leaf] of leaves.entries()) {
    if (isHeading(leaf)) {
      const isWanted = prints.has(fingerprintIn(leaf.id))
      if (wantsNextHeading) keep(leaf)
      if (isWanted) keep(headings.at(-1))
      wantsNextHeading = false
      while ((headings.at(-1)?.kind ?? '') >= leaf.kind) headings.pop()
      headings.push(leaf)
    }
    if (!prints.has(fingerprintIn(leaf.id))) continue
    wantsNextHeading = true
    headings.forEach(keep)
    for (let near = index - context; near <= index + context; near++) keep(leaves[near])
  }
  return kept
}

/** Throws for a damaged outline. */
export function readOutline(lines: readonly string[]): StoredOutline {
  const root: Old = {id: 'root', kind: 'root', parent: undefined, children: [], skipped: 0, lost: false}
  const byId = new Map([['root', root]])
  let parent = root
  let skipped = 0
  let depth = 0
  for (const token of lines.join(' ').split(' ').filter(Boolean)) {
    const next = token === '(' ? parent.children.at(-1) : parent.parent
    const id = token.replace(/^~/, '')
    if ((token === '(' || token === ')') && next && depth < 200) {
      parent = next
      depth += token === '(' ? 1 : -1
    } else if (/^\+\d+$/.test(token)) {
      skipped += Number(token)
    } else if (/^[a-z][\w-]*$/.test(id) && !byId.has(id)) {
      const old: Old = {id, kind: kindIn(id), parent, children: [], skipped, lost: id !== token}
      parent.children.push(old)
      byId.set(id, old)
      skipped = 0
    } else throw new Error(`Unexpected \`${token}\` in the outline`)
  }
  if (parent !== root) throw new Error('Unexpected end of the outline, expected `)`')
  return {root, byId, skipped}
}
