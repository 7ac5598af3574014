import {chooseOption} from '../choose-option.js'
import {InvalidRootError, MalformedTreeError} from '../errors.js'
import type {AnyTypes, IndexedTree, TreeDocument, TreeSchema} from '../types/tree.js'
import {cloneValue} from '../values/copy.js'
import {isJson, isJsonObject} from '../values/json.js'
import {compileSchema} from '../values/schema.js'
import {toIndexedTree} from './indexed-tree.js'
import {LayeredMap} from './layered-map.js'
import {readNodes} from './read-nodes.js'
import {Snapshot} from './snapshot.js'

export interface DocumentOptions<Types = AnyTypes> {
  schema?: TreeSchema<Types>
  /** With `assumeImmutable`, `attrs` are checked but not copied: you must not change them afterwards. */
  ownership?: 'clone' | 'assumeImmutable'
}

export function createDocument<Types = AnyTypes>(
  document: TreeDocument<Types>,
  options: DocumentOptions<Types> = {}
): IndexedTree<Types> {
  const root: unknown = document?.root
  if (typeof root !== 'object' || root === null || Array.isArray(root)) {
    throw new InvalidRootError('Expected a document whose `root` is a node')
  }
  const {revision, metadata} = document
  if (revision !== undefined && typeof revision !== 'string') {
    throw new MalformedTreeError('Expected the `revision` of a document to be a string')
  }
  if (metadata !== undefined && !isJsonObject(metadata)) {
    throw new MalformedTreeError('Expected the `metadata` of a document to be a JSON object')
  }
  const share = chooseOption('ownership', options.ownership, ['clone', 'assumeImmutable']) !== 'clone'
  const rules = compileSchema(options.schema)
  const entries = readNodes(root, {
    origin: 'document',
    attrs(attrs, type) {
      if (share && isJson(attrs)) return attrs
      // Cloning is also what checks that every other value has an adapter.
      const clone = cloneValue(attrs, rules.get(type))
      return share ? attrs : clone
    }
  })
  return toIndexedTree(
    new Snapshot({
      rootId: (root as {id: string}).id,
      entries: new LayeredMap([entries]),
      size: entries.size,
      rules,
      revision,
      metadata: metadata && cloneValue(metadata)
    })
  )
}
