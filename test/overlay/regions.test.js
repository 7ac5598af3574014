import remarkMdx from 'remark-mdx'
import remarkQuilt from 'remark-quilt'
import {applyOverlay, diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {withFiles} from '../support/files.js'
import {run, toHtml} from '../support/pipeline.js'

const blockdown = '---\ntitle: One\n\n---!mermaid#flow[Two]\ngraph\n\n  Three\n---!md#text\n\nFour\n'
const multidoc = 'title: One\n\n--- code id:flow caption:Two\nThree\n--- markdown id:text\nFour\n'
const keyed = '@title "One"\n\nThree\n\n---\n@id "text"\n@caption "Two"\n\nFour\n+++\nFive\n'
const snippets =
  '# One\n--- meta\nuuid: text\ncaption: Two\n---\n\nThree\n\n# End\n\nFour\n@[snippet](text)\n'
const french = {One: 'Un', Two: 'Deux', Three: 'Trois', Four: 'Quatre'}
const translate = (text, skip) =>
  text.replace(/One|Two|Three|Four/g, (word) => (word === skip ? word : french[word]))

describe.each([
  ['blockdown', blockdown, {}, {}],
  ['multidoc', multidoc, {dialect: 'multidoc'}, {typedBlocks: {dialect: 'multidoc'}}],
  ['keyed blocks', keyed, {dialect: 'keyed'}, {keyedBlocks: true}],
  ['meta blocks', snippets, {}, {}]
])('%s', (_, base, syntax, options) => {
  const overlay = diffMarkdown(base, translate(base), syntax)
  const html = (text, overlays) =>
    toHtml([[remarkQuilt, {...options, overlay: {overlays}}]], text).replace(' id="one"', '')

  test('each attribute and body is a unit', () => {
    for (const word of Object.keys(french)) {
      const {markdown, conflicts} = applyOverlay(base.replace(word, 'New'), overlay)
      expect([markdown, conflicts.length]).toEqual([translate(base, word).replace(word, 'New'), 1])
    }
  })

  test('the page builds as its copy does', () => expect(html(base, overlay)).toBe(html(translate(base))))

  test('a hand-written overlay reaches its regions', () => {
    expect(html(base, ':::insert{into="#text"}\nAdded\n:::')).toContain('<p>Added</p>')
  })
})

test.each([
  [blockdown, {}, '::set{target="#flow" metadata="x"}', blockdown.replace('Two', 'x')],
  [
    multidoc,
    {dialect: 'multidoc'},
    '::set{target="#flow" caption="x y"}\n::set{title=Un}',
    multidoc.replace('Two', '"x y"').replace('One', 'Un')
  ],
  [keyed, {dialect: 'keyed'}, '::set{target="#text" caption=x}', keyed.replace('Two', 'x')],
  ['±a\n[1]\n±a\n', {}, ':::replace{target="#a"}\n[2]\n:::', '±a\n[2]\n±a\n'],
  [snippets, {}, '::set{target="#text" caption=x}', snippets.replace('Two', 'x')],
  [blockdown, {}, ':::replace{target="#flow"}\npie\n:::', blockdown.replace('graph\n\n  Three', 'pie')],
  [
    blockdown,
    {},
    ':::insert{after="#flow"}\nx\n:::',
    blockdown.replace('Three\n', 'Three\n---!md[continued]\n\nx\n\n')
  ]
])('in %j, with %j, %j', (base, syntax, overlay, markdown) => {
  expect(applyOverlay(base, overlay, syntax)).toEqual({markdown, conflicts: []})
})

describe('a partial', () => {
  const partial = '# Safety\n\nWear a hat.\n\n# Other\n'
  const overlay = JSON.stringify(
    diffMarkdown(partial, partial.replace('Safety', 'Sécurité').replace('Wear a hat', 'Un chapeau'))
  )
  const plugins = [[remarkQuilt, {overlay: {directory: 'fr'}}]]
  const page = (files) => ({
    cwd: withFiles({'fr/_a.overlay.json': overlay, ...files}),
    path: 'b.md',
    value: 'Top\n\n::include{file="./_a.md#safety"}\n'
  })

  test('takes its own overlay, and is found by its old anchor', () => {
    expect(toHtml(plugins, page({'_a.md': partial}))).toBe(
      '<p>Top</p><h1 id="safety">Sécurité</h1><p>Un chapeau.</p>'
    )
    expect(run([remarkMdx, ...plugins], page({'_a.md': partial})).messages).toEqual([])
  })

  test('has its conflicts placed at the directive', () => {
    const {thrown, data} = run(plugins, page({'_a.md': partial.replace('hat', 'cap')}))
    expect(thrown).toMatchObject({
      line: 3,
      ruleId: 'overlay-stale',
      reason: expect.stringContaining('_a.md:3:1')
    })
    expect(data.conflicts).toMatchObject([
      {file: expect.stringMatching(/_a\.md$/), overlay: 'fr/_a.overlay.json'}
    ])
  })

  test('can be brought in by an overlay', () => {
    const file = {
      ...page({
        '_a.md': partial,
        'fr/b.overlay.md': ':::insert{into="#top"}\n::include{file="./_a.md#safety"}\n:::'
      }),
      value: '# Top\n'
    }
    expect(toHtml(plugins, file)).toContain('Un chapeau.')
  })
})

test('MDX as Docusaurus allows it', () => {
  const base = '# One {#one}\n\n<!-- truncate -->\n\n::include{file="./a.md" shift=1}\n\nTwo\n'
  const overlay = diffMarkdown(base, translate(base), {format: 'mdx'})
  expect(overlay.ops.map(({value}) => value)).toEqual(['# Un {#one}', 'Deux'])
  expect(applyOverlay(`${base}\n# End\n`, '::hide{target="#one"}', {format: 'mdx'}).markdown).toBe('# End\n')
})
