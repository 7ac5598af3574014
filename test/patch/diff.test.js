import {applyPatch, diffTrees} from 'remark-quilt/patch'
import {expect, test} from 'vitest'
import {doc, hide, insert, move, node, pageRoot, patched, set, show, thrown, unset, visible} from './trees.js'

const page = doc(pageRoot())

function changed(edit) {
  const root = pageRoot()
  const [top, list, foot] = root.children
  edit({root, top, list, foot})
  return doc(root)
}

function opIds(target, options, base = page) {
  const patch = diffTrees(base, target, options)
  expect(visible(applyPatch(base, patch).tree)).toEqual(visible(target))
  return patch.ops.map(({opId}) => opId).join(' ')
}

const wrapped = changed(({list}) => list.children.splice(0, 1, node('box', {}, [list.children[0]])))

test('the id depends on the contents alone, and the revision is the base’s', () => {
  const [one, again, other] = ['x', 'x', 'y'].map((title) => diffTrees(page, doc(pageRoot(title))))
  expect(one).toEqual(again)
  expect(one).toMatchObject({baseRevision: 'r1', patchId: expect.stringMatching(/^diff:[\da-f]{32}$/)})
  expect(other.patchId).not.toBe(one.patchId)
  expect(diffTrees(page, doc(pageRoot())).ops).toEqual([])
})

test('fields are in code-unit order, each with the guard for its old value', () => {
  const target = patched(
    page,
    set('top', '/Z', 1),
    set('top', '/tags/0', 'z'),
    unset('top', '/image/url'),
    set('b', '', [])
  )
  expect(diffTrees(page, target).ops.map(({opId, guards}) => [opId, guards?.[0].kind])).toEqual([
    ['set:b:', 'subtreeHash'],
    ['set:top:/Z', undefined],
    ['remove-attr:top:/image/url', 'attrEquals'],
    ['set:top:/tags', 'attrHash']
  ])
})

test('operations come by kind', () => {
  const base = patched(page, insert('root', node('own')), hide('b'))
  const target = changed(({root, top, list, foot}) => {
    root.children = [node('new'), list, top]
    top.type = 'Other'
    top.children = [foot]
    list.children.shift()
    list.attrs = {n: 1}
  })
  expect(opIds(target, {}, base)).toBe(
    'insert:new move:list move:foot set:list:/n replace:top insert:foot show:b hide:a remove-node:own'
  )
})

test('an insert waits for the move of its anchor, and a moved node keeps its edits', () => {
  const target = patched(page, move('foot', 'list'), insert('list', node('n')), set('foot', '/x', 1))
  expect(opIds(target)).toBe('move:foot insert:n set:foot:/x')
})

test('only the topmost missing node is hidden, after its survivors move out', () => {
  const target = changed(({root, list}) => root.children.splice(1, 1, list.children[0]))
  expect(opIds(target)).toBe('move:a hide:list')
  expect(thrown(() => diffTrees(page, target, {hideMissingSourceNodes: false}))).toMatchObject({
    code: 'UNSUPPORTED_TRANSFORM',
    details: {nodeId: 'list'}
  })
})

test('hidden flags are carried over', () => {
  const base = patched(page, hide('a'))
  expect(opIds(patched(base, show('a'), hide('b')), {}, base)).toBe('show:a hide:b')
})

test('a source-backed node under a new one replaces their ancestor, or is an error', () => {
  expect(opIds(wrapped)).toBe('replace:list insert:a insert:b')
  expect(thrown(() => diffTrees(page, wrapped, {unsupportedTransformPolicy: 'error'})).code).toBe(
    'UNSUPPORTED_TRANSFORM'
  )
})

test('a node that is created anew is guarded against edits to the original', () => {
  const target = changed(({root, list}) =>
    Object.assign(list, {type: 'Grid', children: [root.children.pop()]})
  )
  const {conflicts} = applyPatch(patched(page, set('foot', '/x', 1)), diffTrees(page, target))
  expect(conflicts).toMatchObject([{opId: 'replace:list', kind: 'GuardFailed'}])
})

test('thresholds replace the topmost node that reaches one', () => {
  const edited = patched(page, set('top', '/title', 'x'), set('top', '/image/url', 'y'))
  const swapped = patched(page, move('a', 'list'))
  const when = (target, replaceSubtreeWhen) => opIds(target, {replaceSubtreeWhen})
  expect(when(edited, {changedAttrCountGte: 2})).toBe('replace:top')
  expect(when(edited, {changedAttrCountGte: 3, subtreeChangeRatioGte: 0.01})).toBe(
    'set:top:/image/url set:top:/title'
  )
  expect(when(patched(edited, move('top', 'root')), {changedAttrCountGte: 2})).not.toContain('replace')
  expect(when(swapped, {changedChildCountGte: 2})).toBe('replace:list insert:b insert:a')
  expect(when(swapped, {changedChildCountGte: 3, subtreeChangeRatioGte: 0.7})).toBe('move:b')
  expect(when(swapped, {subtreeChangeRatioGte: 0.6})).toMatch(/^replace:list /)
  expect(when(swapped, {subtreeChangeRatioGte: 0.3})).toMatch(/^replace:root /)
})

test('the `schema` option keeps a path whole, in a patch that fits a base without that schema', () => {
  const schema = {types: {Banner: {atomicPaths: [['image']]}}}
  expect(opIds(patched(page, set('top', '/image/url', 'y')), {schema})).toBe('set:top:/image')
})

test('the roots must have one id', () => {
  expect(thrown(() => diffTrees(page, doc(node('other')))).code).toBe('UNSUPPORTED_TRANSFORM')
})
