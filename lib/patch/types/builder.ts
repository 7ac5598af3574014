import type {ChildPosition, TreePatch} from './patch.js'
import type {AttrPath, AttrValue} from './paths.js'
import type {AnyTypes, JsonObject, TreeNode, TypeName} from './tree.js'

export interface PatchBuilder<Types = AnyTypes> {
  patchId(patchId: string): PatchBuilder<Types>
  /** `undefined` leaves the revision out of the patch. */
  baseRevision(revision: string | undefined): PatchBuilder<Types>
  metadata(metadata: JsonObject | undefined): PatchBuilder<Types>
  node<Type extends TypeName<Types>>(nodeId: string, type: Type): NodeHandle<Types, Type>
  hideNode(nodeId: string): PatchBuilder<Types>
  showNode(nodeId: string): PatchBuilder<Types>
  insertNode(parentId: string, node: TreeNode<Types>, position?: ChildPosition): PatchBuilder<Types>
  moveNode(nodeId: string, parentId: string, position?: ChildPosition): PatchBuilder<Types>
  replaceSubtree(nodeId: string, node: TreeNode<Types>): PatchBuilder<Types>
  removeNode(nodeId: string): PatchBuilder<Types>
  build(): TreePatch
}

export interface FieldOptions<Value> {
  /** The value that the edit replaces. Without it, the edit has no guard. */
  expect?: Value
}

/** The builder, with methods for one node added. */
export interface NodeHandle<Types = AnyTypes, Type extends TypeName<Types> = TypeName<Types>>
  extends PatchBuilder<Types> {
  set<const Path extends AttrPath<Types[Type]>>(
    path: Path,
    value: NoInfer<AttrValue<Types[Type], Path>>,
    options?: NoInfer<FieldOptions<AttrValue<Types[Type], Path>>>
  ): NodeHandle<Types, Type>
  remove<const Path extends AttrPath<Types[Type]>>(
    path: Path,
    options?: NoInfer<FieldOptions<AttrValue<Types[Type], Path>>>
  ): NodeHandle<Types, Type>
  hide(): NodeHandle<Types, Type>
  show(): NodeHandle<Types, Type>
  /** Inserts a child. */
  insert(node: TreeNode<Types>, position?: ChildPosition): NodeHandle<Types, Type>
  move(parentId: string, position?: ChildPosition): NodeHandle<Types, Type>
  replace(node: TreeNode<Types>): NodeHandle<Types, Type>
  /** Without an id, removes this node. */
  removeNode(nodeId?: string): PatchBuilder<Types>
}
