import fc from 'fast-check'
import {readSegments} from 'remark-quilt/readers'
import {VFileMessage} from 'vfile-message'
import {expect, test} from 'vitest'
import {runs} from '../../support/documents.js'

const segment = (name, body) => `±${name}\n${body}\n±${name}\n`

test('Markdown, JSON and a loaded document, by name', async () => {
  const text = `dropped\n${segment('lead', '# Tides\n\nTwice; daily.')}\n${segment('ports', '[{"a": 1}]')}${segment('api_more', 'more.md')}`
  expect(await readSegments(text, {load: (address) => segment('from', address)})).toEqual({
    lead: '# Tides\n\nTwice; daily.',
    ports: [{a: 1}],
    more: {from: 'more.md'}
  })
})

test.each([
  ['      ±a\n        one\n        two\n      ±a', {a: 'one\n        two'}],
  ['- item\n  ±a\nx\n±a', {a: 'x'}],
  ['±a\n±a\n±b\n\n±b\n±c ±c', {b: ''}],
  ['±c ±c', {}],
  ['±a\n1\n±a\n2\n±a\nfalse\n±a', {a: false}],
  ['±a\n{n: 1}\n±a', {a: '{n: 1}'}],
  ['±a\n±b\nx\n±b\n±c\n±a', {a: '±b\nx\n±b\n±c'}],
  ['±a\n5 ± 2\n±5 mm\n> ±a\n~~~\n±a\n~~~\n±a', {a: '5 ± 2\n±5 mm\n> ±a\n~~~\n±a\n~~~'}],
  ['±a\n<pre>\n±a', {a: '<pre>'}],
  ['\uFEFF±é 1 \r\nx\r\ny\r\n±e\u0301 1\u00A0', {'é 1': 'x\ny'}],
  ['±my_api_x\nx\n±my_api_x', {my_api_x: 'x'}],
  [
    '---\nn: 1\nday: 2024-01-02\nsaid: "2024-01-02"\n---\n±a\nx\n±a',
    {vars: {n: 1, day: new Date('2024-01-02Z'), said: '2024-01-02'}, a: 'x'}
  ],
  ['---json\n{"n": 1}\n---\n±a\nx\n±a', {vars: {n: 1}, a: 'x'}],
  ['---\nn: 1\n---\n±vars\nx\n±vars', {vars: 'x'}],
  ['---\n---\n±a\nx\n±a', {a: 'x'}],
  [' \n---\nn: 1\n---\nText ±1\n', '---\nn: 1\n---\nText ±1'],
  ['5 ± 2 and 3 ± 1', '5 ± 2 and 3 ± 1']
])('%j', async (text, expected) => {
  expect(await readSegments(text)).toEqual(expected)
})

test('`__proto__` is a name like any other', async () => {
  const result = await readSegments(segment('__proto__', '{"polluted": 1}'))
  expect([Object.keys(result), result.polluted]).toEqual([['__proto__'], undefined])
})

test.each([
  ['±a\nx\n±b', 'segment-unclosed', 1],
  ['---\nn: [\n---\n±a\nx\n±a', 'yaml-syntax', 2],
  ['---js\n{n: globalThis.ran = 1}\n---\n±a\nx\n±a', 'yaml-syntax', 1],
  ['\n±api_a\nmore.md\n±api_a', 'remote-disabled', 2]
])('%j is refused', async (text, ruleId, line) => {
  await expect(readSegments(text)).rejects.toMatchObject({ruleId, line})
  expect(globalThis.ran).toBeUndefined()
})

test('`onWarning` hears of an open marker and a failed request', async () => {
  const heard = []
  const load = () => Promise.reject(new Error('gone'))
  const result = await readSegments(`${segment('api_a', 'a.md')}±b\nx`, {
    load,
    onWarning: (message) => heard.push(String(message))
  })
  expect(result).toEqual({a: 'a.md'})
  expect(heard).toEqual([
    expect.stringMatching(/^4:1.*`±b`/),
    expect.stringMatching(/^1:1.*Cannot load `a.md`: gone/)
  ])
})

test('`isUri` loads the first document too', async () => {
  expect(await readSegments('a.md', {isUri: true, load: () => ' 42\n'})).toBe('42')
  await expect(readSegments('a.md', {isUri: true, load: () => undefined})).rejects.toMatchObject({
    ruleId: 'remote-failed'
  })
  await expect(readSegments('a.md', true)).rejects.toThrow(/`load` or `allowOrigins`/)
  await expect(readSegments(1)).rejects.toThrow(TypeError)
})

test('any text gives a result or one of our messages, whatever its line ends', async () => {
  const line = fc.constantFrom(
    '',
    '±a',
    '±a',
    '  ±b',
    '±b',
    '±',
    '±api_c',
    '> ±a',
    '- x',
    '```',
    '---',
    'k: [',
    'k: 1',
    '{"a":',
    '1}',
    'x ±'
  )
  const outcome = (text) =>
    readSegments(text, {load: () => text}).catch((error) => {
      expect(error).toBeInstanceOf(VFileMessage)
      return String(error)
    })
  const property = fc.asyncProperty(fc.array(line, {maxLength: 12}), async (lines) => {
    expect(await outcome(lines.join('\r\n'))).toEqual(await outcome(lines.join('\n')))
  })
  await fc.assert(property, runs(500))
})
