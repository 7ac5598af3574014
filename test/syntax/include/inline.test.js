import remarkDirective from 'remark-directive'
import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkQuilt from 'remark-quilt'
import remarkLint from 'remark-quilt/lint'
import {applyOverlay, diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {imports, site} from '../../support/import-site.js'
import {again, markdownProcessor, run, toHtml, withoutPositions} from '../../support/pipeline.js'

const suite = [remarkGfm, [remarkQuilt, {errors: 'report'}]]
const files = {
  'price.md': '**12** euros\n',
  'a_b_*c*.md': 'odd\n',
  'plan.md': 'the {{plan}} plan\n',
  'wrapped.md': 'one\ntwo\\\nthree\n',
  'd/link.md': '<!-- note -->\n\n[shop][s][^n]\n\n[s]: shop.md\n\n[^n]: Open daily.\n',
  'd/nested.md': 'only :include[../price.md]!\n',
  'facts.md': '## Fee\n\nTen.\n\n<!-- block:id=tax -->\nFive.\n<!-- end-block:id=tax -->\n',
  'fee.md': '## Fee\n\nTen.\n',
  'list.md': '- a\n',
  'empty.md': '',
  'v.txt': '1.2\n'
}

describe.each([
  ['alone', suite],
  ['beside remark-directive', [remarkDirective, ...suite]]
])('%s', (_, plugins) => {
  test.each([
    ['It costs :include[./price.md] a day.', '<p>It costs <strong>12</strong> euros a day.</p>'],
    ['(:include{file="price.md"})', '<p>(<strong>12</strong> euros)</p>'],
    ['v:include[v.txt]{as=markdown}.', '<p>v1.2.</p>'],
    ['## On :include[plan.md]{var-plan="Pro *x*"}', '<h2>On the Pro *x* plan</h2>'],
    ['*:include[./a_b_*c*.md]*', '<p><em>odd</em></p>'],
    ['> a :include[plan.md]{optional\n> var-plan=B} c', '<blockquote><p>a the B plan c</p></blockquote>'],
    ['a:include[./gone.md]{optional}.', '<p>a.</p>'],
    [':include[d/nested.md]', '<p>only <strong>12</strong> euros!</p>'],
    ['- :include[facts.md#tax]\n- b', '<ul><li>Five.</li><li>b</li></ul>'],
    ['# :include[wrapped.md]', '<h1>one two three</h1>'],
    ['Fee: :include[fee.md#fee]{heading=drop}', '<p>Fee: Ten.</p>'],
    [
      '| a |\n| - |\n| :include[plan.md]{var-plan="a\\|b"} |',
      '<table><thead><tr><th>a</th></tr></thead><tbody><tr><td>the a|b plan</td></tr></tbody></table>'
    ]
  ])('%j', (page, html) => {
    const result = site(page, files, plugins)
    expect(result).toMatchObject({html, messages: []})
    expect(site(result.markdown, {}, plugins).html).toBe(html)

    const processor = markdownProcessor(plugins)
    const tree = processor.parse(page)
    expect(withoutPositions(processor.parse(processor.stringify(tree)))).toEqual(withoutPositions(tree))
  })

  test.each([
    '\\:include[./price.md]',
    'a \\:include{file=price.md}',
    '\\:include[./price.md](x)',
    'a \\::include[./price.md]'
  ])('%j imports nothing, before and after formatting', (page) => {
    const result = site(page, files, plugins)
    expect([result.messages, result.data.dependencies]).toEqual([[], []])
    expect(site(result.markdown, files, plugins).data.dependencies).toEqual([])
  })
})

test.each([
  'At 10:30am, :include the a:include[0] of std::include[x] and :include{a, b}.',
  'Use :include[stdio.h] or :includes[./price.md] or `:include[./price.md]`.',
  '[a](:include[./price.md) :include[ :include{'
])('%j keeps its ordinary tree', (page) => {
  expect(site(page, files).tree).toEqual(run([remarkGfm], page).tree)
})

test.each([
  ['facts.md', '3 blocks'],
  ['fee.md', '`heading=drop`'],
  ['list.md', 'a list'],
  ['empty.md', 'an empty selection'],
  ['./v.txt', '`as=markdown`']
])('%s is not one paragraph, so the directive stays', (name, words) => {
  const {messages, reasons, html} = site(`A :include[${name}] b`, files, suite)
  expect(messages).toEqual(['1:3 error include-inline'])
  expect(reasons[0]).toContain('exactly one paragraph')
  expect(reasons[0]).toContain(words)
  expect(html).toBe(`<p>A :include[${name}] b</p>`)
})

test('links, definitions and footnotes keep their meaning, and the nodes know their origin', () => {
  const {markdown, tree} = site('See :include[d/link.md] and [this][s].\n\n[s]: /own\n', files)
  expect(markdown).toBe(
    'See [shop][s-2][^n] and [this][s].\n\n[s]: /own\n\n[s-2]: d/shop.md\n\n[^n]: Open daily.\n'
  )
  expect(tree.children[0].children[1].data.origin).toMatchObject({
    position: {start: {line: 3, column: 1}},
    via: [{position: {start: {column: 5}, end: {column: 24}}}]
  })
})

test('shared definitions reach the text on both sides of the directive', () => {
  const shared = {'links.md': '[x]: /x\n', 'b.md': 'b \\[x] [x]\n'}
  expect(
    site('[a :include[price.md]][x] :include[b.md]\n\n::include[links.md]', {...files, ...shared}).html
  ).toBe('<p><a href="/x">a <strong>12</strong> euros</a> b [x] <a href="/x">x</a></p>')
})

test('a link is not put inside a link', () => {
  expect(site('[:include[a.md]](/out)', {'a.md': '[in](/in)'})).toMatchObject({
    html: '<p><a href="/out">in</a></p>',
    messages: ['1:2 warning include-inline']
  })
})

test('a cycle and a typo are errors', () => {
  expect(site(':include[a.md]', {'a.md': 'x :include[a.md]'}).messages).toEqual(['1:1 error import-cycle'])
  expect(site('a :include{fiel="./a.md"}').reasons[0]).toContain('on `:include`, did you mean `file`?')
})

test('a directive that another plugin adds later is followed', () => {
  const add = () => (tree) => {
    const directive = {type: 'textDirective', name: 'include', attributes: {file: 'price.md'}, children: []}
    tree.children.push({type: 'paragraph', children: [directive]})
  }
  const [gfm, [plugin]] = imports()
  expect(site('', files, [gfm, plugin, add, again(plugin)]).html).toBe('<p><strong>12</strong> euros</p>')
})

test('in MDX its braces are no JavaScript', () => {
  const page = '<B>:include[plan.md]{var-plan="Pro" optional}</B> and :include[b.md]{var-n=2}\n'
  const result = site(page, {...files, 'b.md': '<i class=x>{a}</i> {{n}}'}, [remarkMdx, ...suite], 'page.mdx')
  expect(result).toMatchObject({
    markdown: '<B>the Pro plan</B> and <i className="x">\\{a}</i> 2\n',
    messages: []
  })
})

describe.each([
  ['md', []],
  ['mdx', [remarkMdx]]
])('with overlays in %s', (format, syntax) => {
  const base = '# Fees\n\nGet :include[plan.md]{var-plan="Pro" optional} now.\n\nBye.\n'
  const copy = base.replace('Get', 'Prenez').replace('now', 'vite')
  const overlay = () => diffMarkdown(base, copy, {format})

  test('the overlay sees it as text', () => {
    expect(applyOverlay(base, overlay())).toMatchObject({markdown: copy, conflicts: []})
  })

  test('the page and the partial are both translated', () => {
    const overlays = {
      'fr/page.overlay.json': JSON.stringify(overlay()),
      'fr/plan.overlay.json': JSON.stringify(diffMarkdown(files['plan.md'], 'le forfait {{plan}}\n'))
    }
    const plugins = [...syntax, remarkGfm, [remarkQuilt, {overlay: {directory: 'fr'}}]]
    expect(site(base, {...files, ...overlays}, plugins, `page.${format}`)).toMatchObject({
      html: '<h1>Fees</h1><p>Prenez le forfait Pro vite.</p><p>Bye.</p>',
      messages: []
    })
  })
})

test('lint checks it and keeps it as written', () => {
  const page =
    "A :include[./a_b_*c*.md]{optional  shift='1'} and :include[./gone.md].\n\nB :include\\[./price.md]\n"
  expect(site(page, files, [remarkLint])).toMatchObject({
    markdown: page,
    messages: ['1:51 error file-missing', '3:1 warning marker-damaged']
  })
})

test('thousands of unclosed directives are text', () => {
  const page = ':include[:include{a="'.repeat(2000)
  expect(toHtml(imports(), page)).toBe(toHtml([remarkGfm], page))
})

test('a PO file may move an include, but not add or change one', () => {
  const base = 'It costs :include[./price.md].\n'
  const translated = (text) => {
    const po = `msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\nmsgid "${base.trim()}"\nmsgstr "${text}"\n`
    const options = {errors: 'report', overlay: {directory: 'fr', onConflict: 'base'}}
    return site(base, {...files, 'secret.md': 'HUSH', 'fr/page.po': po}, [[remarkQuilt, options]])
  }
  expect(translated(':include[./price.md] par jour.')).toMatchObject({
    html: '<p><strong>12</strong> euros par jour.</p>',
    messages: []
  })
  for (const text of [':include[./secret.md]', ':include[./price.md] et :include{file=secret.md}']) {
    const {html, messages} = translated(text)
    expect([html, messages.length]).toEqual(['<p>It costs <strong>12</strong> euros.</p>', 1])
  }
})
