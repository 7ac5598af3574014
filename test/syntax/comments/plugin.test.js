import remarkGfm from 'remark-gfm'
import remarkQuilt from 'remark-quilt'
import remarkCommentBlocks from 'remark-quilt/comment-blocks'
import {describe, expect, test} from 'vitest'
import {run, sketch, toHtml, toMarkdown} from '../../support/pipeline.js'

/** `[a` opens the block `a`, and `a]` ends it. */
const marked = (text) =>
  text.replace(/\[(\w)/g, '<!-- block:id=$1 -->').replace(/(\w)\]/g, '<!-- end-block:id=$1 -->')
const read = (text, options) => run([remarkGfm, [remarkCommentBlocks, options]], marked(text))

test('both kinds, with any id', () => {
  const text = '<!--custom-block:id=a+(é"-->\nx\n<!--  end-custom-block:id=a+(e\u0301"  -->'
  expect(run([remarkCommentBlocks], text).tree.children).toMatchObject([
    {type: 'block', name: 'custom-block', id: 'a+(é"', attributes: {}}
  ])
  expect(toHtml([remarkCommentBlocks], text)).toBe('<div data-block="a+(é&#x22;"><p>x</p></div>')
})

test.each([
  ['nested', '[a\none\n[b\ntwo\nb]\na]', 'block#a("one" block#b("two"))'],
  ['in a list item', '- [a\n  one\n  a]\n- two', 'list(listItem(block#a("one")) listItem("two"))'],
  ['ended under a list', '[a\n- one\na]\ntwo', 'block#a(list(listItem("one"))) "two"'],
  ['on one line', '[a one *two* a]', 'block#a("one <emphasis>")'],
  ['with text that runs on', '[a one\ntwo a]\nthree', 'block#a("one\\ntwo") "three"'],
  ['with a heading on the line', '[a # One a]\n[b[c c]b]', 'block#a(heading) block#b(block#c())'],
  ['in a sentence', 'one [a two a] three', '"one" block#a("two") "three"'],
  ['at the tail of HTML', '[a\n<div>\n<p>x</p>\n</div>\na]\n# After', 'block#a(html) heading'],
  ['on the last line of HTML', '[a\n<div>x</div>a]\n[b\n<pre>\na]\n</pre> b]', 'block#a(html) block#b(html)'],
  ['under HTML', '<div>x</div>\n[a\n# One\na]', 'html block#a(heading)'],
  ['under HTML in a quote', '> [a\n> <div>\n> x</div>\n> a]', 'blockquote(block#a(html))'],
  [
    'under HTML in a quote whose indent changes',
    '> <div>\n > [a\n> x\n> a]',
    'blockquote(html block#a("x"))'
  ],
  ['under a table', '[a\n| x |\n| - |\na]', 'block#a(table)']
])('%s', (_, text, expected) => {
  const {tree, messages} = read(text)
  expect(sketch(tree)).toBe(expected)
  expect(messages).toEqual([])
  expect(sketch(read(toMarkdown([remarkGfm, remarkCommentBlocks], marked(text))).tree)).toBe(expected)
})

test('text beside a marker has its true position', () => {
  const source = marked('> [a one a]\n> two')
  const [block, after] = read(source).tree.children[0].children
  const slice = ({position}) => source.slice(position.start.offset, position.end.offset)
  expect([slice(block.children[0]), slice(after)]).toEqual(['one', 'two'])
  expect(after.position.start).toMatchObject({line: 2, column: 3})
})

describe('problems show both places, and lose nothing', () => {
  test.each([
    ['[a\none\n\ntwo', [['marker-unclosed', 1, 4]]],
    ['[a\none\na]\n\ntwo\na]', [['marker-stray', 6, 1]]],
    ['[a\none\n[b\ntwo\na]\nb]', [['marker-crossed', 5, 3]]],
    [
      '[a\none two\nb]',
      [
        ['marker-unclosed', 1, 3],
        ['marker-stray', 3, 1]
      ]
    ],
    [
      '[a\none\n- two\n  a]',
      [
        ['marker-unclosed', 1, 4],
        ['marker-stray', 4, 1]
      ]
    ]
  ])('%j', (text, expected) => {
    const {file, thrown} = read(text)
    expect(file.messages.map(({ruleId, line, cause}) => [ruleId, line, cause.line])).toEqual(expected)
    expect(thrown).toBe(file.messages[0])
    for (const {reason, cause} of file.messages) expect(reason).toContain(`${cause.line}:${cause.column}`)
    const words = (markdown) => markdown.split(/\s+/).filter(Boolean)
    expect(
      words(toMarkdown([[remarkCommentBlocks, {errors: 'report'}]], marked(text)).replace('*', '-'))
    ).toEqual(words(marked(text)))
  })

  test.each([
    ['[a\na]\n[a\na]', ['3:1 warning repeated-id']],
    ['| [a |\n| - |', ['1:3 warning marker-misplaced']],
    ['<div>\n    [a\n</div>', ['2:5 warning marker-misplaced']],
    [
      '<!-- block:id=two words -->\n\n<!-- Block: id=a -->',
      ['1:1 warning marker-near-miss', '3:1 warning marker-near-miss']
    ]
  ])('%j warns', (text, messages) => {
    expect(read(text)).toMatchObject({messages, thrown: undefined})
  })

  test('nesting is limited', () => {
    const ids = Array.from({length: 2000}, (_, index) => index)
    const text = [
      ...ids.map((id) => `<!-- block:id=${id} -->`),
      ...ids.reverse().map((id) => `<!-- end-block:id=${id} -->`)
    ].join('\n')
    expect(run([remarkCommentBlocks], text).messages).toEqual(['101:1 error region-depth'])
  })
})

describe('wrapOrphans', () => {
  const plugins = [[remarkQuilt, {commentBlocks: {wrapOrphans: true}}]]

  test('numbers the runs outside blocks, past any id that is taken', () => {
    const text =
      '---\na: 1\n---\n\none\n\n<!-- block:id=orphan-2 -->\n\ntwo\n\n<!-- end-block:id=orphan-2 -->\n\n*three*\n'
    expect(sketch(run(plugins, text).tree)).toBe(
      'yaml block#orphan-1("one") block#orphan-2("two") block#orphan-3("<emphasis>")'
    )
    expect(toMarkdown(plugins, text)).toBe(text)
  })

  test('leaves sections and parts in place', () => {
    expect(sketch(run(plugins, '\n---\nid: s\n---\na\n|||\nb').tree)).toBe(
      'section#s(part(block#orphan-1("a")) part(block#orphan-2("b")))'
    )
  })
})
