import {tests as examples} from 'commonmark-spec'
import fc from 'fast-check'
import {describe, expect, test} from 'vitest'
import {documents, runs} from '../support/documents.js'
import {markdownNoise, randomNumbers, shrink} from '../support/markdown-noise.js'
import {differ, parserPair, setups} from '../support/parser-pairs.js'
import {phrasePair, phrasePairs} from '../support/phrase-pairs.js'

const pairs = Object.fromEntries(Object.entries(setups).map(([name, setup]) => [name, parserPair(setup)]))
const withCrlf = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`

describe('the native parser gives the tree and the problems of remark', () => {
  test.each(Object.keys(setups))('on random texts: %s', (name) => {
    const {seed, numRuns} = runs(600)
    const random = randomNumbers(seed + name.length)
    let native = 0
    for (let run = 0; run < numRuns; run++) {
      const pieces = markdownNoise(random, setups[name].noise)
      const pair = pairs[name](pieces.join(''))
      if (pair) native++
      if (differ(pair)) expect.fail(JSON.stringify(shrink(pieces, (text) => differ(pairs[name](text)))))
    }
    expect(native).toBeGreaterThan(numRuns / 4)
  })

  test('on pairs of phrases, in each place that can hold them', () => {
    const {seed, numRuns} = runs(1500)
    const random = randomNumbers(seed)
    const texts = Array.from({length: numRuns}, () => phrasePair(Math.floor(random() * phrasePairs)))
    const results = texts.map(pairs.everything)
    expect(texts.filter((_, index) => differ(results[index]))).toEqual([])
    expect(results.filter(Boolean).length).toBeGreaterThan(numRuns / 2)
  })

  test('on well-formed pages with every marker', () => {
    let native = 0
    const {numRuns} = runs(200)
    fc.assert(
      fc.property(documents, fc.boolean(), (text, crlf) => {
        const pair = pairs.markers(crlf ? withCrlf(text) : text)
        if (pair) native++
        expect(pair?.native).toEqual(pair?.remark)
      }),
      runs(200)
    )
    expect(native).toBeGreaterThan(numRuns / 2)
  })

  test.each(['commonmark', 'gfm'])("on CommonMark's examples: %s", (name) => {
    const texts = examples.map(({markdown}) => markdown.replaceAll('→', '\t'))
    const results = texts.map(pairs[name])
    expect(texts.filter((_, index) => differ(results[index]))).toEqual([])
    expect(results.filter(Boolean).length).toBeGreaterThan(480)
  })
})

test.each([
  ['markers', 'Text\n---\nid: a\n\nlist:\n  - b\n---\nLeft 😀\n|||\nRight\n'],
  ['markers', '---\ntitle: A\n---\n<!-- block:id=a -->\n- One\n<!-- end-block:id=a -->\nText\n'],
  ['markers', '> ±a\n> Quoted\n> ±a\n\n1. <!-- block:id=b -->\n   Listed\n   <!-- end-block:id=b -->\n'],
  ['markers', '- ±json\n  {"a": 1}\n  ±json\n- Next\n'],
  [
    'markers',
    'Before <!-- block:id=a -->within<!-- end-block:id=a --> after, and `<!-- block:id=code -->`.\n'
  ],
  ['markers', '<!-- block:id=a -->\n<div>\nHTML\n</div>\t\n<!-- end-block:id=a -->\nText\n'],
  ['markers', '±a\n\n- ±a\n\n<!-- Block:id=a -->\n\n::include a\n'],
  ['markers', '::include{file="./a.md"}\n@[snippet](a)\n\n---!yaml\na: 1\n\n---!md\nText\n'],
  ['markers', '<!-- block:id=a --> \nText\n<!-- end-block:id=a -->\t\n'],
  ['markers-alone', 'Left\n>>>\nRight\n'],
  ['keyed', '@title A\nText\n---\n@id b\n+++\nMore\n'],
  ['multidoc', 'title: A\n--- markdown\nText\n'],
  [
    'gfm',
    '+++\na = 1\n+++\n\n- [x] **Done**\n- [ ] See www.example.com too[^a]\n\n| a |\n| :-: |\n| ~~b~~ |\n\n[^a]: Note\n'
  ],
  ['gfm', 'Two files\n\n\uFEFF# joined\n'],
  ['math', 'Let $a_1$ be\n\n$$ meta\n\\frac{1}{2}\n$$\n'],
  [
    'everything',
    ':::tip[Dry]{#a .b}\n±a\nAt :time[ten]{zone="UTC"}.\n±a\n:::\n\n::video{src=a.mp4}\n\n$$\n|||\n$$\n'
  ]
])('what people write is parsed natively: %s %j', (name, text) => {
  for (const form of [text, withCrlf(text)]) {
    const pair = pairs[name](form)
    expect(pair).toBeDefined()
    expect(JSON.stringify(pair.native, undefined, 1)).toBe(JSON.stringify(pair.remark, undefined, 1))
  }
})

/** Sätteri reads each of these in another way than remark does. */
const knownDifferences = {
  gfm: [
    ...['\r\f<a@b.c', '- ```\r ', 'a\uD800', '- [ ]\nb', '|\n||-\n- |-', '>\t  0\n>\t   ', '😀_a_', '*😀*a'],
    ...[
      '- ~~~\n-',
      '>- - h\n>',
      '>>a\n> ',
      '>+ a\n>- [',
      '[^a]:[^a]:',
      '[^a]:- |\n    - |',
      '[a]:\n:-',
      '    c\n2)'
    ],
    ...[
      '- !\n#\n    [\n    [',
      '>```\n>```b\r\n',
      '```; \u00A0\n```',
      '- <!--\n >',
      '<pre></script>\n',
      '<![CDATA[]]]>\n'
    ],
    ...[
      '- a\n <e>\n',
      'a|b\n-|-\n<c>',
      '+ ,\n  -:\na|b\n-|-',
      '>- [ ] ||b\n>     -|-',
      '- <a\n   b>',
      '- `\n  *a*'
    ],
    ...[
      'www.',
      '[http://a.',
      '?www.a',
      '/-a@b.c',
      'http://。',
      '**_*b**',
      '\\**b**',
      '*_*a',
      'f@b.-c',
      '[f]:|b\n-|-\n=',
      'w~~~**~**~',
      'http://a.__(__',
      '_**a*',
      '|**_a_**b',
      '<http://e?|b\n-|-'
    ]
  ],
  commonmark: [
    '>- a\n> >b',
    '- [a]:\n=',
    '![<?\n ?>]()',
    '[a]:b\n#\n-',
    '[\\\n]()',
    '[](/ "\n\\")',
    '[a]:c\n#\n\n-',
    '[](/ "\n\\"")',
    'x <a b=/c>',
    'x <a b=c=d>'
  ],
  everything: [
    '[^b]:\n\n\t±j',
    ...['é'.repeat(999), 'a'.repeat(1000), 'a\u00A0', '^a\\]b', '^&amp;'].map(
      (label) => `[${label}]\n\n[${label}]: b`
    ),
    `[a${' '.repeat(1000)}b]\n\n[a b]: c`,
    `[a](${'('.repeat(33)}${')'.repeat(33)})`,
    `[a]: ${'('.repeat(34)}${')'.repeat(34)}`,
    `${'[a] '.repeat(100)}\n\n[a]: ${'b'.repeat(2000)}`,
    'a*\u20C1b*'
  ],
  keyed: ["<a b='>\n---\n\nlayout:\n---"],
  math: ['- $$\n\n- [', '![$ $]()', '| $\\|a\\|$ |\n| - |'],
  directives: [
    ':::tip Title',
    '::a[**b:****c:**]',
    ':::a\n',
    'a\n::b c',
    ':a😀',
    ':a{b=}',
    '- a\n:::',
    ':3\t',
    '`\n#\n:c`',
    '`:ß\n# `',
    '[\\::a'
  ],
  markers: [
    '<a><!--block:id=a-->',
    '<\n---\ny:',
    '<!-- block:id=a --> # Title\n<!-- end-block:id=a -->',
    '- ---\n  id: a\n\n  ---\n- b'
  ]
}

test.each(Object.entries(knownDifferences))('known differences do not show: %s', (name, texts) => {
  expect(texts.filter((text) => differ(pairs[name](text)))).toEqual([])
})

test('a marker ends HTML whose last line ends with a tab', () => {
  const {remark} = pairs.markers('<div>\t\n|||\nRight')
  expect(remark.tree.children.map(({type}) => type)).toEqual(['part', 'part'])
})
