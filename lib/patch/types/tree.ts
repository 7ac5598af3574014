import type {AttrPath, AttrValue, PointerOf} from './paths.js'

export type JsonValue = string | number | boolean | null | readonly JsonValue[] | JsonObject
export type JsonObject = {readonly [key: string]: JsonValue}

/** Maps node types to their `attrs`. This one, the default, allows anything. */
export type AnyTypes = Record<string, unknown>
export type TypeName<Types> = keyof Types & string

export type TreeNode<Types = AnyTypes, Type extends TypeName<Types> = TypeName<Types>> = {
  [Name in Type]: {id: string; type: Name; attrs: Types[Name]; children: readonly TreeNode<Types>[]}
}[Type]

export interface TreeDocument<Types = AnyTypes> {
  // The types come from an annotation. Guessed from a literal, they would rule out every type it lacks.
  root: NoInfer<TreeNode<Types>>
  revision?: string
  metadata?: JsonObject
}

export type IndexedNode<Types = AnyTypes> = {
  [Name in TypeName<Types>]: {
    readonly id: string
    readonly type: Name
    readonly attrs: unknown extends Types[Name] ? unknown : Readonly<Types[Name]>
    readonly childIds: readonly string[]
  }
}[TypeName<Types>]

/** An immutable snapshot. Its maps list nodes in document order. */
export interface IndexedTree<Types = AnyTypes> {
  readonly rootId: string
  readonly nodes: ReadonlyMap<string, IndexedNode<Types>>
  readonly index: {
    readonly parentById: ReadonlyMap<string, string | null>
    readonly positionById: ReadonlyMap<string, number>
    readonly depthById: ReadonlyMap<string, number>
  }
  /** Hashes, computed when read. */
  readonly cache: {
    readonly nodeHashById: ReadonlyMap<string, string>
    readonly subtreeHashById: ReadonlyMap<string, string>
  }
  readonly revision: string
  readonly metadata?: JsonObject
}

export interface NodeState {
  hidden?: true
  explicitlyHidden?: true
  patchOwned?: true
}

export type MaterializedNode<Types = AnyTypes> = {
  [Name in TypeName<Types>]: {
    id: string
    type: Name
    attrs: Types[Name]
    children: MaterializedNode<Types>[]
    state?: NodeState
  }
}[TypeName<Types>]

export interface ValueCodec<Value = unknown> {
  codecId: string
  serialize(value: Value): JsonValue
  deserialize(json: JsonValue): Value
}

export interface ValueAdapter<Value = unknown> {
  equals(left: Value, right: Value): boolean
  hash?(value: Value): string
  clone?(value: Value): Value
  codec?: ValueCodec<Value>
}

export interface NodeSchema<Attrs = unknown> {
  atomicPaths?: readonly AttrPath<Attrs>[]
  adapters?: unknown extends Attrs
    ? Record<string, ValueAdapter>
    : {[Path in AttrPath<Attrs> as PointerOf<Path>]?: ValueAdapter<AttrValue<Attrs, Path>>}
}

export interface TreeSchema<Types = AnyTypes> {
  types: NoInfer<{[Name in TypeName<Types>]?: NodeSchema<Types[Name]>}>
}
