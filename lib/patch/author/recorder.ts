import {checkEdit, locateInOp} from '../apply/check-patch.js'
import {runEdit} from '../apply/operations.js'
import {EditorNodeMissingError, EditorNodeTypeMismatchError, MalformedPatchError} from '../errors.js'
import {Draft} from '../tree/draft.js'
import type {Entry} from '../tree/entry.js'
import {readNodes} from '../tree/read-nodes.js'
import type {Snapshot} from '../tree/snapshot.js'
import type {ChildPosition, Edit, Guard, PatchNode} from '../types/patch.js'
import type {PathSegment} from '../types/paths.js'
import type {JsonValue} from '../types/tree.js'
import {decodeValue, encodeInput} from '../values/codec.js'
import {isEnvelope} from '../values/copy.js'
import {hashValue} from '../values/hash.js'
import {isPlainObject, isScalar} from '../values/json.js'
import {pathToPointer, pointerToKeys} from '../values/pointer.js'
import {isWhole, type Rules, ruleAt} from '../values/schema.js'
import {
  destinationGuards,
  exists,
  identityGuards,
  parentGuards,
  subtreeGuard,
  typeGuards
} from './make-guards.js'
import {nameOf} from './op-ids.js'

/** A node as the author names it. The type is known when it comes from `node(id, type)`. */
export interface NodeRef {
  id: string
  type?: string
}

/** Turns an author's calls into guarded edits, and tries each on the source if there is one. */
export class Recorder {
  readonly edits: Edit[] = []
  readonly #draft: Draft | undefined
  readonly #rules: Rules

  constructor(source: Snapshot | undefined, rules: Rules) {
    this.#draft = source && new Draft(source, rules)
    this.#rules = rules
  }

  demandNode(nodeId: string, type: string): void {
    if (!this.#draft) return
    const actual = this.#draft.get(nodeId)?.type
    if (actual === undefined) throw new EditorNodeMissingError(`There is no node \`${nodeId}\``, {nodeId})
    if (actual !== type) {
      const message = `Expected the type of node \`${nodeId}\` to be \`${type}\`, not \`${actual}\``
      throw new EditorNodeTypeMismatchError(message, {nodeId, expected: type, actual})
    }
  }

  set(node: NodeRef, segments: readonly PathSegment[], input: unknown, expect: unknown): void {
    const path = pathToPointer(segments)
    this.#record({kind: 'setAttr', nodeId: node.id, path, value: null}, () => ({
      value: this.#encode(node, path, input),
      ...this.#expectation(node, path, expect)
    }))
  }

  unset(node: NodeRef, segments: readonly PathSegment[], expect: unknown): void {
    const path = pathToPointer(segments)
    this.#record({kind: 'removeAttr', nodeId: node.id, path}, () => this.#expectation(node, path, expect))
  }

  flag(kind: 'hideNode' | 'showNode', node: NodeRef): void {
    this.#record({kind, nodeId: node.id}, () => ({guards: identityGuards(node.id, this.#typeOf(node))}))
  }

  insert(parentId: string, node: unknown, position: ChildPosition | undefined): void {
    this.#record({kind: 'insertNode', parentId, ...placed(position), node: node as PatchNode}, () => ({
      node: this.#encodeNodes(node),
      guards: destinationGuards(parentId, position)
    }))
  }

  move(node: NodeRef, newParentId: string, position: ChildPosition | undefined): void {
    const {id} = node
    this.#record({kind: 'moveNode', nodeId: id, newParentId, ...placed(position)}, () => ({
      guards: [exists(id), ...destinationGuards(newParentId, position), ...this.#placeGuards(node)]
    }))
  }

  replace({id, type}: NodeRef, node: unknown): void {
    this.#record({kind: 'replaceSubtree', nodeId: id, node: node as PatchNode}, () => ({
      node: this.#encodeNodes(node),
      guards: this.#draft?.get(id) ? [subtreeGuard(this.#draft, id)] : identityGuards(id, type)
    }))
  }

  remove(node: NodeRef): void {
    this.#record({kind: 'removeNode', nodeId: node.id}, () => ({
      guards: [exists(node.id), ...this.#placeGuards(node)]
    }))
  }

  /** The fields that can fail come from `complete`, so that the error can name the operation. */
  #record(outline: Edit, complete: () => object): void {
    try {
      const edit = {...outline, ...complete()}
      checkEdit(edit)
      const conflict = this.#draft && runEdit(this.#draft, edit)
      if (conflict) throw new MalformedPatchError(conflict.message, {conflict})
      this.edits.push(edit)
    } catch (error) {
      throw locateInOp(error, nameOf(outline), this.edits.length)
    }
  }

  #typeOf({id, type}: NodeRef): string | undefined {
    return this.#draft?.get(id)?.type ?? type
  }

  #placeGuards(node: NodeRef): Guard[] {
    const parentId = this.#draft?.get(node.id)?.parentId
    return [...typeGuards(node.id, this.#typeOf(node)), ...parentGuards(node.id, parentId)]
  }

  #ruleAt(rules: Rules, node: NodeRef, path: string) {
    return ruleAt(rules.get(this.#typeOf(node) as string), pointerToKeys(path))
  }

  #encode(node: NodeRef, path: string, value: unknown): JsonValue {
    return encodeInput(value, this.#ruleAt(this.#rules, node, path), pointerToKeys(path))
  }

  #expectation(node: NodeRef, path: string, expect: unknown): {guards?: Guard[]} {
    if (expect === undefined) return {}
    const nodeId = node.id
    const rule = this.#ruleAt(this.#rules, node, path)
    if (!this.#draft || (isScalar(expect) && !isWhole(rule))) {
      return {guards: [{kind: 'attrEquals', nodeId, path, value: this.#encode(node, path, expect)}]}
    }
    const value = isEnvelope(expect) ? decodeValue(expect as object as JsonValue, rule) : expect
    const hash = hashValue(value, this.#ruleAt(this.#draft.rules, node, path))
    return {guards: [{kind: 'attrHash', nodeId, path, hash}]}
  }

  #encodeNodes(root: unknown): PatchNode {
    const entries = readNodes(root, {
      origin: 'patch',
      attrs: (attrs, type) => encodeInput(attrs, this.#rules.get(type))
    })
    const nodes = new Map<string | null, PatchNode & {children: PatchNode[]}>()
    for (const {id, type, attrs, parentId} of entries.values() as Iterable<Entry & {attrs: JsonValue}>) {
      const node = {id, type, attrs, children: []}
      nodes.set(id, node)
      nodes.get(parentId)?.children.push(node)
    }
    return nodes.values().next().value as PatchNode
  }
}

function placed(position: ChildPosition | undefined): {position?: ChildPosition} {
  if (position === undefined) return {}
  return {position: isPlainObject(position) ? {...position} : position}
}
