import type {JsonObject, JsonValue} from './tree.js'

/** A subtree as a patch holds it: JSON only, with other values in codec envelopes. */
export interface PatchNode {
  id: string
  type: string
  attrs: JsonValue
  children: readonly PatchNode[]
}

type OneOf<Fields> = {
  [Key in keyof Fields]: Pick<Fields, Key> & {[Other in Exclude<keyof Fields, Key>]?: never}
}[keyof Fields]

export type ChildPosition = OneOf<{beforeId: string; afterId: string; atStart: true; atEnd: true}>

export type Guard = {nodeId: string} & (
  | {kind: 'nodeExists'}
  | {kind: 'nodeAbsent'}
  | {kind: 'nodeTypeIs'; nodeType: string}
  | {kind: 'attrEquals'; path: string; value: JsonValue}
  | {kind: 'attrHash'; path: string; hash: string}
  | {kind: 'subtreeHash'; hash: string}
  | {kind: 'parentIs'; parentId: string | null}
  | {kind: 'positionAfter'; afterId: string}
  | {kind: 'positionBefore'; beforeId: string}
)

/** An operation without its id. */
export type Edit = {guards?: readonly Guard[]} & (
  | {kind: 'setAttr'; nodeId: string; path: string; value: JsonValue}
  | {kind: 'removeAttr'; nodeId: string; path: string}
  | {kind: 'hideNode'; nodeId: string}
  | {kind: 'showNode'; nodeId: string}
  | {kind: 'insertNode'; parentId: string; position?: ChildPosition; node: PatchNode}
  | {kind: 'moveNode'; nodeId: string; newParentId: string; position?: ChildPosition}
  | {kind: 'replaceSubtree'; nodeId: string; node: PatchNode}
  | {kind: 'removeNode'; nodeId: string}
)

export type PatchOp = Edit & {opId: string}

export interface TreePatch {
  format: 'tree-patch/v1'
  patchId: string
  baseRevision?: string
  metadata?: JsonObject
  ops: readonly PatchOp[]
}

/** `TypeMismatch` and `ParentMismatch` belong to the format, but nothing produces them. */
export type ConflictKind =
  | 'NodeMissing'
  | 'NodeAlreadyExists'
  | 'AnchorMissing'
  | 'GuardFailed'
  | 'PathInvalid'
  | 'IllegalOperation'
  | 'TypeMismatch'
  | 'ParentMismatch'

export interface PatchConflict {
  opId: string
  kind: ConflictKind
  message: string
  nodeId?: string
  path?: string
  expected?: unknown
  actual?: unknown
}

/** A conflict without the id of its operation. */
export type Refusal = Omit<PatchConflict, 'opId'>

export interface RevisionStatus {
  readonly status: 'match' | 'mismatch' | 'unknown'
  readonly sourceRevision?: string
  readonly patchBaseRevision?: string
}
