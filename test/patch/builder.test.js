import {applyPatch, createEditor, patchBuilder} from 'remark-quilt/patch'
import {expect, test} from 'vitest'
import {doc, node, pageRoot, thrown} from './trees.js'

const page = doc(pageRoot())
const outline = (builder) =>
  builder
    .patchId('p')
    .build()
    .ops.map(({opId, guards = []}) =>
      [opId, ...guards.map(({kind, nodeId}) => `${kind}(${nodeId})`)].join(' ')
    )

function editAll(builder) {
  builder
    .node('top', 'Banner')
    .set(['title'], 'x', {expect: 'Hello'})
    .set(['title'], 'y')
    .remove(['image'], {expect: {url: 'a.png'}})
    .hide()
    .show()
  builder.node('list', 'List').insert(node('n'), {afterId: 'a'}).node('n', 'Item').move('root').removeNode()
  builder
    .node('a', 'Item')
    .replace(node('a'))
    .hideNode('b')
    .showNode('b')
    .moveNode('b', 'root', {beforeId: 'top'})
  return outline(builder.insertNode('root', node('m')).replaceSubtree('m', node('m')).removeNode('m'))
}

test('with a source, guards come from the tree', () => {
  expect(editAll(createEditor(page))).toEqual([
    'set:top:/title attrEquals(top)',
    'set:top:/title:2',
    'remove-attr:top:/image attrHash(top)',
    'hide:top nodeExists(top) nodeTypeIs(top)',
    'show:top nodeExists(top) nodeTypeIs(top)',
    'insert:n nodeExists(list) nodeExists(a) parentIs(a)',
    'move:n nodeExists(n) nodeExists(root) nodeTypeIs(n) parentIs(n)',
    'remove-node:n nodeExists(n) nodeTypeIs(n) parentIs(n)',
    'replace:a subtreeHash(a)',
    'hide:b nodeExists(b) nodeTypeIs(b)',
    'show:b nodeExists(b) nodeTypeIs(b)',
    'move:b nodeExists(b) nodeExists(root) nodeExists(top) parentIs(top) nodeTypeIs(b) parentIs(b)',
    'insert:m nodeExists(root)',
    'replace:m subtreeHash(m)',
    'remove-node:m nodeExists(m) nodeTypeIs(m) parentIs(m)'
  ])
})

test('without a source, guards hold what the calls said', () => {
  const builder = patchBuilder()
  expect(editAll(builder)).toEqual(
    expect.arrayContaining([
      'remove-attr:top:/image attrEquals(top)',
      'hide:top nodeExists(top) nodeTypeIs(top)',
      'replace:a nodeExists(a) nodeTypeIs(a)',
      'hide:b nodeExists(b)',
      'remove-node:m nodeExists(m)'
    ])
  )
  expect(applyPatch(page, builder.build()).status).toBe('applied')
})

test('the header comes from the options, the calls and the source', () => {
  const header = {patchId: 'p', baseRevision: 'r9', metadata: {locale: 'fr'}}
  const patch = {format: 'tree-patch/v1', ...header, ops: []}
  expect(createEditor(page, header).build()).toStrictEqual(patch)
  expect(patchBuilder().patchId('p').baseRevision('r9').metadata({locale: 'fr'}).build()).toStrictEqual(patch)
  expect(patchBuilder({source: page, patchId: 'p'}).build().baseRevision).toBe('r1')
  expect(createEditor(page, header).baseRevision(undefined).build()).not.toHaveProperty('baseRevision')
})

test('op ids stay unique when a node id looks like a repeat', () => {
  const {ops} = patchBuilder({patchId: 'p'})
    .hideNode('a')
    .hideNode('a:2')
    .hideNode('a')
    .hideNode('a:3')
    .build()
  expect(ops.map(({opId}) => opId)).toEqual(['hide:a', 'hide:a:2', 'hide:a:3', 'hide:a:3:2'])
})

test('values are copied, and a built patch does not grow', () => {
  const value = {n: 1}
  const handle = patchBuilder({patchId: 'p'}).node('a', 'Item').set(['v'], value)
  value.n = 2
  const patch = handle.build()
  handle.hide()
  expect(patch.ops.map((op) => op.value)).toEqual([{n: 1}])
})

test.each([
  [(editor) => editor.build(), 'MISSING_PATCH_ID'],
  [(editor) => editor.node('zz', 'Item'), 'EDITOR_NODE_MISSING'],
  [(editor) => editor.node('a', 'List'), 'EDITOR_NODE_TYPE_MISMATCH'],
  [(editor) => editor.removeNode('a'), 'MALFORMED_PATCH'],
  [(editor) => editor.replaceSubtree('zz', node('zz')), 'MALFORMED_PATCH'],
  [(editor) => editor.insertNode('root', null), 'MALFORMED_PATCH'],
  [(editor) => editor.node('top', 'Banner').set(['image'], {}, {expect: {url: 'b.png'}}), 'MALFORMED_PATCH'],
  [(editor) => editor.node('top', 'Banner').set(['at'], new Date(0)), 'MISSING_CODEC'],
  [(editor) => editor.node('top', 'Banner').set('title', 1), 'INVALID_POINTER'],
  [(editor) => editor.moveNode('a', 'root', {}), 'AMBIGUOUS_POSITION']
])('%s throws %s and records nothing', (call, code) => {
  const editor = createEditor(page)
  expect(thrown(() => call(editor)).code).toBe(code)
  expect(outline(editor)).toEqual([])
})
