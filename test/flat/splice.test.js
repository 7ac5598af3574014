import remarkDirective from 'remark-directive'
import remarkMath from 'remark-math'
import {diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {flatSite} from './support.js'

/** The flat text, which must come without a message and give the page's HTML. */
function flat(page, files, settings) {
  const site = flatSite(files, settings)
  const {text, rules} = site.flat(page)
  expect(rules).toEqual([])
  if (!settings?.mdx) expect(site.html(text)).toBe(site.html(page))
  return text
}

const foreign = '> [!NOTE]\n> $a \\, b * c_1$ and [[wiki]], {{< ref "x" >}} &copy; _so_'

describe('a page with nothing to expand is not changed', () => {
  test.each([
    '',
    '\n\n',
    foreign,
    '\uFEFF---\r\ntitle:   "a"\r\n---\r\nText  \r\nmixed\nends\r',
    '+\ta\n+\tb\n\n\n\nT\n=\n~~~ js\nopen',
    '---\nlayout:  single # why\n---\nLeft\n|||\nRight <!-- block:id=a --> in <!-- end-block:id=a -->\n',
    '## A\n--- meta\nuuid:   a\n---\n±j\n{ "a":1 }\n±j\n\n---!mermaid\n\n\ngraph\n',
    '---\na: $${import:b.json} $5\n---\n'
  ])('%j', (page) => {
    expect(flat(page)).toBe(page)
    expect(flat(page, {}, {options: {sections: {implicit: true}, commentBlocks: {wrapOrphans: true}}})).toBe(
      page
    )
  })

  test('by the defaults of a schema', () => {
    const schema = {properties: {size: {default: 2}}}
    const page = '---\na:  1\n---\n\n---\nlayout:  single\n---\nText\n'
    expect(flat(page, {}, {options: {sections: {pageSchema: schema, sectionSchema: schema}}})).toBe(page)
  })

  test('by a keyed block that is empty', () => {
    const page = '@a 1\nText\n\n---\n\n---\nMore\n\n---\n'
    expect(flat(page, {}, {options: {keyedBlocks: true}})).toBe(page)
  })
})

describe('an include is replaced by the text of its file', () => {
  test.each([
    [
      'at the top level',
      `${foreign}\n\n\n::include[a.md]\n\n\n* x\n`,
      foreign,
      `${foreign}\n\n\n${foreign}\n\n\n* x\n`
    ],
    ['between lines of text', 'One\n::include[a.md]\nTwo\n', 'A\n', 'One\n\nA\n\nTwo\n'],
    [
      'in a quote',
      '>lazy\nline\n>\n> ::include[a.md]\n',
      'A\\,\n\n+ b\n',
      '>lazy\nline\n>\n> A\\,\n>\n> + b\n'
    ],
    [
      'in a tight item',
      '1)  x\n    ::include[a.md]\n1)  y\n',
      '~~~\n\ta\n\n~~~\n',
      '1)  x\n    ~~~\n    \ta\n\n    ~~~\n1)  y\n'
    ],
    ['in a task', '- [x] **x**\n\n  ::include[a.md]\n', 'A\n', '- [x] **x**\n\n  A\n'],
    [
      'in a footnote',
      'x[^1]\n\n[^1]: y\n\n    ::include[a.md]\n',
      'A\nB\n',
      'x[^1]\n\n[^1]: y\n\n    A\n    B\n'
    ],
    ['in a region', '±a\n::include[a.md]\n±a\n', 'A\n', '±a\n\nA\n\n±a\n'],
    [
      'with the line ends of the page',
      'x\r\n\r\n::include[a.md]\r\n',
      'A\nB\n\nC\n',
      'x\r\n\r\nA\r\nB\r\n\r\nC\r\n'
    ],
    ['from a quote', '::include[a.md#x]\n', '> ±x\n> A\n> B\n> ±x\n', '±x\nA\nB\n±x\n'],
    ['by lines', '::include[a.md]{lines=1,3}\n', '_A_\nB\n[[C]]\n', '_A_\n[[C]]\n'],
    ['by nothing', 'x\n\n::include[b.md]{optional}\n\ny\n', '', 'x\n\ny\n']
  ])('%s', (_, page, partial, expected) => {
    expect(flat(page, {'a.md': partial})).toBe(expected)
  })
})

describe('imported text joins what it touches', () => {
  test.each([
    ['a sentence', '$\\,$ :include[a.md] [[w]]\n', '_A_ \\, b\n', '$\\,$ _A_ \\, b [[w]]\n'],
    [
      'a sentence, from plain text',
      '> [!NOTE]\n> :include[a.md] \\,\n',
      '[[A]]\nb\n',
      '> [!NOTE]\n> [[A]]\n> b \\,\n'
    ],
    ['a heading', ':include[a.md] [[w]]\n===\n', '_A_\nb\n', '_A_ b [[w]]\n===\n'],
    ['a cell', '|a|b|\n|-|-|\n|:include[a.md]  |\\,|\n', '_A_ | b\n', '|a|b|\n|-|-|\n|_A_ \\| b  |\\,|\n'],
    [
      'numbered steps',
      '1. a\n::include[a.md]\n2. [[d]]\n',
      '10) b\n    \\,\n',
      '1. a\n10. b\n    \\,\n2. [[d]]\n'
    ],
    ['bullets', '::include[a.md]\n\n+ [[c]]\n', '* a\n\n* \\,\n', '+ a\n\n+ \\,\n\n+ [[c]]\n'],
    [
      'a table',
      '|a|b|\n|-|-|\n::include[a.md]\n|e|\\,|\n',
      '| [[c]] |d|\n',
      '|a|b|\n|-|-|\n| [[c]] |d|\n|e|\\,|\n'
    ],
    ['no list, if it is asked not to', '- a\n\n::include[a.md]{join=false}\n', '- \\,\n', '- a\n\n* \\,\n']
  ])('%s', (_, page, partial, expected) => {
    expect(flat(page, {'a.md': partial})).toBe(expected)
  })
})

describe('a change is made in the spelling of its author', () => {
  test.each([
    ['var-n=3', '$a \\, {{n}}$ _{{n}} x_ [[w]] &amp;', '$a \\, 3$ _3 x_ [[w]] &amp;'],
    ['var-n="*3*"', '[[w]] {{n}}', '[[w]] \\*3\\*'],
    ['var-n=3', '~~~~ js\n{{n}}\n~~~~', '~~~~ js\n3\n~~~~'],
    ['var-n=3', '    {{n}}', '    3'],
    ['var-n=3', '|a|b|\n|:-|-|\n|{{n}}   |\\,|', '|a|b|\n|:-|-|\n|3   |\\,|'],
    ['var-n="a b c"', '|a|b|\n|-|-|\n| {{n}}   |{{n}}|', '|a|b|\n|-|-|\n| a b c   |a b c|'],
    ['var-n=3', '+ <b  id={x}>{{n}}</b>\n+ b', '+ <b  id={x}>3</b>\n+ b'],
    ['', "[_a_ \\,](<b c.md> 'T') ![[x]](i.png)", "[_a_ \\,](<d/b c.md> 'T') ![[x]](d/i.png)"],
    ['', "<img  src='i.png'>", "<img  src='d/i.png'>"],
    ['shift=1', '#  _A_ [[w]] #', '##  _A_ [[w]] #'],
    ['shift=2', '_A_ [[w]]\n===', '### _A_ [[w]]']
  ])('%s in %j', (attributes, partial, expected) => {
    expect(flat(`::include[d/a.md]{${attributes}}\n`, {'d/a.md': partial})).toBe(`${expected}\n`)
  })

  test.each(['', 'Text\n\n'])('to one key of YAML below %j', (above) => {
    const page = `${above}---\ntags:  [a,   b] # c\nv: \${import-first-line:v.txt} # d\nlist:\n- x\nw: \${import:w.json}\n---\n`
    expect(flat(page, {'v.txt': '1.2\n', 'w.json': '{"a": [1]}'})).toBe(
      `${above}---\ntags:  [a,   b] # c\nv: "1.2" # d\nlist:\n- x\nw:\n  a:\n    - 1\n---\n`
    )
  })

  test('to a label that the page has too', () => {
    expect(
      flat('[l]\n\n::include[a.md]\n\n[l]: /page\n', {'a.md': "\\, [l] [^n]\n\n[l]:  /a 'T'\n[^n]: _N_\n"})
    ).toBe("[l]\n\n\\, [l][l-2] [^n]\n\n[l]: /page\n\n[l-2]:  /a 'T'\n[^n]: _N_\n")
  })

  test('to nothing, where a label is defined in another file', () => {
    expect(flat('$\\,$ [l] [[w]]\n\n::include[a.md]\n', {'a.md': '[l]: /a\n'})).toBe(
      '$\\,$ [l] [[w]]\n\n[l]: /a\n'
    )
  })

  test('to a formula, and inside a directive', () => {
    const files = {'a.md': ':::tip[_{{n}}_]{.a}\n$$\n\\{ {{n}}\n$$\n:::\n'}
    expect(
      flatSite(files, {before: [remarkMath, remarkDirective]}).flat('::include[a.md]{var-n=3}\n')
    ).toMatchObject({
      text: ':::tip[_3_]{.a}\n$$\n\\{ 3\n$$\n:::\n',
      rules: []
    })
  })
})

describe('copied text does not take on another meaning', () => {
  test.each([
    [
      'brackets that the page defines',
      '::include[a.md]\n\n[l]: /x\n',
      '*\\,* [l]',
      '*\\,* \\[l]\n\n[l]: /x\n'
    ],
    ['a fence left open', '::include[a.md]\n\n\\, x\n', '~~~\na', '```\na\n```\n\n\\, x\n'],
    ['indented code under a list', '- a\n\n::include[a.md]\n', '    b', '- a\n\n```\nb\n```\n'],
    ['a rule on the first line', '::include[a.md]\n\n---\n', '\n---\n\nA', '\n---\n\nA\n\n---\n']
  ])('%s', (_, page, partial, expected) => {
    expect(flat(page, {'a.md': partial})).toBe(expected)
  })

  test('or else a warning names the place', () => {
    const {text, messages} = flatSite({'a.md': 'A\n\n<!-- open'}).flat('::include[a.md]\n\n[[w]]\n')
    expect(text).toBe('A\n\n<!-- open\n\n[[w]]\n')
    expect(messages.filter(({ruleId}) => ruleId === 'flat-inexact')).toMatchObject([
      {line: 1, reason: expect.stringMatching(/^In a\.md:3:1: Cannot write this `html`/)}
    ])
  })

  test.each([
    '---\nnote: ${import-text:help.txt}\n---\n',
    'x\n\n---\nnote: ${import-text:help.txt}\n---\n',
    '±j\n{"note": "${import-text:help.txt}"}\n±j\n'
  ])('a macro in imported text stays text: %j', (page) => {
    const files = {
      'help.txt': 'Pay $$5 or $${import-text:key.txt} or ${import-text:key.txt}',
      'key.txt': 'PRIVATE'
    }
    const text = flat(page, files)
    expect(text).toContain('Pay $$$5 or $$$${import-text:key.txt} or $${import-text:key.txt}')
    expect(flat(text, files)).toBe(text)
    expect(flatSite(files, {flat: {isFinal: true}}).flat(page).text).toContain(files['help.txt'])
  })
})

test('a remote segment is written with its content, which stays inert', () => {
  const remote =
    '::include[secret.md]\n\n---\nnote: ${import-text:secret.md}\n---\n\n```js ::import("secret.md")\n```\n\n<b>x</b>\n'
  const site = flatSite({'secret.md': 'PRIVATE'}, {options: {segments: {load: () => remote}}})
  const {text} = site.flat('[[w]]\n\n±api_a\nhttps://example.com/a.md\n±api_a\n')
  expect(text).toMatch(/^\[\[w]]\n\n±a\n.*include/s)
  expect(site.html(text)).not.toMatch(/PRIVATE|<b>/)
})

describe('an overlay', () => {
  const overlaid = (base, copy) => ({options: {overlay: {overlays: diffMarkdown(base, copy)}}})

  test('gives its own text, and leaves the rest', () => {
    const base =
      '---\ntitle:  Tea\n---\nBoil.\n```\n\na\n\n```\n*  One\n*  [[Two]]\n\n|a|b|\n|-|-|\n|c|d|\n\n>Hot \\,\n>\n>Cold\n'
    const copy = base
      .replace('Tea', 'Thé')
      .replace('Boil', '_Bouillir_ \\,')
      .replace('One', 'Un')
      .replace('|c', '|ç')
      .replace('Cold', 'Froid')
    const {text, rules} = flatSite({}, overlaid(base, copy)).flat(base)
    expect([text, rules]).toEqual([copy, []])
  })

  test('writes the anchor that a heading keeps', () => {
    const base = '## Bill_s\n\n[Go](#bill_s)\n'
    const copy = '## Factures\n\n[Aller](#factures)\n'
    expect(flatSite({}, overlaid(base, copy)).flat(base)).toMatchObject({
      text: '## <a id="factures"></a>Factures {#bill_s}\n\n[Aller](#factures)\n',
      rules: []
    })
  })
})

describe('in MDX', () => {
  test.each([
    [
      'a tab does not nest a list',
      '> ::include[a.mdx]{var-n=3}\n',
      '<A>\n\t* {{n}} a\n\t* b\n</A>',
      '> <A>\n>     * 3 a\n>     * b\n> </A>\n'
    ],
    [
      'JSX keeps its indent',
      '<A  b = {1}>\n    ::include[a.mdx]\n</A>\n',
      'One\n\n- two',
      '<A  b = {1}>\n    One\n\n    - two\n</A>\n'
    ],
    [
      'a prop is filled',
      '::include[a.mdx]{var-n=3}\n',
      "<A  b='{{n}}'>\n  _x_\n</A>",
      "<A  b='3'>\n  _x_\n</A>\n"
    ],
    [
      'statements move up',
      '# T\n\n::include[a.mdx]\n',
      "import {A} from 'a'\n\n<A/>",
      "import {A} from 'a'\n\n# T\n\n<A/>\n"
    ]
  ])('%s', (_, page, partial, expected) => {
    expect(flat(page, {'a.mdx': partial}, {mdx: true})).toBe(expected)
  })

  test('Markdown does not become code', () => {
    const partial =
      '_a_ {b} `{c}` <https://x.y>\n\nimport it\n\n    {d}\n\n<div class="e">\nf\n</div>\n\n[[w]]\n'
    expect(flat('::include[a.md]\n', {'a.md': partial}, {mdx: true})).toBe(
      '_a_ \\{b} `{c}` [https://x.y](https://x.y)\n\n&#x69;mport it\n\n```\n{d}\n```\n\n<div className="e"> f </div>\n\n[[w]]\n'
    )
  })
})

test('nodes that a plugin adds are written around the copied ones', () => {
  const wrap = () => (tree) => {
    tree.children = [{type: 'blockquote', children: tree.children}]
  }
  const site = flatSite({}, {after: [wrap], flat: {isFinal: true}})
  expect(site.flat('# A\n--- meta\nuuid: a\n---\n[[w]]\n\\,\n').text).toBe('> # A\n>\n> [[w]]\n> \\,\n')
})
