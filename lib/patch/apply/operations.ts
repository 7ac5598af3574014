import type {Draft} from '../tree/draft.js'
import {type Entry, walk} from '../tree/entry.js'
import {readNodes} from '../tree/read-nodes.js'
import type {ChildPosition, Edit, PatchNode, Refusal} from '../types/patch.js'
import type {JsonValue} from '../types/tree.js'
import {absent, canWriteAt, readAt} from '../values/access.js'
import {decodeValue} from '../values/codec.js'
import {pointerToKeys} from '../values/pointer.js'
import {ruleAt} from '../values/schema.js'
import {checkGuards, pathInvalid} from './guards.js'

type EditOf<Kind> = Extract<Edit, {kind: Kind}>

/** Runs a well-formed operation. If it is refused, or throws, the draft is as it was. */
export function runEdit(draft: Draft, op: Edit): Refusal | undefined {
  const refusal = checkStructure(draft, op) ?? checkGuards(draft, op.guards)
  if (refusal) return refusal

  switch (op.kind) {
    case 'setAttr':
      return setAttr(draft, op)
    case 'removeAttr':
      return removeAttr(draft, op)
    case 'hideNode':
    case 'showNode':
      draft.setHidden(op.nodeId, op.kind === 'hideNode')
      return
    case 'insertNode':
      draft.insert(decodeNodes(draft, op.node), op.parentId, op.position)
      return
    case 'moveNode':
      draft.move(op.nodeId, op.newParentId, op.position)
      return
    case 'replaceSubtree':
      draft.replace(op.nodeId, decodeNodes(draft, op.node))
      return
    case 'removeNode':
      draft.remove(op.nodeId)
  }
}

function setAttr(draft: Draft, {nodeId, path, value}: EditOf<'setAttr'>): Refusal | undefined {
  const {type, attrs} = draft.entry(nodeId)
  const keys = pointerToKeys(path)
  const decoded = decodeValue(value, ruleAt(draft.codecs.get(type), keys), keys)
  if (!canWriteAt(attrs, keys))
    return pathInvalid(nodeId, path, 'leads through a scalar or a missing array item')
  draft.write(nodeId, keys, decoded)
}

function removeAttr(draft: Draft, {nodeId, path}: EditOf<'removeAttr'>): Refusal | undefined {
  const keys = pointerToKeys(path)
  if (keys.length === 0) return pathInvalid(nodeId, path, 'is all of `attrs`, which cannot be removed')
  if (readAt(draft.entry(nodeId).attrs, keys) === absent) return pathInvalid(nodeId, path)
  draft.write(nodeId, keys, absent)
}

function decodeNodes(draft: Draft, node: PatchNode): Map<string, Entry> {
  return readNodes(node, {
    origin: 'patch',
    attrs: (attrs, type) => decodeValue(attrs as JsonValue, draft.codecs.get(type))
  })
}

/** The checks that come before the guards. Their order is part of the format. */
function checkStructure(draft: Draft, op: Edit): Refusal | undefined {
  if (op.kind === 'insertNode') return checkInsert(draft, op)
  const entry = draft.get(op.nodeId)
  if (!entry) return missing(op.nodeId)

  switch (op.kind) {
    case 'hideNode':
      return entry.parentId === null ? illegal(entry.id, 'is the root, which cannot be hidden') : undefined
    case 'moveNode':
      return checkMove(draft, entry, op)
    case 'replaceSubtree':
      return checkReplace(draft, op)
    case 'removeNode':
      if (entry.parentId === null) return illegal(entry.id, 'is the root, which cannot be removed')
      return entry.owned
        ? undefined
        : illegal(entry.id, 'is source-backed: it can be hidden, but not removed')
  }
}

function checkInsert(draft: Draft, {parentId, position, node}: EditOf<'insertNode'>): Refusal | undefined {
  if (!draft.get(parentId)) return missing(parentId)
  const refusal = checkAnchor(draft, parentId, position)
  if (refusal) return refusal
  for (const id of idsOf(node)) if (draft.get(id)) return taken(id)
}

function checkMove(
  draft: Draft,
  entry: Entry,
  {newParentId, position}: EditOf<'moveNode'>
): Refusal | undefined {
  const {id} = entry
  if (entry.parentId === null) return illegal(id, 'is the root, which cannot be moved')
  const parent = draft.get(newParentId)
  if (!parent) return missing(newParentId)
  if (anchorOf(position) === id) return illegal(id, 'cannot be its own anchor')
  if (newParentId !== entry.parentId && draft.contains(id, newParentId)) {
    return illegal(id, 'cannot move into its own subtree')
  }
  if (parent.owned && !entry.owned) {
    return illegal(id, `is source-backed and cannot move under the patch-owned \`${newParentId}\``)
  }
  return checkAnchor(draft, newParentId, position)
}

function checkReplace(draft: Draft, {nodeId, node}: EditOf<'replaceSubtree'>): Refusal | undefined {
  const replaced = new Set(walk(draft, nodeId))
  for (const id of idsOf(node)) {
    const entry = draft.get(id)
    if (!entry || id === nodeId) continue
    if (!replaced.has(entry)) return taken(id)
    if (!entry.owned)
      return illegal(id, 'is source-backed, so the replacement of an ancestor cannot reuse its id')
  }
}

export function anchorOf(position: ChildPosition | undefined): string | undefined {
  return position?.beforeId ?? position?.afterId
}

function checkAnchor(
  draft: Draft,
  parentId: string,
  position: ChildPosition | undefined
): Refusal | undefined {
  const anchorId = anchorOf(position)
  if (anchorId === undefined || draft.get(anchorId)?.parentId === parentId) return
  return {
    kind: 'AnchorMissing',
    message: `Node \`${parentId}\` has no child \`${anchorId}\``,
    nodeId: parentId
  }
}

function idsOf(node: PatchNode): Iterable<string> {
  return readNodes(node, {origin: 'patch', attrs: () => undefined}).keys()
}

function missing(nodeId: string): Refusal {
  return {kind: 'NodeMissing', message: `There is no node \`${nodeId}\``, nodeId}
}

function taken(nodeId: string): Refusal {
  return {kind: 'NodeAlreadyExists', message: `There already is a node \`${nodeId}\``, nodeId}
}

function illegal(nodeId: string, reason: string): Refusal {
  return {kind: 'IllegalOperation', message: `Node \`${nodeId}\` ${reason}`, nodeId}
}
