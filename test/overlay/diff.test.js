import {applyOverlay, diffMarkdown} from 'remark-quilt/overlay'
import {createDocument, validatePatch} from 'remark-quilt/patch'
import {describe, expect, test} from 'vitest'

/** `setAttr p Un`, `hideNode item`; also checks that the overlay gives the copy back. */
function opsOf(base, edited, options) {
  const overlay = diffMarkdown(base, edited, options)
  expect(applyOverlay(base, overlay)).toEqual({markdown: edited, conflicts: []})
  return overlay.ops.map(({kind, nodeId, node, path = '/markdown', value}) =>
    [
      kind,
      node?.type ?? nodeId.split('-')[0],
      path === '/markdown' ? undefined : path,
      node?.attrs.markdown ?? value
    ]
      .filter((part) => part !== undefined)
      .join(' ')
  )
}

const pairsOf = (base, edited) =>
  diffMarkdown(base, edited).ops.map((op) => [op.guards?.[0].value, op.value ?? op.node?.attrs.markdown])
const page = (...blocks) => `${blocks.join('\n\n')}\n`

describe('units', () => {
  test.each([
    ['a paragraph', 'One\n\nTwo\n', 'Un\n\nTwo\n', ['setAttr p Un']],
    ['a heading', '# One\n\nTwo\n', 'Un\n===\n\nTwo\n', ['setAttr h1 Un\n===']],
    [
      'code',
      '- a\n\n  ```js\n  // one\n  ```\n',
      '- a\n\n  ```js\n  // un\n\n  x\n  ```\n',
      ['setAttr code ```js\n// un\n\nx\n```']
    ],
    ['HTML', '<p>One</p>\n\nTwo\n', '<p>Un</p>\n\nTwo\n', ['setAttr html <p>Un</p>']],
    ['a row', '| a |\n| - |\n| b |\n| c |\n', '| a |\n| - |\n| x |\n| c |\n', ['setAttr row | x |']],
    [
      'a paragraph in an item in a quote',
      '> 1. a\n>    b\n> 2. c\n',
      '> 1. x\n>    y\n> 2. c\n',
      ['setAttr p x\ny']
    ],
    ['a footnote', 'a[^1]\n\n[^1]: b\n    c\n', 'a[^1]\n\n[^1]: x\n    y\n', ['setAttr p x\ny']],
    [
      'a key',
      '---\n# Why\ntitle: a\ntags:\n  - b\n---\n',
      '---\n# Why\ntitle: a\ntags:\n  - x\n---\n',
      ['setAttr key tags:\n  - x']
    ],
    ['new front matter', 'One\n', '---\nlang: fr\n---\n\nOne\n', ['insertNode key lang: fr']],
    [
      'an attribute',
      'a\n\n---\nlayout: steps\ntitle: b\n---\n\nc\n',
      'a\n\n---\nlayout: steps\ntitle: x\n---\n\nc\n',
      ['setAttr attr title: x']
    ],
    [
      'a JSON segment',
      '±a\n{\n  "b": 1\n}\n±a\n',
      '±a\n{\n  "b": 2\n}\n±a\n',
      ['setAttr raw {\n  "b": 2\n}']
    ],
    ['a check box', '- [ ] a\n', '- [x] a\n', ['setAttr item /checked true']],
    ['a kind of list', '- a\n  - b\n- c\n', '1. a\n   - b\n2. c\n', ['setAttr list /start 1']],
    ['a space that does not break', 'Oui !\n', 'Oui\u00A0!\n', ['setAttr p Oui\u00A0!']]
  ])('%s', (_, base, edited, ops) => expect(opsOf(base, edited)).toEqual(ops))

  test('MDX, by option or by its imports', () => {
    const base =
      '<Tabs label="One">\n  Two {count}\n\n  <Tab>\n    Three\n  </Tab>\n</Tabs>\n\n## Four {#four}\n'
    const edited = base.replace('One', 'Un').replace('Three', 'Trois\n\n    Note').replace('Four', 'Quatre')
    const ops = [
      'setAttr tag <Tabs label="Un">',
      'setAttr p Trois',
      'insertNode p Note',
      'setAttr h2 ## Quatre {#four}'
    ]
    expect(opsOf(base, edited, {format: 'mdx'})).toEqual(ops)
    const head = "import Tabs from './tabs.js'\n\n"
    expect(opsOf(head + base, head + edited)).toEqual(ops)
  })
})

describe('operations', () => {
  test.each([
    ['an insertion', page('a', 'b'), page('a', '> x', 'b'), ['insertNode quote > x']],
    ['a removal', page('a', 'b', 'c'), page('a', 'c'), ['hideNode p']],
    ['a move', page('a', 'b', 'c', 'd'), page('b', 'c', 'd', 'a'), ['moveNode p']],
    [
      'a move into a list',
      page('a\nb', '- c', 'd'),
      page('- c\n\n  a\n  b', 'd'),
      ['setAttr item /loose true', 'moveNode p']
    ],
    [
      'a move with an edit',
      page('one two three four five', 'b', 'c'),
      page('b', 'c', 'one two three four six'),
      ['moveNode p', 'setAttr p one two three four six']
    ],
    ['a new item, which renumbers', '1. a\n2. b\n', '1. a\n2. x\n3. b\n', ['insertNode item 2. x']],
    ['a removed header row', '| a |\n| - |\n| b |\n| c |\n', '| b |\n| - |\n| c |\n', ['hideNode row']],
    [
      'a region around old text',
      page('a', 'b'),
      page('±x', 'a', '±x', 'b'),
      ['insertNode marker ±x', 'insertNode marker ±x']
    ]
  ])('%s', (_, base, edited, ops) => expect(opsOf(base, edited)).toEqual(ops))

  test('none for a copy that was only formatted', () => {
    expect(diffMarkdown('# A\n\n*b* c\nd\n\n* e\n', '\uFEFFA\r\n=\r\n\r\n_b_\r\nc d\r\n\r\n- e').ops).toEqual(
      []
    )
  })

  test('the whole page, where its blocks cannot be told apart', () => {
    expect(opsOf('a\n\nb\n', '<pre>\n\n\n')).toEqual(['setAttr root <pre>\n\n\n'])
  })
})

describe('a translation that shares no word', () => {
  const english = [
    'Short.',
    'Call `start()` first.',
    'This one goes on for rather a long time, and then for quite a bit longer than that.',
    'See [the list](/list):',
    'The end is near.'
  ]
  const japanese = [
    '短い。',
    'まず `start()` を呼びます。',
    'これはかなり長く続き、そしてそれよりもさらにもう少しだけ長く続いていきます。',
    '[一覧](/list)を参照:',
    '終わりは近い。'
  ]
  const pairs = english.map((text, index) => [text, japanese[index]])

  test('with a note added', () => {
    expect(pairsOf(page(...english), page(...japanese.toSpliced(2, 0, '(訳注)')))).toEqual(
      pairs.toSpliced(2, 0, [undefined, '(訳注)'])
    )
  })

  test('with a block missing', () => {
    expect(pairsOf(page(...english), page(...japanese.toSpliced(2, 1)))).toEqual(
      pairs.with(2, [english[2], undefined])
    )
  })

  test('by its structure, where lengths mislead', () => {
    const source = `- ${english[2]}\n  - ${english[2]}\n- a\n  - b\n  - c\n  - d\n- e\n- ${english[2]} f\n- g\n  - h\n  - i\n`
    const {ops} = diffMarkdown(
      source,
      source.replace(/(?<=- ).+/g, (_, offset) => `第${offset}`)
    )
    expect(ops.map(({kind}) => kind)).toEqual(Array(11).fill('setAttr'))
  })

  test('with its sections in another order', () => {
    const sections = [
      ['# A {#a}', 'First.'],
      ['# B {#b}', 'Second.', 'Third.']
    ]
    const translated = ['# 乙 {#b}', '二。', '三。', '# 甲 {#a}', '一。']
    expect(pairsOf(page(...sections.flat()), page(...translated))).toEqual(
      expect.arrayContaining([
        ['First.', '一。'],
        ['Second.', '二。'],
        ['Third.', '三。']
      ])
    )
  })
})

test('an overlay is a small, deterministic patch that the engine reads', () => {
  const blocks = Array.from({length: 300}, (_, index) => `Paragraph ${index}.`)
  const make = () => diffMarkdown(page(...blocks), page(...blocks.with(150, 'Edited.')))
  expect(JSON.stringify(make())).toBe(JSON.stringify(make()))
  expect(JSON.stringify(make()).length).toBeLessThan(500)
  const node = (markdown) => ({id: make().ops[0].nodeId, type: 'p', attrs: {markdown}, children: []})
  expect(
    ['Paragraph 150.', 'Other.'].map(
      (text) => validatePatch(createDocument({root: node(text)}), make()).status
    )
  ).toEqual(['valid', 'conflict'])
})

test('bad arguments throw', () => {
  expect(() => diffMarkdown('a')).toThrow('`edited` of `diffMarkdown`')
  expect(() => diffMarkdown('a', 'b', {format: 'rst'})).toThrow('`md` or `mdx`')
})
