import {expect, test} from 'vitest'
import {site} from '../../support/import-site.js'

const code = (target, text, attributes = '') => {
  const {tree, messages, reasons} = site(`::include[${target}]{${attributes}}`, {
    [target.split('#')[0]]: text
  })
  const {lang, meta, value} = tree.children[0]
  return {lang, meta, value, messages, reason: reasons[0]}
}

test('the language comes from the name or from `lang`, and `meta` is passed on', () => {
  expect(code('a.PY', '  a\r\n\r\n    b\r\n')).toEqual({
    lang: 'py',
    meta: null,
    value: 'a\n\n  b',
    messages: []
  })
  expect(code('Dockerfile', 'a').lang).toBe('dockerfile')
  expect(code('a.txt', 'a', `lang=sh meta='title="a" {1}'`)).toMatchObject({
    lang: 'sh',
    meta: 'title="a" {1}'
  })
})

test('`as` overrides the guess', () => {
  expect(code('a.md', '---\na: 1\n---\n# A', 'as=code')).toMatchObject({
    lang: 'md',
    value: '---\na: 1\n---\n# A'
  })
  expect(site('::include[a.txt]{as=markdown}', {'a.txt': '# A'}).html).toBe('<h1>A</h1>')
})

test('an attribute for the other kind of file warns', () => {
  expect(code('a.js', 'a', 'shift=1').messages).toEqual(['1:1 warning include-attribute'])
})

test('lines', () => {
  const text = '1\n  2\n  3\n4\n   5\n'
  expect(code('a.js', text, 'lines="2-3, 5"').value).toBe('2\n3\n 5')
  expect(code('a.js', text, 'lines=4-').value).toBe('4\n   5')
  for (const range of ['6', '4-6', '6-'])
    expect(code('a.js', text, `lines=${range}`).messages).toEqual(['1:1 error include-range'])
})

test.each([
  ['// #region x', '// #endregion x'],
  ['//region x', '//endregion'],
  ['#region x', '#endregion'],
  ['# region: x', '# endregion: x'],
  ['#pragma region x', '#pragma endregion'],
  ['#Region "x"', '#End Region'],
  ['/* #region x */', '/* #endregion */'],
  ['{/* region x */}', '{/* endregion */}'],
  ['<!-- #region x -->', '<!--#endregion-->'],
  ['-- ANCHOR: x', '-- ANCHOR_END: x'],
  [';; ANCHOR:x', ';; ANCHOR_END:x'],
  ['% region x', '% endregion'],
  ['(* region x *)', '(* endregion *)'],
  ['{# ANCHOR: x #}', '{# ANCHOR_END: x #}'],
  ['REM #region x', 'REM #endregion']
])('%s', (open, close) => {
  expect(code('a.c#x', `no\n  ${open}\n  yes\n  ${close}\nno\n`)).toMatchObject({value: 'yes', messages: []})
})

const nested = [
  '// #region a',
  'one',
  '// #region ab',
  'two',
  '// region of interest',
  '// #endregion',
  'region = 3',
  '# region: us-east-1',
  '// #endregion',
  'no',
  '// ANCHOR: a',
  'four',
  '// ANCHOR_END: a',
  '// #region open'
].join('\n')

test('repeated regions are joined, and only marker lines are removed', () => {
  expect(code('a.js#a', nested).value).toBe(
    'one\ntwo\n// region of interest\nregion = 3\n# region: us-east-1\nfour'
  )
  expect(code('a.js#ab', nested).value).toBe('two\n// region of interest')
  expect(code('a.js', nested).value).toBe(nested)
})

test('an unknown or unclosed region is an error', () => {
  expect(code('a.js#zzz', nested).reason).toMatch(/expected `#ab` or `#a`/)
  expect(code('a.js#open', nested).reason).toMatch(/line 14 .* never ends/)
})
