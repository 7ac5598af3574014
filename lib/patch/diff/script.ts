import {runEdit} from '../apply/operations.js'
import {destinationGuards, exists, parentGuards} from '../author/make-guards.js'
import {locate} from '../errors.js'
import {Draft} from '../tree/draft.js'
import type {Entry} from '../tree/entry.js'
import type {Snapshot} from '../tree/snapshot.js'
import type {ChildPosition, Edit, PatchNode} from '../types/patch.js'
import type {JsonValue} from '../types/tree.js'
import {encodeData} from '../values/codec.js'
import {type Rules, ruleAt} from '../values/schema.js'

/** Deeper subtrees are split over several inserts, because `JSON.stringify` recurses. */
const maxNodeDepth = 200

/** The edits of a diff so far. Each is run on a draft of the base, so that later guards see its effect. */
export class Script {
  readonly edits: Edit[] = []
  readonly base: Snapshot
  readonly target: Snapshot
  readonly draft: Draft

  constructor(base: Snapshot, target: Snapshot, rules: Rules) {
    this.base = base
    this.target = target
    this.draft = new Draft(base, rules)
  }

  add(edit: Edit): void {
    const refusal = runEdit(this.draft, {...edit, guards: undefined})
    if (refusal) throw new Error(`The diff made an operation that does not apply: ${refusal.message}`)
    this.edits.push(edit)
  }

  insert(entry: Entry, position: ChildPosition, includes: (entry: Entry) => boolean): void {
    const parentId = entry.parentId as string
    const node = this.subtree(entry, includes)
    this.add({kind: 'insertNode', parentId, position, node, guards: destinationGuards(parentId, position)})
  }

  move(nodeId: string, newParentId: string, position: ChildPosition): void {
    // The new parent is guarded twice, as in the diffs of other `tree-patch/v1` writers.
    const guards = [
      exists(nodeId),
      exists(newParentId),
      ...parentGuards(nodeId, this.draft.entry(nodeId).parentId),
      ...destinationGuards(newParentId, position)
    ]
    this.add({kind: 'moveNode', nodeId, newParentId, position, guards})
  }

  encode({id, type}: Entry, keys: readonly string[], value: unknown): JsonValue {
    try {
      return encodeData(value, ruleAt(this.draft.codecs.get(type), keys), keys)
    } catch (error) {
      throw locate(error, `Node \`${id}\``, {nodeId: id})
    }
  }

  /** A subtree of the target, without the branches that `includes` turns down. */
  subtree(entry: Entry, includes: (entry: Entry) => boolean, depth = 1): PatchNode {
    const children = depth < maxNodeDepth ? entry.childIds.map((id) => this.target.entry(id)) : []
    return {
      id: entry.id,
      type: entry.type,
      attrs: this.encode(entry, [], entry.attrs),
      children: children.filter(includes).map((child) => this.subtree(child, includes, depth + 1))
    }
  }
}

export function positionAfter(previousId: string | undefined): ChildPosition {
  return previousId === undefined ? {atStart: true} : {afterId: previousId}
}
