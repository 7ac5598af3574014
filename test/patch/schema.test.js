import {
  applyPatch,
  createDocument,
  createEditor,
  decodePersistedValue,
  defaultJsonValueAdapter,
  diffTrees,
  encodePersistedValue,
  patchBuilder,
  validatePatch
} from 'remark-quilt/patch'
import {describe, expect, test} from 'vitest'
import {doc, hide, insert, node, patched, patchOf, set, thrown, viaJson, whole} from './trees.js'

const codec = {
  codecId: 'date',
  serialize: (date) => date.toISOString(),
  deserialize: (text) => new Date(text)
}
const equals = (left, right) => left.getTime() === right.getTime()
const adapter = {equals, codec}
const adapting = (adapters, atomicPaths) => ({schema: {types: {Item: {adapters, atomicPaths}}}})
const dated = adapting({'/when/at': adapter, '/all/0': adapter})
const [early, late] = [new Date(0), new Date(1000)]
const envelope = (date) => ({$codec: 'date', value: date.toISOString()})

describe('hashes', () => {
  /** The format's hash, written as plainly as it is defined. */
  function H(...parts) {
    const h = [1779033703, 3144134277, 1013904242, 2773480762]
    const m = [597399067, 2869860233, 951274213, 2716044179]
    for (const unit of parts
      .map((part) => `${part.length}:${part}|`)
      .join('')
      .split('')) {
      for (const i of [0, 1, 2, 3]) h[i] = h[(i + 1) % 4] ^ Math.imul(h[i] ^ unit.charCodeAt(0), m[i])
    }
    const f = [18, 22, 17, 19].map((shift, i) => Math.imul(h[(i + 2) % 4] ^ (h[i] >>> shift), m[i]))
    const a = f[0] ^ f[1] ^ f[2] ^ f[3]
    return [a, f[1] ^ a, f[2] ^ a, f[3] ^ a]
      .map((word) => (word >>> 0).toString(16).padStart(8, '0'))
      .join('')
  }
  const entry = (key) => H('entry', `"${key}"`, H('primitive', '1'))
  const long = '😀é"\n'.repeat(300)

  test('match the check value of the format', () => {
    expect(createDocument({root: node('r', {a: [1, 'x']}, [], 'T')}).revision).toBe(
      '22a088b307f52ee91683fd2c676c8f60'
    )
  })

  test('of a subtree list its children', () => {
    const own = (id) => H('node', id, 'Item', H('object'))
    const tree = createDocument({root: node('r', {}, [node('a'), node('b')])})
    expect(tree.revision).toBe(H('subtree', own('r'), H('subtree', own('a')), H('subtree', own('b'))))
    expect(tree.cache.nodeHashById.get('r')).toBe(own('r'))
  })

  test.each([
    ['long text', long, {}, H('primitive', JSON.stringify(long))],
    [
      'keys in code-unit order',
      {a: 1, B: 1, 9: 1, 10: 1},
      {},
      H('object', ...['10', '9', 'B', 'a'].map(entry))
    ],
    ['an atomic value', {b: [1], 9: 1, 10: 2}, adapting({}, [['v']]), H('json', '{"10":2,"9":1,"b":[1]}')],
    ['an adapter with a hash', early, adapting({'/v': {...adapter, hash: () => 'h'}}), H('adapter', 'h')],
    ['an adapter with a codec', early, adapting({'/v': adapter}), H('codec', 'date', JSON.stringify(early))],
    ['an adapter with neither', 'x', adapting({'/v': {equals: Object.is}}), H('json', '"x"')]
  ])('of %s', (_, v, options, hash) => {
    const guard = {kind: 'attrHash', nodeId: 'r', path: '/v', hash}
    expect(validatePatch(doc(node('r', {v}), options), patchOf(set('r', '/x', 1, [guard]))).status).toBe(
      'valid'
    )
  })

  test('see a date inside an atomic value', () => {
    const options = adapting({'/when/at': adapter}, [['when']])
    const [one, two] = [early, late].map((at) => createDocument({root: node('r', {when: {at}})}, options))
    expect(one.revision).not.toBe(two.revision)
  })

  test('need a hash or a codec for what is not JSON', () => {
    const tree = createDocument({root: node('r', {at: early})}, adapting({'/at': {equals}}))
    expect(thrown(() => tree.revision)).toMatchObject({
      code: 'UNSUPPORTED_RUNTIME_VALUE',
      details: {nodeId: 'r'}
    })
  })
})

describe('codecs', () => {
  const tree = doc(node('r', {when: {at: early}, all: [early]}, [node('a')]), dated)

  test('decode envelopes nested in values, guards and nodes', () => {
    const guard = {kind: 'attrEquals', nodeId: 'r', path: '/when', value: {at: envelope(early)}}
    const next = patched(
      tree,
      set('r', '/when', {at: envelope(late)}, [guard]),
      insert('r', node('n', {all: [envelope(late)]}))
    )
    expect(next.nodes.get('r').attrs.when).toEqual({at: late})
    expect(next.nodes.get('n').attrs).toEqual({all: [late]})
  })

  test('carry a diff and a built patch through JSON', () => {
    const target = doc(
      node('r', {when: {at: new Date(0)}, all: [late]}, [node('a', {when: {at: late}})]),
      dated
    )
    const diff = viaJson(diffTrees(tree, target))
    expect(diff.ops.map(({opId}) => opId)).toEqual(['set:a:/when', 'set:r:/all'])
    expect(whole(applyPatch(tree, diff).tree)).toEqual(whole(target))
    for (const builder of [createEditor(tree), patchBuilder(dated)]) {
      const patch = builder.patchId('p').node('r', 'Item').set(['when', 'at'], late, {expect: early}).build()
      expect(applyPatch(tree, viaJson(patch)).materialized.attrs.when.at).toEqual(late)
    }
  })

  test('do not ask an adapter to compare a date with JSON', () => {
    const guard = {kind: 'attrEquals', nodeId: 'r', path: '/when/at', value: null}
    expect(validatePatch(tree, patchOf(hide('a', [guard]))).conflicts[0]).toMatchObject({
      expected: null,
      actual: early
    })
  })

  test('keep a snapshot safe from changes to a date', () => {
    for (const each of [adapter, {equals}]) {
      const at = new Date(0)
      const own = doc(node('r', {at}), adapting({'/at': each}))
      at.setTime(1)
      whole(own).attrs.at.setTime(2)
      expect(own.nodes.get('r').attrs.at).toEqual(early)
    }
  })

  test('must match by id, and be able to read the value', () => {
    expect(thrown(() => patched(tree, set('r', '/when/at', {$codec: 'time', value: 1}))).code).toBe(
      'MISSING_CODEC'
    )
    expect(thrown(() => patched(tree, set('r', '/other', envelope(late)))).details.opId).toBe('o1')
    const strict = doc(node('r'), adapting({'/n': {equals, codec: {...codec, deserialize: BigInt}}}))
    const error = thrown(() => patched(strict, set('r', '/n', envelope(late))))
    expect([error.code, error.cause.name]).toEqual(['MALFORMED_PATCH', 'SyntaxError'])
  })

  test('are needed to write a date, and their shape is reserved', () => {
    const options = adapting({'/at': {equals}})
    const diffTo = (attrs) =>
      thrown(() => diffTrees(doc(node('r'), options), doc(node('r', attrs), options))).code
    expect(diffTo({at: early})).toBe('MISSING_CODEC')
    expect(diffTo({data: envelope(early)})).toBe('UNSUPPORTED_RUNTIME_VALUE')
    const lookalike = {...envelope(early), more: 1}
    expect(patched(tree, set('a', '', lookalike)).nodes.get('a').attrs).toEqual(lookalike)
  })

  test('are available for single values', () => {
    expect(encodePersistedValue(late, adapter)).toEqual(envelope(late))
    expect(decodePersistedValue(envelope(late), adapter)).toEqual(late)
    expect(decodePersistedValue(encodePersistedValue({a: [1]}))).toEqual({a: [1]})
    expect(thrown(() => encodePersistedValue(late)).code).toBe('MISSING_CODEC')
    const {equals, hash, clone} = defaultJsonValueAdapter
    const value = {b: [1], a: null}
    expect([equals(value, {a: null, b: [1]}), equals(value, {})]).toEqual([true, false])
    expect([hash(value), clone(value), clone(value).b === value.b]).toEqual([
      '{"a":null,"b":[1]}',
      value,
      false
    ])
  })
})

test("an adapter's `equals` decides guards and diffs", () => {
  const options = adapting({'/v': {equals: (left, right) => left.toLowerCase() === right.toLowerCase()}})
  const tree = doc(node('r', {v: 'a'}, [node('a')]), options)
  expect(diffTrees(tree, doc(node('r', {v: 'A'}, [node('a')]), options)).ops).toEqual([])
  const guard = {kind: 'attrEquals', nodeId: 'r', path: '/v', value: 'A'}
  expect(validatePatch(tree, patchOf(hide('a', [guard]))).status).toBe('valid')
})

test.each([
  ['no object', {schema: []}],
  ['a path inside another', adapting({}, [['a'], ['a', 'b']])],
  ['a path around another', adapting({}, [['a', 0], ['a']])],
  ['one path twice', adapting({}, [['a'], ['a']])],
  ['a pointer as a path', adapting({}, ['/a'])],
  ['a bad pointer', adapting({at: adapter})],
  ['no `equals`', adapting({'/at': {codec}})],
  ['half a codec', adapting({'/at': {equals, codec: {codecId: 'date'}}})]
])('a schema with %s is refused', (_, options) => {
  expect(thrown(() => doc(node('r'), options)).code).toBe('INVALID_SCHEMA')
})
