import {checkPatch} from '../apply/check-patch.js'
import {MissingPatchIdError} from '../errors.js'
import {snapshotOf} from '../tree/indexed-tree.js'
import type {NodeHandle, PatchBuilder} from '../types/builder.js'
import type {AnyTypes, IndexedTree, TreeSchema} from '../types/tree.js'
import {compileSchema} from '../values/schema.js'
import {makePatch, type PatchHeader} from './make-patch.js'
import {withOpIds} from './op-ids.js'
import {type NodeRef, Recorder} from './recorder.js'

export interface EditorOptions<Types = AnyTypes> extends PatchHeader {
  /** For codecs. Default: the source's. */
  schema?: TreeSchema<Types>
}

export interface BuilderOptions<Types = AnyTypes> extends EditorOptions<Types> {
  /** With a source, each operation is tried at once, and gets the guards that the source allows. */
  source?: IndexedTree<Types>
}

export function createEditor<Types>(
  source: IndexedTree<Types>,
  options: EditorOptions<NoInfer<Types>> = {}
): PatchBuilder<Types> {
  snapshotOf(source)
  return patchBuilder({...options, source})
}

export function patchBuilder<Types = AnyTypes>(options: BuilderOptions<Types> = {}): PatchBuilder<Types> {
  const source = options.source && snapshotOf(options.source)
  const recorder = new Recorder(
    source,
    source && !options.schema ? source.rules : compileSchema(options.schema)
  )
  const header: PatchHeader = {patchId: options.patchId, metadata: options.metadata}
  if (options.baseRevision !== undefined) header.baseRevision = options.baseRevision
  const step = chainTo((): PatchBuilder => builder)

  const builder: PatchBuilder = {
    patchId: step((patchId) => Object.assign(header, {patchId})),
    baseRevision: step((baseRevision) => Object.assign(header, {baseRevision})),
    metadata: step((metadata) => Object.assign(header, {metadata})),
    hideNode: step((id) => recorder.flag('hideNode', {id})),
    showNode: step((id) => recorder.flag('showNode', {id})),
    insertNode: step((parentId, node, position) => recorder.insert(parentId, node, position)),
    moveNode: step((id, parentId, position) => recorder.move({id}, parentId, position)),
    replaceSubtree: step((id, node) => recorder.replace({id}, node)),
    removeNode: step((id) => recorder.remove({id})),
    node(id, type) {
      recorder.demandNode(id, type)
      return createHandle(builder, recorder, {id, type})
    },
    build() {
      const {patchId, metadata} = header
      if (!patchId) throw new MissingPatchIdError('Expected a patch id: call `patchId()` before `build()`')
      const baseRevision = 'baseRevision' in header ? header.baseRevision : source?.revision
      checkPatch({format: 'tree-patch/v1', patchId, baseRevision, metadata, ops: []})
      return makePatch({patchId, baseRevision, metadata}, withOpIds(recorder.edits))
    }
  }
  // The node types exist only for the compiler.
  return builder as unknown as PatchBuilder<Types>
}

function createHandle<Type extends string>(
  builder: PatchBuilder,
  recorder: Recorder,
  self: NodeRef & {type: Type}
) {
  const step = chainTo((): NodeHandle<AnyTypes, Type> => handle)
  const handle: NodeHandle<AnyTypes, Type> = {
    ...builder,
    set: step((path, value, options) => recorder.set(self, path, value, options?.expect)),
    remove: step((path, options) => recorder.unset(self, path, options?.expect)),
    hide: step(() => recorder.flag('hideNode', self)),
    show: step(() => recorder.flag('showNode', self)),
    insert: step((node, position) => recorder.insert(self.id, node, position)),
    move: step((parentId, position) => recorder.move(self, parentId, position)),
    replace: step((node) => recorder.replace(self, node)),
    removeNode(id) {
      recorder.remove(id === undefined ? self : {id})
      return builder
    }
  }
  return handle
}

/** Makes methods that do something and then return the owner. */
function chainTo<Owner>(owner: () => Owner) {
  return <Inputs extends unknown[]>(action: (...inputs: Inputs) => unknown) =>
    (...inputs: Inputs): Owner => {
      action(...inputs)
      return owner()
    }
}
