import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkQuilt from 'remark-quilt'
import {applyOverlay, diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {site} from '../../support/import-site.js'

const suite = [remarkGfm, [remarkQuilt, {errors: 'report'}]]
const from = (text, attributes = '', name = 'b.md') =>
  site(
    `::include[${name}#x]{${attributes}}`,
    {[name]: text.replaceAll('((', '<!-- #region x -->').replaceAll('))', '<!-- #endregion -->')},
    suite
  )

describe('region comments in Markdown', () => {
  test.each([
    ['No\n\n((\nYes [a]\n))\n\nNo\n\n[a]: /a', 'Yes [a]\n\n[a]: /a'],
    ['No\r\n<!-- ANCHOR: x -->\r\n## Yes\r\n<!-- ANCHOR_END: x -->\r\nNo', '## Yes'],
    [
      '((\nA\n))\n\nNo\n\n((\nB\n<!-- #region y -->\nC\n<!-- #endregion y -->\n<!-- note -->\n))',
      'A\n\nB\n\nC\n\n<!-- note -->'
    ],
    ['Costs (( **12** euros )) a day.', '**12** euros'],
    ['- a\n  ((\n- b\n- c\n  ))\n- d', '* b\n* c'],
    ['1. a\n\n   ((\n   b\n\n   c\n   ))', 'b\n\nc'],
    ['> no\n> ((\n> a\n\nb\n\n))', '> a\n\nb'],
    [
      '<div>\n((\n<b>a</b>\n<!-- #region y -->\n<i>b</i>\n<!-- #endregion y -->\n))\n</div>',
      '<b>a</b>\n<i>b</i>'
    ],
    ['((\n```md\n))\n```\n))', '```md\n<!-- #endregion -->\n```'],
    ['| a |\n| - |\n| no ((yes)) |', 'yes'],
    ['<!-- ANCHOR: x -->\nA\n<!-- ANCHOR: x -->\nB\n<!-- ANCHOR_END: x -->\nNo', 'A\n\nB']
  ])('%j', (text, markdown) => {
    expect(from(text)).toMatchObject({markdown: `${markdown}\n`, messages: []})
  })

  test('an MDX comment is one too', () => {
    const files = {'b.mdx': 'export const n = 1\n\n{/* #region x */}\n\nIs {n}\n\n{/* #endregion */}\n\nNo\n'}
    expect(site('::include[b.mdx#x]', files, [remarkMdx, ...suite], 'page.mdx').markdown).toBe(
      'export const n = 1\n\nIs {n}\n'
    )
  })

  test('it is found although a host takes comments out of the tree', () => {
    function withoutComments() {
      const remove = (tree) => {
        tree.children = tree.children.filter(({type}) => type !== 'html')
      }
      this.data().fromMarkdownExtensions.push({transforms: [remove]})
    }
    const files = {'b.md': 'No\n\n<!-- #region x -->\nYes\n<!-- #endregion -->\n'}
    expect(site('::include[b.md#x]', files, [...suite, withoutComments]).html).toBe('<p>Yes</p>')
  })

  test('a heading or a region of the same name wins, with a warning', () => {
    expect(from('((\nComment\n))\n\n## X\n\nHeading')).toMatchObject({
      markdown: '## X\n\nHeading\n',
      messages: ['1:1 warning hidden-address']
    })
    expect(from('((\nComment\n))\n\n±x\nSegment\n±x').reasons).toEqual([expect.stringContaining('a segment')])
  })

  test('an unclosed one is an error, an example is none, and a typo gets the name', () => {
    expect(from('a\n\n((\nb').reasons[0]).toMatch(/line 3 .* never ends/)
    expect(from('```\n((\na\n))\n```\n\n<pre>\n((\n))\n</pre>').messages).toEqual([
      '1:1 error unknown-address'
    ])
    expect(from('<!-- #region xx -->\n<!-- #endregion -->').reasons[0]).toContain('did you mean `#xx`')
  })

  test('each include of a hidden comment gets the warning', () => {
    const files = {'b.md': '<!-- #region x -->\n## X\n<!-- #endregion -->\n'}
    expect(site('::include[b.md#x]\n::include[b.md#x]', files).messages).toEqual([
      '1:1 warning hidden-address',
      '2:1 warning hidden-address'
    ])
  })

  test('a hand-written overlay has the same address', () => {
    const base = 'A\n\n<!-- #region x -->\n\nOld.\n\n<!-- #endregion -->\n\nZ\n'
    const apply = (overlay, text = base) => applyOverlay(text, overlay)
    expect(apply(':::replace{target="#x" was="Old."}\nNew.\n:::\n')).toMatchObject({
      markdown: base.replace('Old', 'New'),
      conflicts: []
    })
    expect(apply('::hide{target="#x"}\n').markdown).toBe('A\n\nZ\n')
    expect(apply('::hide{target="#x"}\n', base + base).conflicts).toHaveLength(1)
    expect(apply(':::set{target="#x"}\na: 1\n:::\n').conflicts).toHaveLength(1)
  })

  test('the partial is overlaid first', () => {
    const base = 'No\n\n<!-- #region x -->\nYes\n<!-- #endregion -->\n'
    const files = {
      'b.md': base,
      'fr/b.overlay.json': JSON.stringify(diffMarkdown(base, base.replace('Yes', 'Oui')))
    }
    expect(site('Say :include[b.md#x].', files, [[remarkQuilt, {overlay: {directory: 'fr'}}]])).toMatchObject(
      {
        html: '<p>Say Oui.</p>',
        messages: []
      }
    )
  })
})

describe('`lines` within an address', () => {
  test.each([
    ['# A\n\n## X\n\none\ntwo\n\n## Y', '1,4', '## X\n\ntwo'],
    ['no\n\n((\none\n<!-- #region y -->\ntwo\n<!-- #endregion y -->\n))', '2', 'two'],
    ['no\n\n<!-- block:id=x -->\none\ntwo\n<!-- end-block:id=x -->\nno', '2-', 'two'],
    ['no\n\n---\nid: x\n---\none\ntwo\n\n---\nid: y\n---\nno', '1-', 'one\ntwo'],
    ['-   a\n\n    ((\n    one\n\n        code\n    ))', '3', '```\ncode\n```'],
    ['---!js#x\none\ntwo\n', '2', '```js\ntwo\n```']
  ])('%j, lines %s', (text, lines, markdown) => {
    expect(from(text, `lines=${lines}`)).toMatchObject({markdown: `${markdown}\n`, messages: []})
  })

  test('in code they are counted without the markers, and may not pass the region', () => {
    const text = 'no\n// #region x\n  one\n  // #region y\n    two\n  // #endregion\n// #endregion\nno\n'
    expect(from(text, 'lines=2', 'a.js').markdown).toBe('```js\ntwo\n```\n')
    expect(from(text, 'lines=3', 'a.js').reasons[0]).toContain('`a.js#x`, which has 2 lines')
    expect(from('a ((b)) c', 'lines=1').messages).toEqual(['1:1 error include-attribute'])
  })
})

test('`dedent` says whether the shared indentation goes', () => {
  const files = {'a.py': 'def f():\n    go()\n', 'b.md': '- a\n\n    - b\n'}
  expect(site('::include[a.py]{lines=2 dedent=false}', files).markdown).toBe('```py\n    go()\n```\n')
  expect(site('::include[b.md]{lines=3}', files).markdown).toBe('```\n- b\n```\n')
  expect(site('::include[b.md]{lines=3 dedent}', files).markdown).toBe('* b\n')
  expect(site('::include[b.md]{dedent}', files).messages).toEqual(['1:1 warning include-attribute'])
})

describe('Markdown in a code file', () => {
  const code =
    'def f():\n    # region x\n    ## Rows\n\n    Go [*fast*][a].\n\n    [a]: fast.md\n    # endregion\n    return {\n<!-- block:id=open -->\n'
  const markdown = '## Rows\n\nGo [*fast*][a].\n\n[a]: src/fast.md\n'

  test.each([
    '[src/a.py#x]{as=markdown}',
    '[src/a.py]{as=markdown lines=3-7}',
    '[src/a.py#x]{as=markdown lines=1-5}'
  ])('%s', (rest) => {
    const result = site(`::include${rest}`, {'src/a.py': code}, suite)
    expect(result).toMatchObject({markdown, messages: []})
    const {start, end} = result.tree.children[1].children[1].children[0].data.origin.position
    expect([start.line, start.column, code.slice(start.offset, end.offset)]).toEqual([5, 9, '*fast*'])
  })

  test('it can be selected from, and be MDX', () => {
    expect(
      site('::include[a.py#x]{as=markdown select=heading until=paragraph}', {'a.py': code}).markdown
    ).toBe('## Rows\n')
    const files = {'a.js': '{{{\n  // #region x\n  <B a={1} />\n  // #endregion\n'}
    expect(site('::include[a.js#x]{as=mdx}', files, [remarkMdx, ...suite], 'page.mdx').markdown).toBe(
      '<B a={1} />\n'
    )
  })
})

test.each([
  ['// ANCHOR: x\na\n// ANCHOR: x\nb\n// ANCHOR: x\nc\n// ANCHOR_END: x\nno', 'a\nb\nc'],
  ['// ANCHOR: x\na\n// ANCHOR: x\nb\n// ANCHOR_END: x\nc\n// ANCHOR_END: x\nno', 'a\nb\nc']
])('a repeated anchor is ignored in %j', (text, value) => {
  expect(from(text, '', 'a.rs').tree.children[0].value).toBe(value)
})

describe('heading=drop', () => {
  const dropped = (text) => site('::include[b.md]{heading=drop}', {'b.md': text})

  test.each([
    '[![ci](/ci.svg)](/ci) | ![v][v]\n\n[v]: /v',
    '<p align="center"><img src="/logo.png" alt="Logo"></p>'
  ])('finds the title below %j, and keeps that', (badges) => {
    const {html, messages} = dropped(`${badges}\n\n# Kayak\n\nText.\n\n## Use\n`)
    expect(messages).toEqual([])
    expect(html).toMatch(/^<p.*<img.*<p>Text.<\/p><h2>Use<\/h2>$/)
    expect(html).not.toContain('Kayak')
  })

  test.each(['Intro.\n\n## Use', '<h1>Kayak</h1>\n\n## Use', '```\n```\n\n## Use'])(
    'drops nothing in %j, and says so',
    (text) => {
      expect(dropped(text)).toMatchObject({
        html: expect.stringContaining('<h2>Use'),
        messages: ['1:1 warning include-attribute']
      })
    }
  )
})
