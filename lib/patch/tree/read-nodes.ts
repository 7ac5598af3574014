import {DuplicateIdError, locate, MalformedPatchError, MalformedTreeError} from '../errors.js'
import type {TreeNode} from '../types/tree.js'
import type {Entry} from './entry.js'

interface Reading {
  /** In a patch, nodes are patch-owned, may have further keys, and fail with the patch's code. */
  origin: 'document' | 'patch'
  attrs(attrs: unknown, type: string): unknown
}

const noChildren: string[] = []

/** Checks nested nodes and flattens them into entries, in document order. */
export function readNodes(root: unknown, reading: Reading): Map<string, Entry> {
  const owned = reading.origin === 'patch'
  const Malformed = owned ? MalformedPatchError : MalformedTreeError
  const entries = new Map<string, Entry>()
  const levels: {node: TreeNode; childIds: string[]; next: number}[] = []

  function read(value: unknown, parentId: string | null): string {
    const fault = findFault(value, owned)
    if (fault) {
      const place = parentId === null ? 'The top node' : `A child of \`${parentId}\``
      throw new Malformed(`${place} ${fault}`, {nodeId: Object(value).id, parentId})
    }
    const node = value as TreeNode
    const {id, type, children} = node
    const childIds = children.length === 0 ? noChildren : new Array<string>(children.length)
    let attrs: unknown
    try {
      attrs = reading.attrs(node.attrs, type)
    } catch (error) {
      throw locate(error, `Node \`${id}\``, {nodeId: id})
    }
    const size = entries.size
    entries.set(id, {
      id,
      type,
      attrs,
      childIds,
      parentId,
      hidden: false,
      owned,
      hash: undefined,
      hasHidden: false
    })
    if (entries.size === size) {
      if (levels.some((level) => level.node === node)) {
        throw new Malformed(`Node \`${id}\` contains itself`, {nodeId: id})
      }
      throw new (owned ? MalformedPatchError : DuplicateIdError)(`Two nodes have the id \`${id}\``, {
        nodeId: id
      })
    }
    if (children.length > 0) levels.push({node, childIds, next: 0})
    return id
  }

  read(root, null)
  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    const index = level.next++
    if (index === level.childIds.length) levels.pop()
    else level.childIds[index] = read(level.node.children[index], level.node.id)
  }
  return entries
}

function findFault(value: unknown, allowExtra: boolean): string | undefined {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return 'is not an object'
  const node = value as Partial<TreeNode>
  if (typeof node.id !== 'string') return 'needs a string `id`'
  if (typeof node.type !== 'string') return 'needs a string `type`'
  if (node.attrs === undefined && !('attrs' in node)) return 'needs `attrs`'
  if (!Array.isArray(node.children)) return 'needs an array `children`'
  if (allowExtra) return
  for (const key in node) {
    if (key !== 'id' && key !== 'type' && key !== 'attrs' && key !== 'children')
      return `has the key \`${key}\`, expected only \`id\`, \`type\`, \`attrs\` and \`children\``
  }
}
