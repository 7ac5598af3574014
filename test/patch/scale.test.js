// Recursion, or spreading a list into a call, would overflow here. How time grows is in test/bench/patch.js.
import {applyPatch, createDocument, createEditor, diffTrees} from 'remark-quilt/patch'
import {describe, expect, test} from 'vitest'
import {
  doc,
  hide,
  insert,
  move,
  node,
  patched,
  patchOf,
  remove,
  replace,
  set,
  thrown,
  viaJson,
  whole
} from './trees.js'

const names = (count, prefix) => Array.from({length: count}, (_, index) => prefix + index)
const chain = (ids, attrs = {}) => ids.reduceRight((children, id) => [node(id, attrs, children)], [])[0]
const rooted = (children) => doc(node('root', {}, children))
const hashOf = (tree) => tree.cache.subtreeHashById.get('root')

function expectDiffToReach(base, target, options) {
  const patch = viaJson(diffTrees(base, target, options))
  expect(hashOf(applyPatch(base, patch).tree)).toBe(hashOf(target))
  return patch
}

describe('10,000 levels', () => {
  const ids = names(10_000, 'n')
  const deep = rooted([chain(ids)])

  test('are indexed, hashed and materialized', () => {
    const tree = patched(deep, set('n9999', '/x', 1), hide('n0'))
    expect(tree.index.depthById.get('n9999')).toBe(10_000)
    expect(tree.revision).not.toBe(hashOf(deep))
    let last = whole(tree)
    while (last.children.length > 0) last = last.children[0]
    expect(last).toEqual({...node('n9999', {x: 1}), state: {hidden: true}})
  })

  test('are inserted, replaced and removed, also by the builder', () => {
    const empty = rooted([])
    const built = createEditor(empty, {patchId: 'p'}).insertNode('root', chain(ids)).build()
    const grown = applyPatch(empty, built).tree
    expect(hashOf(grown)).toBe(hashOf(deep))
    expect(patched(grown, replace(chain(ids, {x: 1}))).nodes.get('n9999').attrs).toEqual({x: 1})
    expect(patched(grown, remove('n0')).nodes.size).toBe(1)
  })

  test('do not hide a cycle', () => {
    expect(applyPatch(deep, patchOf(move('n0', 'n9999'))).conflicts[0].kind).toBe('IllegalOperation')
  })

  test.each([
    ['edited at every level', () => chain(ids, {x: 1})],
    ['upside down', () => chain(ids.toReversed())],
    ['retyped at the top', () => ({...chain(ids), type: 'Other'})],
    ['with a new node above each', () => chain(ids.flatMap((id) => [`above-${id}`, id]))]
  ])('are diffed, through JSON: %s', (_, make) => {
    expectDiffToReach(deep, rooted([make()]))
  })

  test('are diffed from nothing, and with thresholds', () => {
    expectDiffToReach(rooted([]), deep)
    expectDiffToReach(deep, rooted([chain([...ids, 'end'])]), {
      replaceSubtreeWhen: {subtreeChangeRatioGte: 0.5}
    })
  })
})

describe('100,000 siblings', () => {
  const ids = names(100_000, 'n')
  const leaves = ids.map((id) => node(id))
  const wide = rooted(leaves)

  test('arrive in one node of a patch', () => {
    const tree = patched(rooted([]), insert('root', node('list', {}, leaves)))
    expect(whole(tree).children[0].children.length).toBe(100_000)
    expect(tree.index.positionById.get('n99999')).toBe(99_999)
  })

  test('are reordered by a diff, with one move for one node', () => {
    const patch = diffTrees(wide, rooted([...leaves.slice(1), leaves[0]]))
    expect(patch.ops.map(({opId}) => opId)).toEqual(['move:n0'])
    expect(applyPatch(wide, patch).tree.nodes.get('root').childIds.slice(-2)).toEqual(['n99999', 'n0'])
  })
})

test('every snapshot in a chain of 500 patches keeps its own contents', () => {
  const ids = names(500, 'n')
  const trees = [rooted(ids.map((id) => node(id)))]
  for (const id of ids) trees.push(patched(trees.at(-1), set(id, '/done', true)))
  const doneIn = (tree) => [...tree.nodes.values()].filter(({attrs}) => attrs.done).length
  expect([0, 1, 250, 500].map((index) => doneIn(trees[index]))).toEqual([0, 1, 250, 500])
})

test('values work to 1,000 levels, and are refused beyond', () => {
  const nested = (depth, leaf) => names(depth, '').reduce((inner) => ({k: inner}), leaf)
  const holding = (value) => createDocument({root: node('root', value)})
  expectDiffToReach(holding(nested(1000, 1)), holding(nested(1000, 2)))
  const deepest = names(199, 'n').reduce((child, id) => node(id, {}, [child]), node('last', nested(1000, 1)))
  expectDiffToReach(rooted([]), rooted([deepest]))
  expect(thrown(() => holding(nested(1001, 1))).code).toBe('MALFORMED_TREE')
  for (const op of [set('root', '/k', nested(1000, 1)), set('root', '/k'.repeat(100_000), 1)]) {
    expect(thrown(() => patched(rooted([]), op)).code).toBe('MALFORMED_PATCH')
  }
})
