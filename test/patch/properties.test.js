import assert from 'node:assert/strict'
import fc from 'fast-check'
import {
  applyPatch,
  createDocument,
  createEditor,
  createResolutionSession,
  diffTrees,
  rebasePatch,
  TreePatchError,
  validatePatch
} from 'remark-quilt/patch'
import {test} from 'vitest'
import {edited, edits, key, ops, patchedTree, previewed, root, runs, value} from './arbitraries.js'
import {doc, hide, node, patchOf, viaJson, visible, whole} from './trees.js'

const holds = (name, ...parts) =>
  test(name, () => fc.assert(fc.property(...parts), runs), 120_000 + runs.numRuns * 20)

function applyDiff(base, target, options) {
  const result = applyPatch(base, viaJson(diffTrees(base, target, options)))
  assert.deepEqual(result.conflicts, undefined)
  return result.tree
}

const thresholds = fc.option(
  fc.constantFrom({changedAttrCountGte: 2}, {changedChildCountGte: 2}, {subtreeChangeRatioGte: 0.5}),
  {nil: undefined, freq: 2}
)

holds('a diff shows the target after any mix of edits', root, edits, thresholds, (before, steps, limits) => {
  const after = edited(before, steps)
  assert.deepEqual(visible(applyDiff(doc(before), doc(after), {replaceSubtreeWhen: limits})), viaJson(after))
})

holds(
  'a diff shows an unrelated target, with hidden and owned nodes',
  patchedTree,
  patchedTree,
  (base, target) => {
    assert.deepEqual(visible(applyDiff(base, target)), visible(target))
  }
)

holds('a diff between snapshots that share nodes works both ways', patchedTree, ops, (base, list) => {
  const target = previewed(base, list)
  assert.deepEqual(visible(applyDiff(base, target)), visible(target))
  assert.deepEqual(visible(applyDiff(target, base)), visible(base))
})

holds('hashes and indexes after patching are those of a fresh document', patchedTree, ops, (base, list) => {
  // Guards that read hashes between the edits would leave stale ones behind, if any could.
  const reads = {kind: 'showNode', nodeId: 'root', guards: [{kind: 'subtreeHash', nodeId: 'root', hash: ''}]}
  const tree = previewed(
    base,
    list.flatMap((op) => [reads, op])
  )
  const strip = ({id, type, attrs, children}) => ({id, type, attrs, children: children.map(strip)})
  const fresh = createDocument({root: strip(whole(tree))})
  const facts = ({nodes, index, cache}) => [
    nodes.size,
    [nodes, ...Object.values(index), ...Object.values(cache)].map((map) => [...map])
  ]
  assert.deepEqual(facts(tree), facts(fresh))
})

holds('inputs are never changed', root, root, ops, fc.boolean(), (first, second, list, share) => {
  const patch = patchOf(...list)
  const text = JSON.stringify([first, second, patch])
  const [base, other] = [first, second].map((top) =>
    doc(top, {ownership: share ? 'assumeImmutable' : 'clone'})
  )
  const {preview, rebasedPatch = patchOf()} = rebasePatch(other, base, patch)
  diffTrees(preview, other)
  createResolutionSession(base, other, rebasedPatch).keepLocalAll().takeBaseAll().build()
  assert.equal(JSON.stringify([first, second, patch]), text)
  assert.equal(JSON.stringify([whole(base), whole(other), patch]), text)
  assert.deepEqual(Object.keys(Object.prototype), [])
})

holds('a refused atomic patch leaves nothing behind', patchedTree, ops, (base, list) => {
  const state = () => JSON.stringify([whole(base), base.nodes.size, [...base.cache.subtreeHashById]])
  const before = state()
  const {rebasedPatch = patchOf()} = rebasePatch(base, base, patchOf(...list))
  const result = applyPatch(base, {
    ...rebasedPatch,
    ops: [...rebasedPatch.ops, {opId: 'last', ...hide('root')}]
  })
  assert.deepEqual(Object.keys(result).sort(), ['conflicts', 'revision', 'status'])
  assert.deepEqual(
    result.conflicts.map(({opId}) => opId),
    ['last']
  )
  assert.equal(state(), before)
  assert.deepEqual(whole(applyPatch(base, rebasedPatch).tree), whole(previewed(base, list)))
})

const fields = fc.uniqueArray(fc.tuple(fc.constantFrom('root', 'kid'), key), {
  minLength: 2,
  maxLength: 2,
  selector: (field) => JSON.stringify(field)
})

function treeWith(...settings) {
  const attrsOf = (id) =>
    Object.fromEntries(settings.filter(([[owner]]) => owner === id).map(([[, name], item]) => [name, item]))
  return doc(node('root', attrsOf('root'), [node('kid', attrsOf('kid'))]))
}

holds(
  'edits to different fields never conflict',
  fields,
  value,
  value,
  value,
  value,
  ([one, two], a, b, newA, newB) => {
    const base = treeWith([one, a], [two, b])
    const mine = diffTrees(base, treeWith([one, newA], [two, b]))
    const theirs = createEditor(base, {patchId: 'p'})
      .node(two[0], 'Item')
      .set([two[1]], newB, {expect: b})
      .build()
    for (const [first, second] of [
      [mine, theirs],
      [theirs, mine]
    ]) {
      const {tree} = applyPatch(applyPatch(base, first).tree, second)
      assert.deepEqual(visible(tree), visible(treeWith([one, newA], [two, newB])))
    }
  }
)

const canonical = (item) => createDocument({root: node('x', item)}).revision
const threeValues = fc.uniqueArray(value, {minLength: 3, maxLength: 3, selector: canonical})

holds(
  'different edits to one guarded field always conflict',
  fields,
  threeValues,
  ([field], [old, mine, theirs]) => {
    const base = treeWith([field, old])
    const changed = treeWith([field, theirs])
    const built = createEditor(base, {patchId: 'p'})
      .node(field[0], 'Item')
      .set([field[1]], mine, {expect: old})
    assert.equal(validatePatch(changed, built.build()).status, 'conflict')
    // A diff goes into objects, whose keys are then the fields.
    if (old === null || Array.isArray(old) || typeof old !== 'object') {
      assert.equal(validatePatch(changed, diffTrees(base, treeWith([field, mine]))).status, 'conflict')
    }
  }
)

const order = fc.shuffledSubarray([...'abcdefghij'])

holds('a reorder uses the fewest moves', order, order, (before, after) => {
  const list = (ids) =>
    doc(
      node(
        'root',
        {},
        ids.map((id) => node(id))
      )
    )
  // The longest common subsequence, by the textbook table.
  let row = new Array(after.length + 1).fill(0)
  for (const id of before) {
    const next = [0]
    for (const [index, other] of after.entries()) {
      next.push(id === other ? row[index] + 1 : Math.max(row[index + 1], next[index]))
    }
    row = next
  }
  const moves = diffTrees(list(before), list(after)).ops.filter(({kind}) => kind === 'moveNode')
  assert.equal(moves.length, after.filter((id) => before.includes(id)).length - row.at(-1))
})

holds(
  'a resolved patch shows what the preview shows',
  patchedTree,
  patchedTree,
  ops,
  (oldBase, newBase, list) => {
    const patch = diffTrees(oldBase, previewed(oldBase, list))
    const session = createResolutionSession(oldBase, newBase, patch).keepLocalAll()
    while (session.conflicts.length > 0) session.takeBaseAll()
    const {resolvedPatch, preview} = session.build()
    assert.deepEqual(visible(applyPatch(newBase, viaJson(resolvedPatch)).tree), visible(preview))
  }
)

const junk = fc.oneof(value, fc.constantFrom(undefined, Number.NaN, '~', 'toString', {$codec: 'x', value: 1}))

holds(
  'a damaged patch applies or gets a coded error',
  root,
  root,
  fc.nat(),
  junk,
  (first, second, pick, item) => {
    const base = doc(first)
    const patch = viaJson(diffTrees(base, doc(second)))
    const slotsOf = (owner) =>
      Object.entries(owner).flatMap(([name, member]) => [
        [owner, name],
        ...(member instanceof Object ? slotsOf(member) : [])
      ])
    const slots = slotsOf(patch)
    const [owner, name] = slots[pick % slots.length]
    Object.defineProperty(owner, name, {value: item})
    try {
      applyPatch(base, patch, {mode: 'preview'}).tree.revision
    } catch (error) {
      assert.ok(error instanceof TreePatchError, error)
      if (owner !== patch) assert.equal(typeof error.details.opIndex, 'number')
    }
  }
)
