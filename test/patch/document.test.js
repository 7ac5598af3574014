import * as api from 'remark-quilt/patch'
import {describe, expect, test} from 'vitest'
import {doc, hide, node, pageRoot, patched, patchOf, set, show, thrown} from './trees.js'

const {applyPatch, createDocument, pathToPointer, pointerToPath, TreePatchError} = api

test('the exports', () => {
  expect(Object.keys(api).sort()).toEqual(
    `AmbiguousPositionError DuplicateIdError EditorNodeMissingError EditorNodeTypeMismatchError
    InvalidPointerError InvalidResolutionInputError InvalidRootError InvalidSchemaError MalformedPatchError
    MalformedTreeError MissingCodecError MissingPatchIdError TreePatchError UnsupportedPatchOperationError
    UnsupportedRuntimeValueError UnsupportedTransformError applyPatch createDocument createEditor
    createResolutionSession decodePersistedValue defaultJsonValueAdapter diffTrees encodePersistedValue
    materialize patchBuilder pathToPointer pointerToPath rebasePatch validatePatch`.split(/\s+/)
  )
})

test('each error class is named for its code', () => {
  for (const [name, Class] of Object.entries(api).filter(
    ([, {prototype}]) => prototype instanceof TreePatchError
  )) {
    const error = new Class('message', {nodeId: 'a'})
    expect([error.name, error.details]).toEqual([name, {nodeId: 'a'}])
    expect(`${error.code.replaceAll('_', '')}ERROR`).toBe(name.toUpperCase())
  }
})

describe('createDocument', () => {
  test('indexes the nodes in document order', () => {
    const tree = createDocument({root: pageRoot(), metadata: {locale: 'en'}})
    const {parentById, positionById, depthById} = tree.index
    expect([tree.rootId, tree.metadata, tree.nodes.size, depthById.size]).toEqual([
      'root',
      {locale: 'en'},
      6,
      6
    ])
    expect([...tree.nodes.keys()]).toEqual(['root', 'top', 'list', 'a', 'b', 'foot'])
    expect(tree.nodes.get('list')).toEqual({id: 'list', type: 'List', attrs: {}, childIds: ['a', 'b']})
    expect([...parentById.values()]).toEqual([null, 'root', 'root', 'list', 'list', 'root'])
    expect([...positionById.values()]).toEqual([0, 0, 1, 0, 1, 2])
    const depths = []
    depthById.forEach((depth, id) => void depths.push(id + depth))
    expect(depths).toEqual(['root0', 'top1', 'list1', 'a2', 'b2', 'foot1'])
    expect([tree.nodes.has('toString'), tree.nodes.get('toString')]).toEqual([false, undefined])
    expect(patched(tree, hide('a')).metadata).toEqual({locale: 'en'})
  })

  test('gives a frozen copy, and patching keeps it frozen', () => {
    const root = pageRoot()
    const tree = patched(doc(root), set('top', '/seo/og', {n: 1}))
    root.children[0].attrs.image.url = 'changed'
    const top = tree.nodes.get('top')
    expect(top.attrs.image.url).toBe('a.png')
    const {attrs} = top
    const parts = [
      tree,
      tree.index,
      tree.nodes,
      top,
      top.childIds,
      attrs,
      attrs.tags,
      attrs.seo,
      attrs.seo.og
    ]
    expect(parts.filter((part) => !Object.isFrozen(part))).toEqual([])
  })

  test('shares `attrs` with `assumeImmutable`, and does not freeze them', () => {
    const root = pageRoot()
    const {attrs} = doc(root, {ownership: 'assumeImmutable'}).nodes.get('top')
    expect(attrs).toBe(root.children[0].attrs)
    expect(Object.isFrozen(attrs)).toBe(false)
    expect(() => doc(root, {ownership: 'borrow'})).toThrow('expected `clone` or `assumeImmutable`')
  })

  const loop = node('loop')
  loop.children.push(node('inner', {}, [loop]))
  const circular = {}
  circular.self = circular
  const twice = node('twice')

  test.each([
    ['no document', undefined, 'INVALID_ROOT'],
    ['an array as the root', {root: []}, 'INVALID_ROOT'],
    ['no attrs', {root: {id: 'r', type: 'T', children: []}}, 'MALFORMED_TREE'],
    ['an extra key', {root: {...node('r'), state: {}}}, 'MALFORMED_TREE'],
    ['a numeric id', {root: node(1)}, 'MALFORMED_TREE'],
    ['a null child', {root: node('r', {}, [null])}, 'MALFORMED_TREE'],
    ['a cycle', {root: loop}, 'MALFORMED_TREE'],
    ['circular attrs', {root: node('r', circular)}, 'MALFORMED_TREE'],
    ['a numeric revision', {root: node('r'), revision: 1}, 'MALFORMED_TREE'],
    ['one node in two places', {root: node('r', {}, [twice, twice])}, 'DUPLICATE_ID'],
    ["an ancestor's id", {root: node('r', {}, [node('r')])}, 'DUPLICATE_ID'],
    ['a date', {root: node('r', {at: new Date(0)})}, 'UNSUPPORTED_RUNTIME_VALUE'],
    ['undefined', {root: node('r', {at: undefined})}, 'UNSUPPORTED_RUNTIME_VALUE'],
    ['NaN', {root: node('r', [Number.NaN])}, 'UNSUPPORTED_RUNTIME_VALUE']
  ])('refuses %s', (_, document, code) => {
    for (const ownership of ['clone', 'assumeImmutable']) {
      expect(thrown(() => createDocument(document, {ownership})).code).toBe(code)
    }
  })

  test('is the only source of trees', () => {
    expect(thrown(() => applyPatch({root: pageRoot()}, patchOf())).code).toBe('MALFORMED_TREE')
  })
})

describe('snapshots', () => {
  test('share what a patch did not touch', () => {
    const tree = doc(pageRoot())
    const next = patched(tree, set('top', '/title', 'x'))
    expect(next.nodes.get('list')).toBe(tree.nodes.get('list'))
    expect(next.nodes.get('top').attrs.image).toBe(tree.nodes.get('top').attrs.image)
  })

  test('hash and materialize only when read, and rehash only what changed', () => {
    const calls = []
    const note = (name) => (value) => calls.push(name) && value
    const adapter = {equals: Object.is, hash: note('hash'), clone: note('clone')}
    const schema = {types: {Item: {adapters: {'/at': adapter}}}}
    const tree = createDocument({root: node('r', {}, [node('a', {at: new Date(0)}), node('b')])}, {schema})
    const result = applyPatch(tree, {...patchOf(set('b', '/x', 1)), baseRevision: 'r0'})
    expect(calls).toEqual(['clone'])
    expect(result.tree.revision).not.toBe(tree.revision)
    expect(result.materialized).toBe(result.materialized)
    expect(calls).toEqual(['clone', 'hash', 'clone'])
  })

  test('change their revision when a node is hidden, but not their hashes', () => {
    const tree = createDocument({root: pageRoot()})
    const [withoutA, withoutB] = ['a', 'b'].map((id) => patched(tree, hide(id)))
    expect(new Set([tree.revision, withoutA.revision, withoutB.revision]).size).toBe(3)
    expect(patched(withoutA, hide('b')).revision).toBe(patched(withoutB, hide('a')).revision)
    expect(withoutA.cache.subtreeHashById.get('root')).toBe(tree.revision)
    expect(patched(withoutA, show('a')).revision).toBe(tree.revision)
  })
})

test('pointers', () => {
  expect(pathToPointer(['a/b', '~1', 0, ''])).toBe('/a~1b/~01/0/')
  expect(pointerToPath('/a~1b/~01/0/01/-1/')).toEqual(['a/b', '~1', 0, '01', '-1', ''])
  expect(pointerToPath('/90071992547409930')).toEqual(['90071992547409930'])
  expect([pathToPointer([]), pointerToPath('')]).toEqual(['', []])
  for (const pointer of ['a', '/~', '/~2', 1])
    expect(thrown(() => pointerToPath(pointer)).code).toBe('INVALID_POINTER')
  for (const path of ['a', [-1], [1.5], [null]])
    expect(thrown(() => pathToPointer(path)).code).toBe('INVALID_POINTER')
})
