import {applyPatch, createDocument} from 'remark-quilt/patch'

export const node = (id, attrs = {}, children = [], type = 'Item') => ({id, type, attrs, children})
export const doc = (root, options) => createDocument({root, revision: 'r1'}, options)
export const viaJson = (value) => JSON.parse(JSON.stringify(value))

export const patchOf = (...ops) => ({
  format: 'tree-patch/v1',
  patchId: 'p',
  ops: ops.map((op, index) => ({opId: `o${index + 1}`, ...op}))
})

export const set = (nodeId, path, value, guards) => ({kind: 'setAttr', nodeId, path, value, guards})
export const unset = (nodeId, path) => ({kind: 'removeAttr', nodeId, path})
export const hide = (nodeId, guards) => ({kind: 'hideNode', nodeId, guards})
export const show = (nodeId, guards) => ({kind: 'showNode', nodeId, guards})
export const insert = (parentId, node, position) => ({kind: 'insertNode', parentId, node, position})
export const move = (nodeId, newParentId, position) => ({kind: 'moveNode', nodeId, newParentId, position})
export const replace = (node) => ({kind: 'replaceSubtree', nodeId: node.id, node})
export const remove = (nodeId) => ({kind: 'removeNode', nodeId})

export function patched(tree, ...ops) {
  const result = applyPatch(tree, patchOf(...ops))
  if (result.status !== 'applied') throw new Error(result.conflicts[0].message)
  return result.tree
}

export const whole = (tree) => applyPatch(tree, patchOf()).materialized

const bare = ({id, type, attrs, children}) => ({id, type, attrs, children: children.map(bare)})
export const visible = (tree) => bare(applyPatch(tree, patchOf(), {includeHidden: false}).materialized)

/** `root` holds `top`, `list` (with `a` and `b`) and `foot`. */
export const pageRoot = (title = 'Hello') =>
  node('root', {}, [
    node('top', {title, image: {url: 'a.png'}, tags: ['x', 'y']}, [], 'Banner'),
    node('list', {}, [node('a', {text: 'A'}), node('b', {text: 'B'})], 'List'),
    node('foot')
  ])

export function thrown(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('Expected an error')
}
