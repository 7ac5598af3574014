import fc from 'fast-check'
import {applyPatch} from 'remark-quilt/patch'
import {doc, hide, insert, move, node, patchOf, remove, replace, set, show, unset} from './trees.js'

/** `PROPERTY_RUNS=100000 npx vitest run test/patch` is the long run. */
export const runs = {seed: 20_240_102, numRuns: Number(process.env.PROPERTY_RUNS ?? 300)}

// Ids and keys that sort differently by locale, need escapes, clash as op ids, or are inherited by objects.
const ids = ['a', 'B', 'ä', 'z', 'a:2', '__proto__', 'constructor', '', 'e\u0301', '\u00e9', '10', '9']
export const key = fc.constantFrom(
  'a',
  'B',
  'ä',
  '0',
  '',
  'x/y',
  '~0',
  '__proto__',
  'constructor',
  'toString'
)
export const scalar = fc.constantFrom(null, true, 0, 1.5, '', 'x', 'y')
const objectOf = (value) => fc.array(fc.tuple(key, value), {maxLength: 3}).map(Object.fromEntries)
export const value = fc.oneof(scalar, fc.array(scalar, {maxLength: 2}), objectOf(scalar))
const attrs = fc.oneof({weight: 9, arbitrary: objectOf(value)}, {weight: 1, arbitrary: value})
const pick = fc.nat(1000)
const at = (list, number) => list[number % list.length]
const flatten = (root) => [root, ...root.children.flatMap(flatten)]

export const root = fc
  .tuple(fc.shuffledSubarray(ids), fc.array(fc.tuple(pick, attrs, pick), {minLength: 12, maxLength: 12}))
  .map(([chosen, details]) => {
    const nodes = [node('root')]
    for (const [index, id] of chosen.entries()) {
      const [parent, attrs, type] = details[index]
      const child = node(id, attrs, [], type % 8 ? 'Item' : 'Other')
      at(nodes, parent).children.push(child)
      nodes.push(child)
    }
    return nodes[0]
  })

/** Edits made directly on nested nodes, without the engine. */
export const edits = fc.array(
  fc.tuple(
    fc.constantFrom('move', 'move', 'edit', 'retype', 'remove', 'add', 'wrap'),
    pick,
    pick,
    pick,
    attrs
  ),
  {maxLength: 8}
)

export function edited(original, steps) {
  const top = JSON.parse(JSON.stringify(original))
  for (const [step, [kind, first, second, third, attrs]] of steps.entries()) {
    const nodes = flatten(top)
    const chosen = at(nodes, first)
    const siblings = nodes.find(({children}) => children.includes(chosen))?.children
    const put = (parent, child) => parent.children.splice(third % (parent.children.length + 1), 0, child)
    if (kind === 'edit') chosen.attrs = attrs
    else if (kind === 'retype') chosen.type = `Type${second % 2}`
    else if (kind === 'add') put(chosen, node(`new${step}`, attrs))
    else if (siblings) {
      const wrapper = kind === 'wrap' ? [node(`new${step}`, attrs, [chosen])] : []
      siblings.splice(siblings.indexOf(chosen), 1, ...wrapper)
      if (kind === 'move') put(at(flatten(top), second), chosen)
    }
  }
  return top
}

const id = fc.constantFrom('root', ...ids)
const pointer = fc.constantFrom('', '/a', '/B', '/a/0', '/__proto__', '/constructor/prototype', '/x~1y')
const position = fc.oneof(
  fc.constantFrom(undefined, undefined, {atStart: true}),
  fc.constant({atEnd: true}),
  id.chain((anchor) => fc.constantFrom({afterId: anchor}, {beforeId: anchor}))
)
const subtree = fc
  .tuple(fc.uniqueArray(id, {minLength: 1, maxLength: 3}), attrs)
  .map(([[top, ...rest], attrs]) =>
    node(
      top,
      attrs,
      rest.map((child) => node(child))
    )
  )
const call = (make, ...parts) => fc.tuple(...parts).map((values) => make(...values))

/** Well-formed operations, many of which conflict. */
export const ops = fc.array(
  fc.oneof(
    call(set, id, pointer, value),
    call(unset, id, pointer),
    call(hide, id),
    call(show, id),
    call(insert, id, subtree, position),
    call(insert, fc.constant('root'), subtree),
    call(move, id, id, position),
    call(replace, subtree),
    call(remove, id)
  ),
  {maxLength: 12, size: 'max'}
)

export const previewed = (tree, list) => applyPatch(tree, patchOf(...list), {mode: 'preview'}).tree

/** A tree that has hidden and patch-owned nodes. */
export const patchedTree = fc.tuple(root, ops).map(([top, list]) => previewed(doc(top), list))
