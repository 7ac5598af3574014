/** `Map.groupBy`, which Node 20 lacks. An item whose key is `undefined` is left out. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key | undefined
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>()
  for (const item of items) {
    const key = keyOf(item)
    if (key === undefined) continue
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}

/** When the items that share a key pair up, in order: one on each side, equally many, or as many as there are. */
export type Demand = 'single' | 'equal' | 'any'

export function pairByKey<Left, Right>(
  left: Iterable<Left>,
  right: Iterable<Right>,
  leftKey: (item: Left) => string | undefined,
  rightKey: (item: Right) => string | undefined,
  demand: Demand
): [Left, Right][] {
  const pairs: [Left, Right][] = []
  const lefts = groupBy(left, leftKey)
  if (lefts.size === 0) return pairs
  const rights = groupBy(right, rightKey)
  for (const [key, ours] of lefts) {
    const theirs = rights.get(key) ?? []
    if (demand !== 'any' && (ours.length !== theirs.length || (demand === 'single' && ours.length > 1)))
      continue
    for (const [index, item] of ours.entries()) {
      const other = theirs[index]
      if (other !== undefined) pairs.push([item, other])
    }
  }
  return pairs
}
