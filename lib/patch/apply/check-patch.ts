import {
  AmbiguousPositionError,
  locate,
  MalformedPatchError,
  UnsupportedPatchOperationError
} from '../errors.js'
import {readNodes} from '../tree/read-nodes.js'
import type {Edit, Guard, TreePatch} from '../types/patch.js'
import {isJson, isJsonObject, isPlainObject, maxValueDepth, type PlainObject} from '../values/json.js'
import {pointerToKeys} from '../values/pointer.js'

type Check = (value: unknown, field: string, owner: PlainObject) => void
type Shape = Record<string, Check>

function demand(holds: boolean, field: string, expected: string): asserts holds {
  if (!holds) throw new MalformedPatchError(`Expected \`${field}\` to be ${expected}`, {field})
}

const string: Check = (value, field) => demand(typeof value === 'string', field, 'a string')

const stringOrNull: Check = (value, field) =>
  demand(typeof value === 'string' || value === null, field, 'a string or `null`')

const pointer: Check = (value, field) => {
  demand(typeof value === 'string', field, 'a string')
  demand(pointerToKeys(value).length <= maxValueDepth, field, `at most ${maxValueDepth} keys long`)
}

const json: Check = (value, field, {path}) => {
  const depth = typeof path === 'string' ? pointerToKeys(path).length : 0
  demand(isJson(value, depth), field, `JSON, at most ${maxValueDepth} levels deep`)
}

const subtree: Check = (value) => {
  readNodes(value, {origin: 'patch', attrs: (attrs) => json(attrs, 'attrs', {})})
}

const replacement: Check = (value, field, op) => {
  subtree(value, field, op)
  demand(Object(value).id === op.nodeId, 'node.id', `\`${op.nodeId}\`, the id of the node that it replaces`)
}

const position: Check = (value, field) => {
  if (value === undefined) return
  demand(isPlainObject(value), field, 'an object')
  const [key = '', ...others] = Object.keys(value).filter((name) => value[name] !== undefined)
  if (others.length > 0 || !['beforeId', 'afterId', 'atStart', 'atEnd'].includes(key)) {
    throw new AmbiguousPositionError('Expected exactly one of `beforeId`, `afterId`, `atStart`, `atEnd`', {
      field
    })
  }
  if (key.endsWith('Id')) string(value[key], `${field}.${key}`, value)
  else demand(value[key] === true, `${field}.${key}`, '`true`')
}

const opShapes: Record<Edit['kind'], Shape> = {
  setAttr: {nodeId: string, path: pointer, value: json},
  removeAttr: {nodeId: string, path: pointer},
  hideNode: {nodeId: string},
  showNode: {nodeId: string},
  insertNode: {parentId: string, position, node: subtree},
  moveNode: {nodeId: string, newParentId: string, position},
  replaceSubtree: {nodeId: string, node: replacement},
  removeNode: {nodeId: string}
}

const guardShapes: Record<Guard['kind'], Shape> = {
  nodeExists: {nodeId: string},
  nodeAbsent: {nodeId: string},
  nodeTypeIs: {nodeId: string, nodeType: string},
  attrEquals: {nodeId: string, path: pointer, value: json},
  attrHash: {nodeId: string, path: pointer, hash: string},
  subtreeHash: {nodeId: string, hash: string},
  parentIs: {nodeId: string, parentId: stringOrNull},
  positionAfter: {nodeId: string, afterId: string},
  positionBefore: {nodeId: string, beforeId: string}
}

function checkShape(value: PlainObject, shapes: Record<string, Shape>, prefix: string): void {
  const {kind} = value
  demand(typeof kind === 'string', `${prefix}kind`, 'a string')
  if (!Object.hasOwn(shapes, kind)) {
    throw new UnsupportedPatchOperationError(
      `Unexpected \`${prefix}kind\` \`${kind}\`, expected one of \`${Object.keys(shapes).join('`, `')}\``,
      {kind}
    )
  }
  const shape = shapes[kind]
  for (const field in shape) shape[field]?.(value[field], prefix + field, value)
}

/** Checks all of an operation but its id. */
export function checkEdit(op: PlainObject): void {
  checkShape(op, opShapes, '')
  const {guards = []} = op
  demand(Array.isArray(guards), 'guards', 'an array')
  for (const [index, guard] of guards.entries()) {
    demand(isPlainObject(guard), `guards[${index}]`, 'an object')
    checkShape(guard, guardShapes, `guards[${index}].`)
  }
}

export function checkPatch(patch: unknown): asserts patch is TreePatch {
  demand(isPlainObject(patch), 'patch', 'an object')
  const {format, patchId, baseRevision, metadata, ops} = patch
  demand(format === 'tree-patch/v1', 'format', '`tree-patch/v1`')
  string(patchId, 'patchId', patch)
  if (baseRevision !== undefined) string(baseRevision, 'baseRevision', patch)
  demand(metadata === undefined || isJsonObject(metadata), 'metadata', 'a JSON object')
  demand(Array.isArray(ops), 'ops', 'an array')

  const opIds = new Set<string>()
  for (const [opIndex, op] of ops.entries()) {
    try {
      demand(isPlainObject(op), `ops[${opIndex}]`, 'an object')
      demand(typeof op.opId === 'string', 'opId', 'a string')
      demand(!opIds.has(op.opId), 'opId', 'unique in the patch')
      opIds.add(op.opId)
      checkEdit(op)
    } catch (error) {
      throw locateInOp(error, op?.opId, opIndex)
    }
  }
}

export function locateInOp(error: unknown, opId: unknown, opIndex: number): unknown {
  return typeof opId === 'string'
    ? locate(error, `Operation \`${opId}\``, {opId, opIndex})
    : locate(error, `Operation at index ${opIndex}`, {opIndex})
}
