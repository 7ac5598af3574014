import {applyPatch, materialize, validatePatch} from 'remark-quilt/patch'
import {describe, expect, test} from 'vitest'
import {
  doc,
  hide,
  insert,
  move,
  node,
  pageRoot,
  patched,
  patchOf,
  remove,
  replace,
  set,
  show,
  thrown,
  unset,
  whole
} from './trees.js'

const page = doc(pageRoot())
const withOwned = patched(page, insert('list', node('own', {}, [node('kid')])))
const childrenOf = (tree, id) => tree.nodes.get(id).childIds.join(' ')

function conflictOf(op) {
  const {kind, nodeId, path} = validatePatch(withOwned, patchOf(op)).conflicts?.[0] ?? {}
  return [kind, nodeId, path].filter((part) => part !== undefined).join(' ')
}

describe('operations', () => {
  test('set and remove attributes', () => {
    const ops = [
      set('top', '/seo/0/n', 1),
      set('top', '/tags/1', 'z'),
      unset('top', '/tags/0'),
      unset('top', '/image/url'),
      set('a', '', 7)
    ]
    const {nodes} = patched(page, ...ops)
    expect(nodes.get('top').attrs).toEqual({title: 'Hello', image: {}, tags: ['z'], seo: {0: {n: 1}}})
    expect(nodes.get('a').attrs).toBe(7)
  })

  test.each([
    [undefined, 'a b n', 'a b top'],
    [{atEnd: true}, 'a b n', 'a b top'],
    [{atStart: true}, 'n a b', 'top a b'],
    [{beforeId: 'b'}, 'a n b', 'a top b'],
    [{afterId: 'a'}, 'a n b', 'a top b']
  ])('insert and move at %j', (position, inserted, moved) => {
    expect(childrenOf(patched(page, hide('a'), insert('list', node('n'), position)), 'list')).toBe(inserted)
    expect(childrenOf(patched(page, move('top', 'list', position)), 'list')).toBe(moved)
  })

  test('a replaced node keeps its place and flags, and its new descendants are owned and visible', () => {
    const tree = patched(
      withOwned,
      hide('list'),
      hide('kid'),
      replace(node('list', {}, [node('kid')], 'Grid'))
    )
    expect(whole(tree).children[1]).toEqual({
      ...node('list', {}, [{...node('kid'), state: {hidden: true, patchOwned: true}}], 'Grid'),
      state: {hidden: true, explicitlyHidden: true}
    })
    expect(tree.nodes.size).toBe(5)
  })

  test('a removed node frees its ids and flags', () => {
    const tree = patched(withOwned, hide('kid'), remove('own'), insert('foot', node('kid')))
    expect(whole(tree).children[2].children).toEqual([{...node('kid'), state: {patchOwned: true}}])
  })

  test('`__proto__` and `constructor` are ordinary keys and ids', () => {
    const tree = patched(
      page,
      insert('root', node('__proto__', {}, [node('constructor')], 'constructor')),
      set('__proto__', '/__proto__/x', 1),
      set('constructor', '/constructor/prototype/x', 1)
    )
    expect(JSON.stringify(tree.nodes.get('__proto__').attrs)).toBe('{"__proto__":{"x":1}}')
    expect(JSON.stringify(tree.nodes.get('constructor').attrs)).toBe('{"constructor":{"prototype":{"x":1}}}')
    expect({}.x).toBeUndefined()
  })
})

// Every operation here also has a failing guard, which shows where guards come in the order of checks.
test.each([
  [set('zz', '/x', 1), 'NodeMissing zz'],
  [set('top', '/title/x', 1), 'GuardFailed guard'],
  [unset('top', '/nope'), 'GuardFailed guard'],
  [hide('root'), 'IllegalOperation root'],
  [show('root'), 'GuardFailed guard'],
  [insert('zz', node('a'), {afterId: 'yy'}), 'NodeMissing zz'],
  [insert('list', node('a'), {afterId: 'top'}), 'AnchorMissing list'],
  [insert('list', node('n', {}, [node('m', {}, [node('b')]), node('a')])), 'NodeAlreadyExists b'],
  [move('root', 'zz'), 'IllegalOperation root'],
  [move('a', 'zz', {afterId: 'a'}), 'NodeMissing zz'],
  [move('a', 'root', {afterId: 'a'}), 'IllegalOperation a'],
  [move('a', 'a'), 'IllegalOperation a'],
  [move('own', 'kid', {afterId: 'zz'}), 'IllegalOperation own'],
  [move('a', 'own', {afterId: 'zz'}), 'IllegalOperation a'],
  [move('a', 'root', {afterId: 'b'}), 'AnchorMissing root'],
  [replace(node('list', {}, [node('kid'), node('foot'), node('a')])), 'NodeAlreadyExists foot'],
  [replace(node('list', {}, [node('a'), node('foot')])), 'IllegalOperation a'],
  [remove('root'), 'IllegalOperation root'],
  [remove('a'), 'IllegalOperation a'],
  [remove('own'), 'GuardFailed guard']
])('the first failure of %j is %s', (op, expected) => {
  expect(conflictOf({...op, guards: [{kind: 'nodeExists', nodeId: 'guard'}]})).toBe(expected)
})

test.each([
  set('top', '/title/x', 1),
  set('top', '/tags/2', 1),
  set('top', '/tags/-', 1),
  set('top', '/tags/01', 1),
  set('top', '/tags/length', 1),
  unset('top', ''),
  unset('top', '/toString'),
  unset('top', '/__proto__')
])('$kind at $path is PathInvalid', (op) => {
  expect(conflictOf(op)).toBe(`PathInvalid top ${op.path}`)
})

test.each([
  ['nodeExists', 'a', {}, ''],
  ['nodeAbsent', 'zz', {}, ''],
  ['nodeAbsent', 'a', {}, 'GuardFailed a'],
  ['nodeTypeIs', 'a', {nodeType: 'Item'}, ''],
  ['nodeTypeIs', 'a', {nodeType: 'List'}, 'GuardFailed a'],
  ['attrEquals', 'top', {path: '', value: {tags: ['x', 'y'], image: {url: 'a.png'}, title: 'Hello'}}, ''],
  ['attrEquals', 'top', {path: '/tags', value: ['y', 'x']}, 'GuardFailed top /tags'],
  ['attrEquals', 'top', {path: '/nope', value: null}, 'PathInvalid top /nope'],
  ['attrEquals', 'zz', {path: '/x', value: null}, 'GuardFailed zz'],
  ['attrHash', 'top', {path: '/tags', hash: '0'}, 'GuardFailed top /tags'],
  ['attrHash', 'top', {path: '/constructor', hash: '0'}, 'PathInvalid top /constructor'],
  ['subtreeHash', 'top', {hash: page.cache.subtreeHashById.get('top')}, ''],
  ['subtreeHash', 'list', {hash: page.cache.subtreeHashById.get('list')}, 'GuardFailed list'],
  ['parentIs', 'root', {parentId: null}, ''],
  ['parentIs', 'a', {parentId: 'root'}, 'GuardFailed a'],
  ['positionAfter', 'b', {afterId: 'a'}, ''],
  ['positionAfter', 'own', {afterId: 'a'}, 'GuardFailed own'],
  ['positionAfter', 'root', {afterId: 'a'}, 'GuardFailed root'],
  ['positionBefore', 'a', {beforeId: 'b'}, ''],
  ['positionBefore', 'own', {beforeId: 'foot'}, 'GuardFailed own']
])('the guard %s on %s with %j gives "%s"', (kind, nodeId, fields, expected) => {
  expect(conflictOf(hide('foot', [{kind, nodeId, ...fields}]))).toBe(expected)
})

describe('results', () => {
  const mixed = patchOf(hide('zz'), hide('list'), hide('root'))

  test('atomic mode reports the first conflict, and preview mode skips them all', () => {
    expect(applyPatch(page, mixed).conflicts.map(({opId}) => opId)).toEqual(['o1'])
    const result = materialize(page, mixed, {mode: 'preview', includeHidden: false})
    expect([result.status, ...result.conflicts.map(({opId}) => opId)]).toEqual(['preview', 'o1', 'o3'])
    expect(result.materialized.children.map(({id}) => id)).toEqual(['top', 'foot'])
    expect(result.tree.nodes.has('list')).toBe(true)
    expect(validatePatch(page, mixed, {mode: 'preview'})).toMatchObject({
      status: 'conflict',
      conflicts: result.conflicts
    })
    expect(() => applyPatch(page, mixed, {mode: 'Preview'})).toThrow('expected `atomic` or `preview`')
  })

  test('a conflict keeps the value that it saw', () => {
    const guard = {kind: 'attrEquals', nodeId: 'top', path: '/image', value: {}}
    const patch = patchOf(set('top', '/image/url', 'b'), hide('a', [guard]), set('top', '/image/url', 'c'))
    expect(applyPatch(page, patch, {mode: 'preview'}).conflicts[0]).toMatchObject({
      expected: {},
      actual: {url: 'b'}
    })
  })

  test.each([
    ['r1', 'match'],
    ['r0', 'mismatch'],
    [undefined, 'unknown']
  ])('the base revision %s is a %s, and no conflict', (baseRevision, status) => {
    expect(validatePatch(page, {...patchOf(), baseRevision})).toEqual({
      status: 'valid',
      revision: {status, sourceRevision: 'r1', patchBaseRevision: baseRevision}
    })
  })
})

describe('malformed patches', () => {
  test.each([
    [{kind: 'toString'}, 'UNSUPPORTED_PATCH_OPERATION'],
    [hide('a', [{kind: 'attrAbsent', nodeId: 'a'}]), 'UNSUPPORTED_PATCH_OPERATION'],
    [hide('a', [{kind: 'parentIs', nodeId: 'a'}]), 'MALFORMED_PATCH'],
    [hide('a', {}), 'MALFORMED_PATCH'],
    [hide(1), 'MALFORMED_PATCH'],
    [set('a', '/x'), 'MALFORMED_PATCH'],
    [set('a', '/x', new Date(0)), 'MALFORMED_PATCH'],
    [set('a', '/~', 1), 'INVALID_POINTER'],
    [move('a', 'root', {}), 'AMBIGUOUS_POSITION'],
    [move('a', 'root', {index: 0}), 'AMBIGUOUS_POSITION'],
    [move('a', 'root', {atEnd: true, afterId: 'top'}), 'AMBIGUOUS_POSITION'],
    [move('a', 'root', {atStart: false}), 'MALFORMED_PATCH'],
    [insert('root', node('n', {}, [node('n')])), 'MALFORMED_PATCH'],
    [insert('root', {id: 'n', type: 'Item'}), 'MALFORMED_PATCH'],
    [{...replace(node('n')), nodeId: 'a'}, 'MALFORMED_PATCH']
  ])('%j is %s, found before any conflict', (op, code) => {
    const error = thrown(() => applyPatch(page, patchOf(hide('zz'), op)))
    expect(error).toMatchObject({code, details: {opId: 'o2', opIndex: 1}})
    expect(error.message).toMatch(/^Operation `o2`: /)
  })

  test.each([
    {format: 'tree-patch/v2'},
    {patchId: 1},
    {baseRevision: 1},
    {metadata: []},
    {ops: {}},
    {ops: [null]},
    patchOf(hide('a'), {...hide('b'), opId: 'o1'})
  ])('%j is MALFORMED_PATCH', (fields) => {
    expect(thrown(() => applyPatch(page, {...patchOf(), ...fields})).code).toBe('MALFORMED_PATCH')
  })

  test('unknown fields are no fault', () => {
    const op = {
      ...insert('root', {...node('n'), note: 1}),
      note: 1,
      guards: [{kind: 'nodeExists', nodeId: 'a', note: 1}]
    }
    expect(applyPatch(page, {...patchOf(op), note: 1}).status).toBe('applied')
  })
})
