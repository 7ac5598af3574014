import {groupBy, pairByKey} from '../group.js'
import {type Block, isKey, type Page, textOf} from '../page/block.js'
import {ownName} from '../page/identity.js'
import type {Old, Outline} from '../stored/outline.js'
import {matchChanged} from './changed.js'
import {Matches} from './matches.js'
import {matchUnchanged} from './unchanged.js'

/** Finds the blocks of the old base in the page. Whether one has changed is for its edit's guard to say. */
export function recognise(page: Page, outline: Outline): Matches {
  const matches = new Matches(page, outline)
  const matter = outline.byId.get('matter')
  matches.link(outline.root, page.root)
  if (matter) matches.link(matter, page.matter)
  matchChanged(matches, matchUnchanged(matches))
  for (const old of outline.root.children) matchContainer(matches, old)
  return matches
}

/** A container is where most of its content is. */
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
  const pairs = pairByKey(
    keys,
    theirs,
    (key) => ownName(key.kind, key.text ?? ''),
    (block: Block) => ownName(block.kind, textOf(matches.page, block)),
    'any'
  )
  for (const key of keys) matches.unlink(key)
  for (const [key, block] of pairs) {
    const rival = matches.oldOf.get(block)
    if (rival) matches.unlink(rival)
    matches.link(key, block)
  }
}
