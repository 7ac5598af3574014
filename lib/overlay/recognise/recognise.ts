/**
 * Recognising finds the blocks of the page that an overlay was made for in the page as it is now. The old page is
 * not stored. Only its outline is: the fingerprints of the edited blocks and their neighbours, and the text in the
 * guards. Unchanged blocks are matched first, by fingerprint and then by meaning, and identical ones are told apart
 * by their heading and neighbours. The blocks left between those matches are aligned by shared words, which gives
 * each changed block its likely successor. Last, each container is matched to the one that holds most of its content.
 */

import {groupBy, pairByKey} from '../../values/group.js'
import {type BlockPage, blocksBelow, isKey, type PageBlock, textOf} from '../page/block.js'
import {fingerprintOf, ownName} from '../page/identity.js'
import type {Old, StoredOutline} from '../stored/outline.js'
import {matchChanged} from './changed.js'
import {Matches} from './matches.js'
import {matchUnchanged} from './unchanged.js'

/** Finds the blocks of the old base in the page. Whether one has changed is for its edit's guard to say. */
export function recognise(page: BlockPage, outline: StoredOutline): Matches {
  const matches = new Matches(page, outline)
  const matter = outline.byId.get('matter')
  matches.link(outline.root, page.root)
  if (matter) matches.link(matter, page.matter)
  matchChanged(matches, matchUnchanged(matches))
  matchWholeYaml(matches)
  for (const old of outline.root.children) matchContainer(matches, old)
  return matches
}

/** Matches unchanged YAML blocks that have a unique key first. Going by most keys would confuse similar sections. */
function matchWholeYaml(matches: Matches): void {
  const isYaml = ({kind}: Old | PageBlock): boolean => kind === 'yaml'
  const olds = blocksBelow(matches.outline.root).filter(isYaml)
  if (olds.length < 2) return
  const keysOf = ({children}: Old | PageBlock): string => children.map(fingerprintOf).join()
  const twins = groupBy(matches.page.leaves, fingerprintOf)
  const news = blocksBelow(matches.page.root).filter(isYaml)
  for (const [old, block] of pairByKey(olds, news, keysOf, keysOf, 'single'))
    if (block.children.some((key) => twins.get(fingerprintOf(key))?.length === 1)) matches.link(old, block)
}

/** Matches an old container to the one that now holds most of its children. */
function matchContainer(matches: Matches, old: Old): void {
  if (old.children.length === 0) return
  for (const child of old.children) matchContainer(matches, child)
  const votes = groupBy(old.children, (child) => {
    let block = matches.now.get(child)?.parent
    while (block && block.kind !== old.kind) block = block.parent
    return block && !matches.oldOf.has(block) ? block : undefined
  })
  const [winner] = [...votes].sort((left, right) => right[1].length - left[1].length)[0] ?? []
  if (winner) matches.link(old, winner)
  if (old.kind === 'yaml' || old.kind === 'matter') matchKeys(matches, old)
}

/** A key belongs to its YAML block, and is known there by its name. */
function matchKeys(matches: Matches, old: Old): void {
  const keys = old.children.filter((child) => isKey(child) && child.text)
  const theirs = matches.now.get(old)?.children.filter(isKey) ?? []
  const pair = (isLost: boolean): [Old, PageBlock][] =>
    pairByKey(
      keys.filter(({lost}) => lost === isLost),
      theirs,
      (key) => ownName(key.kind, key.text ?? ''),
      (block) => ownName(block.kind, textOf(matches.page, block)),
      'any'
    )
  for (const key of keys) matches.unlink(key)
  for (const [key, block] of pair(false)) {
    const rival = matches.oldOf.get(block)
    if (rival) matches.unlink(rival)
    matches.link(key, block)
  }
  // A key that was gone has come back only as one that the outline does not know.
  for (const [key, block] of pair(true)) matches.link(key, block)
}
