import fc from 'fast-check'
import remarkDirective from 'remark-directive'
import remarkGfm from 'remark-gfm'
import remarkImports from 'remark-quilt/imports'
import {selectAll} from 'unist-util-select'
import {expect, test} from 'vitest'
import {query} from '../../../dist/lib/syntax/include/query.js'
import {runs} from '../../support/documents.js'
import {site} from '../../support/import-site.js'
import {remark} from '../../support/pipeline.js'

test('attributes are read exactly as remark-directive reads them', () => {
  const [ours, theirs] = [remark([remarkImports]), remark([remarkDirective])]
  const pieces = [
    ...'ab1é😀 =="\'#.-_:{}<`/\\€',
    ' \t',
    '&amp;',
    '&amp',
    '&#65;',
    'class=a ',
    'a="b c"',
    " x='y' ",
    ' #i',
    ' k=v'
  ]
  const attributesOf = (processor, line) => processor.parse(line).children[0].attributes
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), {maxLength: 6}), (list) => {
      const line = `::include{${list.join('')}}`
      expect(attributesOf(ours, line)).toEqual(attributesOf(theirs, line))
    }),
    runs(1000)
  )
})

test('curly quotes are read where they can be, and always named', () => {
  const files = {'a.md': 'On {{plan}}.'}
  const read = site('::include{file=“./a.md” var-plan=‘Pro’}', files)
  expect(read.html).toBe('<p>On Pro.</p>')
  expect(read.reasons).toEqual([expect.stringContaining('curly'), expect.stringContaining('curly')])
  expect(site('::include{file=a.md var-plan="“Pro”"}', files)).toMatchObject({
    html: '<p>On “Pro”.</p>',
    messages: []
  })
  for (const start of ['::', 'See :'])
    expect(site(`${start}include{file=“./my file.md”}`).reasons).toEqual([expect.stringContaining('curly')])
})

test('a selector matches what unist-util-select matches', () => {
  const tree = remark([remarkGfm]).parse(
    '# A\n\na *b*\n\n## B, c\n\n- x\n  - y\n- z\n\n> q\n>\n> ## C\n>\n> r\n\nend `c`\n'
  )
  const simple = fc.constantFrom(
    ...[
      '*',
      'root',
      'heading',
      'paragraph',
      'list',
      'listItem',
      'blockquote',
      'text',
      'heading[depth="2"]',
      '[value="B, c"]'
    ],
    ...[
      ':first-child',
      ':scope',
      ':root',
      'listItem:nth-child(2n + 1)',
      ':has(> text, emphasis)',
      ':not(heading, text)',
      ':not(:last-child)'
    ]
  )
  const step = fc.tuple(fc.constantFrom(' ', ' > ', '>', ' + ', ' ~ ', '~', ', '), simple)
  fc.assert(
    fc.property(fc.constantFrom('', ' '), simple, fc.array(step, {maxLength: 3}), (start, first, steps) => {
      const selector = start + first + steps.flat().join('')
      const expected = selectAll(selector, tree)
      expect(query(tree, selector).map((node) => expected.indexOf(node))).toEqual([...expected.keys()])
    }),
    runs(500)
  )
})
