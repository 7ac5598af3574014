import type {Nodes} from 'mdast'
import type {Edit, InsertionPoint} from '../edits/edit.js'
import {markWholes} from '../edits/wholes.js'
import {type BlockPage, isHeading, looseBlock, type PageBlock, textOf, textOfRun} from '../page/block.js'
import {createNamer, fingerprint} from '../page/identity.js'
import {exactMeaning, formulasOf} from '../page/meaning.js'
import {alignmentOf} from '../page/row.js'
import type {Pairing} from './pair.js'
import type {Run} from './runs.js'

/** The kinds whose nodes hold all of their meaning, so that a mere respelling is no edit. */
const byMeaning = /^(?:p|h\d|row|code|rule|def)$/

/** The edits that turn the base into its copy, in the copy's order. `opaque` containers are replaced whole. */
export function compare(
  base: BlockPage,
  copy: BlockPage,
  pairing: Pairing,
  opaque: ReadonlySet<PageBlock>,
  runs: ReadonlyMap<PageBlock, Run> = new Map()
): Edit[] {
  const edits: Edit[] = []
  const unique = createNamer()
  const add = (name: string, edit: Omit<Edit, 'id'>): void => void edits.push({id: unique(name), ...edit})
  const isOpaque = (block: PageBlock | undefined): boolean =>
    block !== undefined && (opaque.has(block) || isOpaque(block.parent))
  // Nothing moves into or out of what is replaced whole.
  const originalOf = (theirs: PageBlock): PageBlock | undefined => {
    const ours = pairing.originalOf.get(theirs)
    return ours && opaque.size > 0 && isOpaque(ours.parent) ? undefined : ours
  }
  const placed = new Set<PageBlock>()
  /** For each block of a split or a merge, on either side, the paired block of the base. */
  const leaders = new Map(
    [...runs].flatMap(([leader, {ours, theirs}]) =>
      [...ours, ...theirs].map((block) => [block, leader] as const)
    )
  )

  function compareBlock(ours: PageBlock, theirs: PageBlock): void {
    const [was, local] = [textOf(base, ours), textOfRun(copy, runs.get(ours)?.theirs ?? [theirs])]
    const isContainer =
      ours === base.root || ours === base.matter || (ours.children.length > 0 && theirs.children.length > 0)
    if (isContainer && !opaque.has(ours) && !runs.has(ours)) {
      compareSettings(ours, theirs)
      compareChildren(ours, theirs)
    } else if (was !== local && (runs.has(ours) || !isRespelled(ours, theirs))) {
      add(ours.id, {action: 'replace', blocks: [ours], was, local})
    }
  }

  function isRespelled(ours: PageBlock, theirs: PageBlock): boolean {
    return (
      byMeaning.test(ours.kind) &&
      saysTheSame(ours, theirs) &&
      formulasOf(base, ours.kind, textOf(base, ours)) === formulasOf(copy, theirs.kind, textOf(copy, theirs))
    )
  }

  function compareSettings(ours: PageBlock, theirs: PageBlock): void {
    for (const [name, was] of Object.entries(ours.settings ?? {})) {
      const value = theirs.settings?.[name] ?? null
      if (was === value || (name === 'loose' && theirs.children.length < 2)) continue
      if (name === 'spacing' && value === null) continue
      if (name === 'align' && alignmentOf(String(was)) === alignmentOf(String(value))) continue
      add(`${name}-${ours.id}`, {
        action: 'set',
        blocks: [ours],
        was: '',
        local: '',
        setting: {name, was, value}
      })
    }
  }

  function compareChildren(parent: PageBlock, theirParent: PageBlock): void {
    const stays = (block: PageBlock): boolean => !pairing.moved.has(block)
    let previous: PageBlock | undefined
    let next = 0
    const hideRemoved = (): void => {
      for (let ours = parent.children[next]; ours; ours = parent.children[++next]) {
        if (pairing.copyOf.has(ours) && stays(ours)) return
        edits.push({
          id: `hide-${ours.id}`,
          action: 'hide',
          blocks: [ours],
          was: textOf(base, ours),
          local: '',
          mergedInto: leaders.get(ours)?.id
        })
        if (!pairing.copyOf.has(ours)) previous = ours
      }
    }

    hideRemoved()
    let isRun = false
    for (const theirs of theirParent.children) {
      const ours = originalOf(theirs)
      if (leaders.has(theirs) && !pairing.originalOf.has(theirs)) continue
      if (ours && stays(ours)) {
        placed.add(ours)
        compareBlock(ours, theirs)
        ;[previous, isRun] = [ours, false]
        next++
        hideRemoved()
        continue
      }
      // A new section belongs before the next heading, whatever is later added to the section above it.
      const following = parent.children[next]
      const isSection: boolean =
        isHeading(theirs) && !isRun && parent === base.root && (!following || isHeading(following))
      let place: InsertionPoint = previous
        ? {parent, side: 'after', anchor: previous}
        : {parent, side: 'start'}
      if (isSection) place = following ? {parent, side: 'before', anchor: following} : {parent, side: 'end'}
      const near =
        place.anchor && place.anchor.start >= 0 && place.anchor.children.length === 0
          ? textOf(base, place.anchor)
          : undefined
      const local = textOf(copy, theirs)
      if (ours) {
        placed.add(ours)
        add(`move-${ours.id}`, {
          action: 'move',
          blocks: [ours],
          was: textOf(base, ours),
          local: '',
          place,
          near
        })
        compareBlock(ours, theirs)
        previous = ours
      } else {
        const id = unique(`new-${fingerprint(theirs.kind, local)}`)
        previous = looseBlock(id, theirs.kind, local)
        edits.push({id, action: 'insert', blocks: [previous], was: '', local, place, near})
      }
      isRun ||= isSection
    }
  }

  compareBlock(base.root, copy.root)
  // A block that left its place was hidden there, before it was known whether its move could be made.
  return markWholes(
    base,
    edits.filter((edit) => edit.action !== 'hide' || !placed.has(edit.blocks[0] as PageBlock))
  )
}

/** The first letters of a node, in which most translations differ. Comparing them first saves serialising the node. */
function openingOf(node: Nodes | undefined): string {
  if (node && 'children' in node) return openingOf(node.children[0])
  return node && 'value' in node ? (/\S{1,20}/.exec(node.value)?.[0] ?? '') : ''
}

function saysTheSame(ours: PageBlock, theirs: PageBlock): boolean {
  return (
    ours.node !== undefined &&
    theirs.node !== undefined &&
    openingOf(ours.node) === openingOf(theirs.node) &&
    exactMeaning(ours.node) === exactMeaning(theirs.node)
  )
}
