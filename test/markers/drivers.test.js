import {tests as examples} from 'commonmark-spec'
import fc from 'fast-check'
import {parse, postprocess, preprocess} from 'micromark'
import {gfm} from 'micromark-extension-gfm'
import {describe, expect, test} from 'vitest'
import {MarkerReader} from '../../dist/lib/markers/reader.js'
import {walkLines} from '../../dist/lib/markers/walker/walk-lines.js'
import {markerSyntax} from '../../dist/lib/parse/construct.js'
import {containerGuard} from '../../dist/lib/parse/container-guard.js'
import {htmlSyntax} from '../../dist/lib/parse/html-construct.js'
import {keyedGrammars} from '../../dist/lib/syntax/keyed/grammar.js'
import {partGrammar} from '../../dist/lib/syntax/parts/grammar.js'
import {inPrecedence} from '../../dist/lib/syntax/precedence.js'
import {sectionGrammar} from '../../dist/lib/syntax/sections/grammar.js'
import {segmentGrammar} from '../../dist/lib/syntax/segments/grammar.js'
import {blockdownDialect} from '../../dist/lib/syntax/typed/blockdown.js'
import {headGrammar} from '../../dist/lib/syntax/typed/dialect.js'
import {typedGrammars} from '../../dist/lib/syntax/typed/grammar.js'
import {documents, runs} from '../support/documents.js'

/** Claims `%` lines, and says what it was told about each. */
const probe = {
  name: 'probe',
  open: () => ({
    starts: '%',
    match: (site) => ({role: 'leaf', text: `${site.text} under ${site.under}`, node: {type: 'thematicBreak'}})
  })
}

const usual = inPrecedence([sectionGrammar, partGrammar(), segmentGrammar, ...typedGrammars.blockdown, probe])
const sets = {
  usual,
  multidoc: inPrecedence([partGrammar('>>>'), ...typedGrammars.multidoc]),
  keyed: inPrecedence([...usual, ...keyedGrammars()]),
  probe: [probe]
}
const anySet = fc.constantFrom('usual', 'multidoc', 'keyed')

const brief = (marker, start, end) => `${start}-${end} ${marker.role} ${marker.text}`

function byMicromark(source, grammars) {
  const matchers = grammars
    .map((grammar) => ({grammar, matcher: grammar.open({source, mdx: false, frontMatter: false})}))
    .filter(({matcher}) => matcher)
  const reader = new MarkerReader(source, matchers, new Set())
  const extensions = [htmlSyntax(reader), gfm(), markerSyntax(reader), containerGuard(reader)]
  return postprocess(
    parse({extensions})
      .document()
      .write(preprocess()(source, undefined, true))
  )
    .filter(([kind, {type}]) => kind === 'enter' && type === 'quiltMarker')
    .map(([, {start, end}]) => brief(reader.answer(start.offset).marker, start.offset, end.offset))
}

const byWalker = (source, grammars, options) =>
  walkLines(source, grammars, options).hits.map(({marker, line, end}) => brief(marker, line.offset, end))

function agree(source, name) {
  const grammars = sets[name]
  expect({source, found: byWalker(source, grammars)}).toEqual({source, found: byMicromark(source, grammars)})
}

const prefix = fc.constantFrom(
  ...['', '', '', '', '', '', ' ', '  ', '   ', '    ', '\t', '> ', '>', '- ', '1. ', '> - ']
)
const content = fc.constantFrom(
  ...[
    '',
    '',
    'text',
    '# Title',
    '===',
    '***',
    '```',
    '````',
    '~~~',
    '``` a`',
    'a | b',
    '-|-',
    '<div>',
    '<pre>',
    '</pre>'
  ],
  ...[
    '<!--',
    '-->',
    '<x-y a="b">',
    '%',
    '%',
    '---',
    '---',
    'layout: a',
    '|||',
    '>>>',
    '±a',
    '±a',
    '[1]',
    '+++',
    '@key 1'
  ],
  ...[
    '---!md',
    '---!raw#a[b]',
    '---!raw[',
    ']',
    '---!',
    '---!md[continued]',
    '--- markdown',
    '--- code a:b',
    '--- bad line'
  ]
)
// The construct takes the containers of an HTML block from its first line, and a lazy line does not show them.
const isLoneTag = ([, text]) => text === '</pre>' || text === '<x-y a="b">'
const opensContainer = ([start, text]) => start.trim() !== '' || text === '>>>'
const lines = fc
  .tuple(fc.array(fc.tuple(prefix, content), {maxLength: 12}), fc.constantFrom('\n', '\r\n', '\r'))
  .filter(
    ([list]) => !list.some((line, index) => isLoneTag(line) && list.slice(0, index).some(opensContainer))
  )
  .map(([list, ending]) => list.map((line) => line.join('') + ending).join(''))

describe('the line walker finds what the micromark construct finds', () => {
  test('in well-formed pages', () => {
    const withoutInline = documents.map((text) => text.replace(/<!-- ?(?:end-)?(?:custom-)?block:.*/g, '%'))
    fc.assert(fc.property(withoutInline, anySet, agree), runs(100))
  })

  test('in any run of marker lines, fences, HTML, tables, lists and quotes', () => {
    fc.assert(fc.property(lines, anySet, agree), runs(800))
  })

  test('below every CommonMark example', () => {
    // micromark asks about the line below an unfinished tag before it knows that the tag is prose.
    for (const {markdown} of examples.filter(({markdown}) => !markdown.startsWith(`<a href="hi'>`))) {
      for (const indent of ['', '  ', '> ']) agree(`${markdown.replaceAll('→', '\t')}${indent}%\n`, 'probe')
    }
  })
})

describe('the line walker', () => {
  test('finds the same markers when it skips ahead', () => {
    const jumping = headGrammar(blockdownDialect())
    const walking = {...jumping, open: () => ({starts: '-', match: blockdownDialect().read})}
    const walk = (source, grammar) =>
      walkLines(source, [grammar], {html: false}).hits.map(({grammar, ...hit}) => hit)
    fc.assert(
      fc.property(fc.array(lines), (list) => {
        const source = list.join('').replace(/\r\n?/g, '\n')
        expect(walk(source, jumping)).toEqual(walk(source, walking))
      }),
      runs(500)
    )
  })

  test('gives lines, offsets and containers', () => {
    const {hits} = walkLines('a\r\n\r\n> ---\r\n> id: x\r\n> ---\r\n|||', usual)
    expect(
      hits.map(({line, end, next, container}) => [line.number, line.offset, end, next, container])
    ).toEqual([
      [3, 7, 26, 28, 5],
      [6, 28, 31, 31, undefined]
    ])
  })

  test.each([
    ['html', '<!--\n|||\n-->\n', {html: false}, 0, 1],
    ['anyIndent', '      |||\n', {anyIndent: true}, 0, 1]
  ])('takes `%s`', (_, source, options, without, given) => {
    const count = (...rest) => byWalker(source, [partGrammar()], ...rest).length
    expect([count(), count(options)]).toEqual([without, given])
  })
})
