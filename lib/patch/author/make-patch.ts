import type {PatchOp, TreePatch} from '../types/patch.js'
import type {JsonObject} from '../types/tree.js'
import {encodeInput} from '../values/codec.js'

export interface PatchHeader {
  patchId?: string
  baseRevision?: string
  metadata?: JsonObject
}

export function makePatch(header: PatchHeader & {patchId: string}, ops: readonly PatchOp[]): TreePatch {
  const {patchId, baseRevision, metadata} = header
  return {
    format: 'tree-patch/v1',
    patchId,
    ...(baseRevision !== undefined && {baseRevision}),
    ...(metadata !== undefined && {metadata: encodeInput(metadata) as JsonObject}),
    ops
  }
}
