import {MalformedTreeError} from '../errors.js'
import type {IndexedNode, IndexedTree} from '../types/tree.js'
import {type Entry, walk} from './entry.js'
import {nodeHash, subtreeHash} from './node-hash.js'
import {NodeMap} from './node-map.js'
import type {Snapshot} from './snapshot.js'

const snapshots = new WeakMap<object, Snapshot>()
const publicNodes = new WeakMap<Entry, IndexedNode>()

export function snapshotOf(tree: object): Snapshot {
  const snapshot = snapshots.get(tree)
  if (!snapshot) throw new MalformedTreeError('Expected a tree from `createDocument` or `applyPatch`')
  return snapshot
}

/** The public, frozen face of a snapshot. Making it takes constant time. */
export function toIndexedTree<Types>(snapshot: Snapshot): IndexedTree<Types> {
  let places: Map<string, Place> | undefined
  const placeOf = ({id}: Entry) => {
    places ??= findPlaces(snapshot)
    return places.get(id) as Place
  }
  const tree: IndexedTree<Types> = Object.freeze({
    rootId: snapshot.rootId,
    nodes: new NodeMap(snapshot, (entry) => publicNode(entry) as IndexedNode<Types>),
    index: Object.freeze({
      parentById: new NodeMap(snapshot, (entry) => entry.parentId),
      positionById: new NodeMap(snapshot, (entry) => placeOf(entry).position),
      depthById: new NodeMap(snapshot, (entry) => placeOf(entry).depth)
    }),
    cache: Object.freeze({
      nodeHashById: new NodeMap(snapshot, (entry) => nodeHash(snapshot, entry)),
      subtreeHashById: new NodeMap(snapshot, (entry) => subtreeHash(snapshot, entry))
    }),
    get revision() {
      return snapshot.revision
    },
    ...(snapshot.metadata && {metadata: snapshot.metadata})
  })
  snapshots.set(tree, snapshot)
  return tree
}

function publicNode(entry: Entry): IndexedNode {
  let node = publicNodes.get(entry)
  if (!node) {
    const {id, type, attrs, childIds} = entry
    node = Object.freeze({id, type, attrs, childIds: Object.freeze([...childIds])})
    publicNodes.set(entry, node)
  }
  return node
}

interface Place {
  position: number
  depth: number
}

function findPlaces(snapshot: Snapshot): Map<string, Place> {
  const places = new Map([[snapshot.rootId, {position: 0, depth: 0}]])
  for (const {id, childIds} of walk(snapshot, snapshot.rootId)) {
    const depth = (places.get(id) as Place).depth + 1
    for (const [position, childId] of childIds.entries()) places.set(childId, {position, depth})
  }
  return places
}
