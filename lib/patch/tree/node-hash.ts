import {locate} from '../errors.js'
import {digest} from '../values/digest.js'
import {hashValue} from '../values/hash.js'
import {type Entry, type NodeSource, walk} from './entry.js'

export function nodeHash(source: NodeSource, {id, type, attrs}: Entry): string {
  try {
    return digest(['node', id, type, hashValue(attrs, source.rules.get(type))])
  } catch (error) {
    throw locate(error, `Node \`${id}\``, {nodeId: id})
  }
}

export function subtreeHash(source: NodeSource, root: Entry): string {
  if (root.hash !== undefined) return root.hash
  const open = (entry: Entry) => ({
    entry,
    children: source.childIds(entry)[Symbol.iterator](),
    parts: ['subtree', nodeHash(source, entry)],
    hasHidden: entry.hidden
  })
  const above: ReturnType<typeof open>[] = []
  let level = open(root)

  for (;;) {
    const next = level.children.next()
    const entry = next.done ? level.entry : source.entry(next.value)
    if (next.done) {
      entry.hash = digest(level.parts)
      entry.hasHidden = level.hasHidden
      const parent = above.pop()
      if (!parent) return entry.hash
      level = parent
    }
    if (entry.hash === undefined) {
      above.push(level)
      level = open(entry)
    } else {
      level.parts.push(entry.hash)
      level.hasHidden ||= entry.hasHidden
    }
  }
}

/** The root's subtree hash. That ignores hiding, so the ids of any hidden nodes are mixed in. */
export function revisionHash(source: NodeSource, root: Entry): string {
  const hash = subtreeHash(source, root)
  if (!root.hasHidden) return hash
  const parts = ['revision', hash]
  for (const entry of walk(source, root.id, ({hasHidden}) => hasHidden))
    if (entry.hidden) parts.push(entry.id)
  return digest(parts)
}
