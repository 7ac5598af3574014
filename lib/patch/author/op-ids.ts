import type {Edit, PatchOp} from '../types/patch.js'

const verbs: Record<Edit['kind'], string> = {
  setAttr: 'set',
  removeAttr: 'remove-attr',
  hideNode: 'hide',
  showNode: 'show',
  insertNode: 'insert',
  moveNode: 'move',
  replaceSubtree: 'replace',
  removeNode: 'remove-node'
}

/** `verb:nodeId`, and `:pointer` for a field. */
export function nameOf(edit: Edit): string {
  const name = `${verbs[edit.kind]}:${edit.kind === 'insertNode' ? edit.node?.id : edit.nodeId}`
  return 'path' in edit ? `${name}:${edit.path}` : name
}

/** Gives each edit its name as an id, with `:2`, `:3` on repeats. */
export function withOpIds(edits: readonly Edit[]): PatchOp[] {
  const counts = new Map<string, number>()
  const used = new Set<string>()
  return edits.map((edit) => {
    const name = nameOf(edit)
    let count = counts.get(name) ?? 1
    let opId = name
    // A loop, because the second `hide:a` and the first `hide:a:2` would be spelt alike.
    while (used.has(opId)) opId = `${name}:${++count}`
    counts.set(name, count)
    used.add(opId)
    return Object.assign({kind: edit.kind, opId}, edit)
  })
}
