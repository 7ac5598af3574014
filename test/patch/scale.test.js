// Recursion would overflow here, and quadratic work would run far past the timeout.
import {
  applyPatch,
  createDocument,
  createEditor,
  createResolutionSession,
  diffTrees
} from 'remark-quilt/patch'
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
const patchOfAll = (ops) => ({...patchOf(), ops: ops.map((op, index) => ({opId: `o${index}`, ...op}))})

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

  test('are reversed by a diff, with a move for all but one', () => {
    const patch = diffTrees(wide, rooted(leaves.toReversed()))
    expect(patch.ops.length).toBe(99_999)
    expect(applyPatch(wide, patch).tree.nodes.get('root').childIds.join()).toBe(ids.toReversed().join())
  })

  test('take an insert beside each, with position guards', () => {
    const guards = (id) => [{kind: 'positionBefore', nodeId: `new-${id}`, beforeId: id}]
    const ops = ids.flatMap((id) => [insert('root', node(`new-${id}`), {beforeId: id}), hide(id, guards(id))])
    const {materialized} = applyPatch(wide, patchOfAll(ops), {includeHidden: false})
    expect(materialized.children.map(({id}) => id).join()).toBe(ids.map((id) => `new-${id}`).join())
  })

  test('take many builder calls and decisions', () => {
    const editor = createEditor(wide, {patchId: 'p'})
    for (const id of ids.slice(0, 20_000)) editor.moveNode(id, 'root')
    const session = createResolutionSession(wide, rooted([]), editor.build())
    expect(session.conflicts.length).toBe(20_000)
    expect(session.takeBaseAll().build().resolvedPatch.ops).toEqual([])
  })
})

test('a node takes 50,000 edits to its attributes', () => {
  const ops = names(50_000, '/k').map((path) => set('root', path, 1))
  expect(Object.keys(applyPatch(rooted([]), patchOfAll(ops)).materialized.attrs).length).toBe(50_000)
})

test('every snapshot in a chain of 5,000 patches keeps its own contents', () => {
  const ids = names(5000, 'n')
  const trees = [rooted(ids.map((id) => node(id)))]
  for (const id of ids) trees.push(patched(trees.at(-1), set(id, '/done', true)))
  const doneIn = (tree) => [...tree.nodes.values()].filter(({attrs}) => attrs.done).length
  expect([0, 1, 2500, 5000].map((index) => doneIn(trees[index]))).toEqual([0, 1, 2500, 5000])
})

test('values work to 1,000 levels, and are refused beyond', () => {
  const nested = (depth, leaf) => names(depth, '').reduce((inner) => ({k: inner}), leaf)
  const holding = (value) => createDocument({root: node('root', value)})
  expectDiffToReach(holding(nested(1000, 1)), holding(nested(1000, 2)))
  expectDiffToReach(rooted([]), rooted([chain(names(200, 'n'), nested(1000, 1))]))
  expect(thrown(() => holding(nested(1001, 1))).code).toBe('MALFORMED_TREE')
  for (const op of [set('root', '/k', nested(1000, 1)), set('root', '/k'.repeat(100_000), 1)]) {
    expect(thrown(() => patched(rooted([]), op)).code).toBe('MALFORMED_PATCH')
  }
})
