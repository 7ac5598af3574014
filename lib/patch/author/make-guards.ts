import {anchorOf} from '../apply/operations.js'
import type {Draft} from '../tree/draft.js'
import {subtreeHash} from '../tree/node-hash.js'
import type {ChildPosition, Guard} from '../types/patch.js'

export function exists(nodeId: string): Guard {
  return {kind: 'nodeExists', nodeId}
}

/** That the node exists, and its type if that is known. */
export function identityGuards(nodeId: string, nodeType: string | undefined): Guard[] {
  return [exists(nodeId), ...typeGuards(nodeId, nodeType)]
}

export function typeGuards(nodeId: string, nodeType: string | undefined): Guard[] {
  return nodeType === undefined ? [] : [{kind: 'nodeTypeIs', nodeId, nodeType}]
}

export function parentGuards(nodeId: string, parentId: string | null | undefined): Guard[] {
  return parentId === undefined ? [] : [{kind: 'parentIs', nodeId, parentId}]
}

/** That the parent exists, and that any anchor exists under it. */
export function destinationGuards(parentId: string, position: ChildPosition | undefined): Guard[] {
  const anchorId = anchorOf(position)
  if (anchorId === undefined) return [exists(parentId)]
  return [exists(parentId), exists(anchorId), ...parentGuards(anchorId, parentId)]
}

export function subtreeGuard(draft: Draft, nodeId: string): Guard {
  return {kind: 'subtreeHash', nodeId, hash: subtreeHash(draft, draft.entry(nodeId))}
}
