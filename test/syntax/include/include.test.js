import path from 'node:path'
import remarkDirective from 'remark-directive'
import remarkQuilt from 'remark-quilt'
import remarkImports from 'remark-quilt/imports'
import {diffMarkdown} from 'remark-quilt/overlay'
import {visit} from 'unist-util-visit'
import {describe, expect, test} from 'vitest'
import {withFiles} from '../../support/files.js'
import {imports, site} from '../../support/import-site.js'
import {run, sketch, toMarkdown} from '../../support/pipeline.js'

const guide =
  '---\ntitle: G\n---\n# Guide\n\nIntro.\n\n## Setup\n\nOne.\n\n### Deep\n\nTwo.\n\n## Use {#usage}\n\n- a\n- b\n- c\n\n| x |\n| - |\n| 1 |\n'
const from = (attributes, above = '') => site(`${above}::include{${attributes}}\n`, {'g.md': guide})
const suite = [[remarkQuilt, {errors: 'report'}]]

describe('selecting', () => {
  test.each([
    ['file=g.md#setup', '<h2>Setup</h2><p>One.</p><h3>Deep</h3><p>Two.</p>'],
    ['file=g.md #deep', '<h3>Deep</h3><p>Two.</p>'],
    ['file=g.md#setup heading=drop', '<p>One.</p><h3>Deep</h3><p>Two.</p>'],
    ['file=g.md select="heading[depth=2]" until="heading[depth=3]"', '<h2>Setup</h2><p>One.</p>'],
    ['file=g.md select="heading[depth=3]" until=heading', '<h3>Deep</h3><p>Two.</p>'],
    ['file=g.md until="heading[depth=2]"', '<h1>Guide</h1><p>Intro.</p>'],
    ['file=g.md select="heading:has([value=Deep])"', '<h3>Deep</h3><p>Two.</p>'],
    ['file=g.md#setup select=paragraph', '<p>One.</p><p>Two.</p>'],
    ['file=g.md select="text[value=Intro.]"', '<p>Intro.</p>'],
    ['file=g.md select="listItem:nth-child(odd)"', '<ul><li>a</li><li>c</li></ul>'],
    ['file=g.md select=listItem until="listItem:last-child"', '<ul><li>a</li><li>b</li></ul>'],
    ['file=g.md lines="1-6,10"', '<h1>Guide</h1><p>Intro.\nOne.</p>'],
    ['file=g.md lines="18,20"', '<ul><li>a</li><li>c</li></ul>']
  ])('%s', (attributes, html) => {
    expect(from(attributes)).toMatchObject({html, messages: []})
  })

  test('an unknown address lists the known ones, and the directive stays visible', () => {
    const {messages, reasons, html} = from('file=g.md#setpu')
    expect(messages).toEqual(['1:1 error unknown-address'])
    expect(reasons[0]).toMatch(/did you mean `#setup`\? Expected `#usage`, `#guide`/)
    expect(html).toBe('<p>::include{file=g.md#setpu}</p>')
  })

  test.each([
    ['file=g.md lines=20-99', 'include-range', 'which has 24 lines'],
    ['file=g.md lines=5-2', 'include-attribute', 'rising'],
    ['file=g.md lines=0', 'include-attribute', 'rising'],
    ['file=g.md select=table lines=1', 'include-attribute', 'one way'],
    ['file=g.md select=code', 'import-selector', '`code`'],
    ['file=g.md select="[["', 'import-selector', 'Cannot use'],
    ['file=g.md select=table until=heading', 'import-selector', 'after the start'],
    ['file=g.md shfit=1', 'include-attribute', 'did you mean `shift`'],
    ['file=g.md shift=x', 'include-attribute', '`auto`'],
    ['file=g.md heading=no', 'include-attribute', '`drop`'],
    ['', 'include-attribute', 'without a file'],
    ['file=gone.md', 'file-missing', '`gone.md`'],
    ['file=https://example.com/a.md', 'file-missing', 'nothing is fetched'],
    ['file=g.md#gone optional', 'unknown-address', '#gone'],
    ['file=../out.md optional', 'file-outside-root', '`root`']
  ])('{%s} is an error', (attributes, rule, words) => {
    const {messages, reasons} = from(attributes)
    expect(messages).toEqual([`1:1 error ${rule}`])
    expect(reasons[0]).toContain(words)
  })

  test('errors are thrown by default, after all are recorded', () => {
    const {thrown, messages} = site('::include[a.md]\n\n::include[b.md]\n', {}, [remarkImports])
    expect(thrown.line).toBe(1)
    expect(messages).toHaveLength(2)
  })

  test('an optional file may be missing, and is still a dependency', () => {
    const {html, messages, data, cwd} = from('file=./gone.md optional')
    expect({html, messages}).toEqual({html: '', messages: []})
    expect(data.dependencies).toEqual([path.join(cwd, 'gone.md')])
  })

  const regions =
    '# R\n\n<!-- block:id=b -->\nBlock\n<!-- end-block:id=b -->\n\n±s\nSegment\n±s\n\n±j\n{"a":1}\n±j\n\n---\nid: two\n---\n## Two\n\nLeft\n\n|||\n\nRight\n'
  test.each([
    ['b', 'block#b("Block")', '"Block"'],
    ['s', 'segment#s("Segment")', '"Segment"'],
    ['j', 'segment#j()', 'code'],
    ['two', 'section#two(part(heading "Left") part("Right"))', 'heading "Left" "Right"']
  ])('#%s is the region, or without its plugin its content', (id, whole, alone) => {
    expect(sketch(site(`::include[r.md#${id}]`, {'r.md': regions}, suite).tree)).toBe(whole)
    expect(sketch(site(`::include[r.md#${id}]`, {'r.md': regions}).tree)).toBe(alone)
  })

  test('so is a typed block', () => {
    const files = {'t.md': '---!md#m\nText\n---!mermaid#d\na --> b\n'}
    expect(site('::include[t.md#m]\n::include[t.md#d]', files).markdown).toBe(
      'Text\n\n```mermaid\na --> b\n```\n'
    )
  })

  test('variables reach a region’s attributes', () => {
    const files = {'r.md': '\n---\nid: s\ntitle: "{{p}} plan"\nlist: ["{{p}}"]\n---\n'}
    expect(site('::include[r.md#s]{var-p=Pro}', files, suite).data.regions[0].attributes).toEqual({
      id: 's',
      title: 'Pro plan',
      list: ['Pro']
    })
  })

  test('an imported separator acts as if it were written there', () => {
    const files = {'r.md': 'L\n\n|||\n\nR'}
    expect(sketch(site('A\n::include[r.md]\nB', files, suite).tree)).toBe('part("A" "L") part("R" "B")')
    const {tree, messages} = site('> ::include[r.md]', files, suite)
    expect([sketch(tree), messages]).toEqual(['blockquote("L" "|||" "R")', ['1:3 warning marker-misplaced']])
  })

  test('heading=drop reaches into a region', () => {
    expect(sketch(site('::include[r.md#two]{heading=drop}', {'r.md': regions}, suite).tree)).toBe(
      'section#two(part("Left") part("Right"))'
    )
  })

  test.each(['#a', './page.md#a'])('a file may include %s of itself, without being on disk', (target) => {
    expect(site(`## A\n\nText\n\n## B\n\n::include[${target}]{heading=drop}`)).toMatchObject({
      html: '<h2>A</h2><p>Text</p><h2>B</h2><p>Text</p>',
      messages: []
    })
  })
})

describe('shifting', () => {
  const depths = ({html}) => html.match(/(?<=<h)\d/g).join('')

  test('by a number, or to sit under the heading above', () => {
    expect(depths(from('file=g.md#setup shift=2'))).toBe('45')
    expect(depths(from('file=g.md#setup shift=-1'))).toBe('12')
    expect(depths(from('file=g.md#setup shift=auto'))).toBe('12')
    expect(depths(from('file=g.md#setup shift=auto', '### A\n::include{file=g.md#deep shift=auto}\n'))).toBe(
      '3445'
    )
    expect(depths(from('file=g.md#setup shift=auto heading=drop', '# A\n'))).toBe('12')
  })

  test.each([
    ['1', '# A\n::include[b.md]{shift=1}', '223'],
    ['1', '# A\n::include[b.md]{shift=auto}', '223'],
    ['auto', '# A\n::include[b.md]{shift=auto}', '234'],
    ['auto', '::include[b.md]', '23'],
    ['1', '::include[b.md]{shift=auto}\n# A', '232'],
    ['-5', '::include[b.md]{shift=7}', '23']
  ])('shift=%s around %j', (shift, inner, expected) => {
    const result = site(`## P\n::include[a.md]{shift=${shift}}`, {'a.md': inner, 'b.md': '# B'})
    expect([depths(result), result.messages]).toEqual([expected, []])
  })

  test('past depth 6 warns', () => {
    const result = from('file=g.md#setup shift=4')
    expect([depths(result), result.messages]).toEqual(['66', ['1:1 warning heading-depth']])
  })
})

describe('paths', () => {
  const files = {
    'docs/a.md': '::include[../b.md]',
    'b.md': 'B',
    'docs/a_b_ --.md': '## x',
    'docs/_p/cafe\u0301.md': 'B',
    'docs/C#/a.md': 'B',
    'node_modules/@s/p/package.json': '{"exports": {"./intro.md": "./dist/i.md"}}',
    'node_modules/@s/p/dist/i.md': '::include[../README.md]',
    'node_modules/@s/p/README.md': 'B'
  }
  test.each([
    'a.md',
    './a.md',
    '/b.md',
    '..\\b.md',
    '.\\_p\\café.md',
    '\\_p/caf%C3%A9.md',
    'C#/a.md',
    '@s/p/intro.md',
    '@s/p/README.md'
  ])('%s', (target) => {
    expect(site(`::include[${target}]`, files, imports(), 'docs/page.md')).toMatchObject({
      html: '<p>B</p>',
      messages: []
    })
  })

  test('a label survives emphasis and smart punctuation', () => {
    const smart = () => (tree) =>
      visit(tree, 'text', (node) => {
        node.value = node.value.replace('--', '–')
      })
    const plugins = [remarkDirective, smart, ...imports()]
    expect(site('::include[/docs/a_b_ --.md#x]', files, plugins).html).toBe('<h2>x</h2>')
  })

  test('a leading slash starts at `root`', () => {
    expect(site('::include[/a_b_ --.md]', files, imports({root: 'docs'})).html).toBe('<h2>x</h2>')
  })
})

describe('places', () => {
  const files = {'a.md': 'One\n\nTwo\n', 'c.js': 'x\n'}
  test.each([
    ['> ::include[a.md]', '<blockquote><p>One</p><p>Two</p></blockquote>'],
    ['- ::include[a.md]', '<ul><li><p>One</p><p>Two</p></li></ul>'],
    ['- Run\n  ::include[c.js]', '<ul><li>Run\n<pre><code class="language-js">x\n</code></pre></li></ul>'],
    ['<div>\n::include[a.md]\n</div>', '<div><p>One</p><p>Two</p></div>'],
    ['Text\n::include[a.md]\u00A0 \r\nMore', '<p>Text</p><p>One</p><p>Two</p><p>More</p>']
  ])('%j', (page, html) => {
    expect(site(page, files)).toMatchObject({html, messages: []})
  })

  test.each([
    ['See ::include{file=a.md} here', '1:5 warning include-misplaced'],
    ['| a |\n| - |\n| ::include[a.md] |', '3:3 warning include-misplaced'],
    ['<table><td>::include[a.md]</table>', '1:12 warning include-misplaced'],
    ['<div>\n    ::include[a.md]\n</div>', '2:5 warning include-misplaced'],
    ['Text\n    ::include[a.md]', '2:5 warning include-misplaced'],
    ['- [ ] ::include[a.md]', '1:7 warning include-misplaced'],
    ['# ::include[a.md]', '1:3 warning include-misplaced'],
    ['See :include{file="a.md}', '1:5 warning include-misplaced'],
    ['<div>:include[./a.md]</div>', '1:6 warning include-misplaced'],
    ['Price::include[./a.md]', '1:6 warning include-misplaced'],
    [':::include{file=a.md}\n:::', '1:1 warning include-misplaced'],
    ['::include {file=a.md}', '1:1 warning include-near-miss'],
    ['::include{file="a.md}', '1:1 warning include-near-miss'],
    ['::include[a.md] and more', '1:1 warning include-near-miss']
  ])('%j gets a message', (page, message) => {
    expect(site(page, files).messages).toEqual([message])
    expect(site(page, files, [remarkDirective, ...imports()]).messages).toEqual([message])
  })

  test.each([
    '`::include[a.md]`',
    '\\::include[a.md]',
    'a \\::include{file=a.md}',
    '    ::include[a.md]',
    '::includes[a.md]',
    '<!--\n::include[a.md]\n-->',
    'std::include[0]'
  ])('%j is text, before and after formatting', (page) => {
    const {messages, tree, markdown} = site(page, files)
    expect([messages, tree]).toEqual([[], run([], page).tree])
    expect(site(markdown, files)).toMatchObject({messages: [], html: site(page, files, []).html})
  })

  test('other directives stay as they are', () => {
    const text = 'At 10:30am\n\n:::tip\nDry\n:::\n\n::video{a=b}\n'
    expect(site(`${text}\n::include[a.md]`, files).markdown).toBe(`${toMarkdown([], text)}\nOne\n\nTwo\n`)
  })
})

describe('origins', () => {
  const files = {
    'a.md': '---\ntitle: A\n---\nA\n\n::include[d/b.md]\n',
    'd/b.md': 'B\n\n::include[gone.md]\n'
  }

  test('imported nodes know their file, and have no position and no front matter', () => {
    const {tree, cwd, data} = site('---\ntitle: P\n---\n::include[a.md]', files, suite)
    expect(sketch(tree)).toBe('yaml "A" "B" "::include[gone.md]"')
    expect(data.matter).toEqual({title: 'P'})
    visit({type: 'root', children: tree.children.slice(1)}, (node) => {
      expect(node.position).toBeUndefined()
    })
    expect(tree.children[2].children[0].data.origin).toMatchObject({
      file: path.join(cwd, 'd/b.md'),
      position: {start: {line: 1}}
    })
  })

  test('a problem is at the page’s directive, and names the chain', () => {
    const {messages, reasons} = site('Text\n\n::include[a.md]', files)
    expect(messages).toEqual(['3:1 error file-missing'])
    expect(reasons[0]).toBe(
      'In a.md:6:1 → d/b.md:3:1: Cannot find the file `gone.md` (looked for `d/gone.md`)'
    )
  })

  test('a partial’s own faults are passed on, once', () => {
    const {reasons} = site('::include[a.md]\n::include[a.md]', {'a.md': '\n<!-- block:id=x -->\n'}, suite)
    expect(reasons).toEqual([expect.stringMatching(/^In a.md:2:1: /)])
  })

  test('a partial is overlaid before it is selected from', () => {
    const base = '## A\n\nOne\n\n## B\n\nTwo\n'
    const overlaid = {
      'a.md': base,
      'fr/a.overlay.json': JSON.stringify(diffMarkdown(base, base.replace('One', 'Un')))
    }
    const plugins = [[remarkQuilt, {overlay: {directory: 'fr'}}]]
    expect(site('::include[a.md#a]', overlaid, plugins).html).toBe('<h2>A</h2><p>Un</p>')
    expect(site('::include[a.md]{lines=3}', overlaid, plugins).messages).toEqual([
      '1:1 warning include-attribute'
    ])
  })
})

test('`lines` that hold only front matter are not skipped in silence', () => {
  const cwd = withFiles({'g.md': guide})
  expect(run(suite, {cwd, value: '::include{file=g.md lines=1-3}'}).messages).toEqual([
    '1:1 warning include-attribute'
  ])
})
