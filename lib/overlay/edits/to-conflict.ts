import type {Position} from 'unist'
import {quote} from '../../messages/wording.js'
import type {Range} from '../../text/positions.js'
import type {Conflict} from '../conflict.js'
import {type BlockPage, isInPage, textOfRun} from '../page/block.js'
import {type Edit, isLost, settle, type Trouble} from './edit.js'

export function toConflict(
  page: BlockPage,
  edit: Edit,
  trouble: Trouble,
  locate: (range: Range) => Position
): Conflict {
  const {id, action, setting, place} = edit
  const blocks = trouble.now ?? (trouble.kind === 'stale' ? edit.blocks.filter(isInPage) : [])
  const [first, last] = [blocks[0], blocks.at(-1)]
  const [own] = edit.blocks
  const home = isLost(own) ? own.home : place && settle(place)
  const near = home?.anchor && isInPage(home.anchor) ? home.anchor.end : (home?.parent.start ?? 0)

  const was = setting
    ? String(setting.was)
    : (trouble.was ?? (action === 'insert' ? (edit.near ?? edit.was) : edit.was))
  const local = setting ? String(setting.value) : edit.local
  const now = setting ? String(first?.settings?.[setting.name]) : first && textOfRun(page, blocks)
  return {
    id,
    kind: trouble.kind,
    was,
    ...(now !== undefined && {now}),
    local,
    ...(trouble.suggestion !== undefined && {suggestion: trouble.suggestion}),
    position: locate(first && last ? [first.start, last.end] : [near, near]),
    message: trouble.reason ?? describe(action, was, now, local)
  }
}

function describe(action: Edit['action'], was: string, now: string | undefined, local: string): string {
  if (now === undefined) {
    if (action === 'move') return `Cannot move ${quote(was)}: the place that it goes to is gone`
    if (action === 'insert')
      return `Cannot place ${quote(local)}: its neighbour${was && ` ${quote(was)}`} is gone`
    return `Cannot find ${quote(was)}, which the overlay replaces by ${quote(local)}`
  }
  // Long blocks often differ only past the start, which is all that a quote shows.
  let same = 0
  while (same < was.length && was[same] === now[same]) same++
  const from = same > 50 ? was.lastIndexOf(' ', same - 20) + 1 || same - 20 : 0
  const excerpt = (text: string): string => quote(from > 0 ? `…${text.slice(from)}` : text)
  const verb = action === 'hide' ? 'removes' : action === 'move' ? 'moves' : 'replaces'
  return `Unexpected changed source ${excerpt(now)}, expected ${was ? `${excerpt(was)}, which the overlay ${verb}` : 'none, as the overlay adds it'}`
}
