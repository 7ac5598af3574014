import type {Draft} from '../tree/draft.js'
import type {Entry} from '../tree/entry.js'
import {subtreeHash} from '../tree/node-hash.js'
import type {Guard, Refusal} from '../types/patch.js'
import {absent, readAt} from '../values/access.js'
import {decodeValue} from '../values/codec.js'
import {cloneValue} from '../values/copy.js'
import {equalValues} from '../values/equal.js'
import {hashValue} from '../values/hash.js'
import {pointerToKeys} from '../values/pointer.js'
import {ruleAt} from '../values/schema.js'

/** The first guard that fails. */
export function checkGuards(draft: Draft, guards: readonly Guard[] = []): Refusal | undefined {
  for (const guard of guards) {
    const refusal = checkGuard(draft, guard)
    if (refusal) return refusal
  }
}

export function pathInvalid(nodeId: string, path: string, problem = 'does not exist'): Refusal {
  return {kind: 'PathInvalid', message: `The path \`${path}\` of node \`${nodeId}\` ${problem}`, nodeId, path}
}

function checkGuard(draft: Draft, guard: Guard): Refusal | undefined {
  const {nodeId} = guard
  const entry = draft.get(nodeId)
  if (guard.kind === 'nodeAbsent') {
    return entry && {kind: 'GuardFailed', message: `Expected no node \`${nodeId}\``, nodeId}
  }
  if (!entry) return {kind: 'GuardFailed', message: `Expected a node \`${nodeId}\``, nodeId}
  const siblings = () => (entry.parentId === null ? undefined : draft.childrenOf(entry.parentId))

  switch (guard.kind) {
    case 'nodeExists':
      return
    case 'nodeTypeIs':
      return compare(nodeId, 'type', guard.nodeType, entry.type)
    case 'subtreeHash':
      return compare(nodeId, 'subtree hash', guard.hash, subtreeHash(draft, entry))
    case 'parentIs':
      return compare(nodeId, 'parent', guard.parentId, entry.parentId)
    case 'positionAfter':
      return compare(nodeId, 'previous sibling', guard.afterId, siblings()?.before(nodeId) ?? null)
    case 'positionBefore':
      return compare(nodeId, 'next sibling', guard.beforeId, siblings()?.after(nodeId) ?? null)
    default:
      return checkAttr(draft, entry, guard)
  }
}

function compare(
  nodeId: string,
  what: string,
  expected: string | null,
  actual: string | null
): Refusal | undefined {
  if (expected === actual) return
  const message = `Expected the ${what} of node \`${nodeId}\` to be \`${expected}\`, not \`${actual}\``
  return {kind: 'GuardFailed', message, nodeId, expected, actual}
}

function checkAttr(draft: Draft, entry: Entry, guard: Extract<Guard, {path: string}>): Refusal | undefined {
  const {nodeId, path} = guard
  const keys = pointerToKeys(path)
  const value = readAt(entry.attrs, keys)
  if (value === absent) return pathInvalid(nodeId, path)
  const failed = (expected: unknown, actual: unknown): Refusal => {
    const message = `The value at \`${path}\` of node \`${nodeId}\` is not the expected one`
    return {kind: 'GuardFailed', message, nodeId, path, expected, actual}
  }

  if (guard.kind === 'attrHash') {
    const hash = hashValue(value, ruleAt(draft.rules.get(entry.type), keys))
    return hash === guard.hash ? undefined : failed(guard.hash, hash)
  }
  const rule = ruleAt(draft.codecs.get(entry.type), keys)
  const expected = decodeValue(guard.value, rule, keys)
  // A clone, since later operations may write into the draft's value.
  return equalValues(value, expected, rule) ? undefined : failed(expected, cloneValue(value, rule))
}
