import type * as Node from './satteri-node.js'

export type {ParseToBuffer} from './satteri-node.js'

export const loadSatteri: typeof Node.loadSatteri = () => undefined
