import type {PageBlock} from '../../page/block.js'
import {fingerprint} from '../../page/identity.js'

/** The prints of the blocks that a source block had in an earlier reading of the copy. None means left out. */
export type Hints = ReadonlyMap<PageBlock, readonly string[]>

/** The hint of a paragraph whose translation is part of the run above it. */
export const joinedHint = 'joined'

export const printOf = (text: string): string => fingerprint('p', text).slice(2)
