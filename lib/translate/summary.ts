import type {Conflict} from '../overlay/index.js'
import type {Progress} from './progress.js'

export const states = ['current', 'stale', 'orphaned', 'untouched'] as const

export type Counts = Record<(typeof states)[number], number>

export interface PageStatus extends Counts {
  file: string
  overlays: string[]
  conflicts: Conflict[]
  untouchedBlocks: Progress['untouched']
  edits: Progress['edits']
}

export const summary = (counts: Counts): string =>
  states.map((state) => `${counts[state]} ${state}`).join(', ')
