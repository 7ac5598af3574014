import type {Nodes} from 'mdast'

/** -1 for a node that a plugin made. */
export const startOf = (node: Nodes): number => node.position?.start.offset ?? -1
export const endOf = (node: Nodes): number => node.position?.end.offset ?? -1
