import remarkDirective from 'remark-directive'
import remarkMath from 'remark-math'
import {expect, test} from 'vitest'
import {imports, site} from '../support/import-site.js'

const filled = (text, attributes, plugins = []) =>
  site(`::include[a.md]{${attributes}}`, {'a.md': text, 'b.md': '{{plan}} {{x}}'}, [...plugins, ...imports()])

test('a formula is filled in its HTML and its Markdown', () => {
  const {html, markdown} = filled('$x = {{n}}$\n\n$$\n\\frac{{{n}}}{2}\n$$', 'var-n=3', [remarkMath])
  for (const text of [html, markdown]) expect(text).toMatch(/x = 3.*\\frac\{3\}\{2\}/s)
})

test('the attributes of every kind of directive are filled', () => {
  const text = ':::a{v="{{n}}"}\n::b{v="{{n}}"}\n\n:c[{{n}}]{v="{{n}}"}\n:::\n'
  expect(filled(text, 'var-n=3', [remarkDirective]).markdown).toBe(text.replaceAll('{{n}}', '3'))
})

test('a value that is passed on to an include is not searched again', () => {
  expect(filled('::include[b.md]{var-plan="{{n}}"}', 'var-n="{{x}}" var-x=1').html).toBe('<p>{{x}} 1</p>')
})

test.each([
  ['<div title={{n}}>', 'Top hidden', '<div title="Top hidden">'],
  ['<div title = a={{ n }}"b hidden>', '', '<div title ="a=&#34;b" hidden>'],
  ['<div a=">" title={{n}} b=\'{{n}}\'>{{n}}', 'x y', '<div a=">" title="x y" b=\'x y\'>x y'],
  ['<div {{n}} title={{other}}>', 'a b/c', '<div a&#32;b&#47;c title={{other}}>'],
  ['a <b title={{n}}>b</b>', 'x y', 'a <b title="x y">b</b>']
])('a value adds no attribute to %s', (html, value, expected) => {
  expect(filled(html, `var-n="${value}"`).markdown).toBe(`${expected}\n`)
})

test('a variable that fills nothing gets a warning only beside a similar placeholder', () => {
  const typo = filled('::include[b.md]', 'var-plna=Pro')
  expect([typo.messages, typo.reasons[0]]).toEqual([
    ['1:1 warning include-variable'],
    expect.stringContaining('did you mean `var-plan`?')
  ])
  expect(site('::include[a.js]{var-Plan=1}', {'a.js': '{{plan}}'}).messages).toEqual([
    '1:1 warning include-variable'
  ])
  expect(filled('{{plan}}', 'var-colour=red').messages).toEqual([])
  expect(filled('{{plan}} {{plans}}', 'var-plans=2').messages).toEqual([])
})
