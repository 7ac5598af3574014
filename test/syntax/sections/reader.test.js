import fc from 'fast-check'
import {
  createMarkdownParser,
  MarkdownContentError,
  parseFrontMatterBlock,
  zodIssuesToMarkdownContentIssues
} from 'remark-quilt/readers'
import * as schemas from 'remark-quilt/schemas'
import * as v from 'valibot'
import {describe, expect, test} from 'vitest'
import * as z from 'zod'
import {runs} from '../../support/documents.js'

const {builtInBlogParserSchemas: blog, builtInPageParserSchemas: page} = schemas
const pages = createMarkdownParser(page)
const matter = '---\ntitle: Weir\ndescription: How to pass it.\n---\n'
const post = (keys) =>
  createMarkdownParser(blog).parseMarkdownDocument(
    `---\ntitle: High water\ndescription: D\ndate: 2026-02-03\nauthor: A\n${keys}\n---\n\nStay ashore.`
  )

function failure(work) {
  try {
    work()
  } catch (error) {
    expect(error).toBeInstanceOf(MarkdownContentError)
    return error
  }
  throw new Error('Expected a failure')
}

test('a page without sections has an implicit one', () => {
  expect(
    pages.parseMarkdownDocument('---\ntitle: T\ndescription: D\nkeywords: a, b c\n---\n\n## Hi\n\nText.\n')
  ).toEqual({
    title: 'T',
    description: 'D',
    keywords: ['a', 'b c'],
    sections: [{layout: 'single', parts: ['## Hi\n\nText.']}]
  })
  expect(pages.parseMarkdownDocument(matter).sections).toEqual([{layout: 'single', parts: ['']}])
})

test.each([
  [
    'layout: intro\ntitle: T\nsubTitle: S\nbgColor: dark',
    ['<go-now></go-now>'],
    {title: 'T', subTitle: 'S', bgColor: 'dark'}
  ],
  ['\nlayout: single\ndescription: D\n', ['x'], {description: 'D'}],
  [
    'layout: two-column\nverticalAlign: center',
    ['### A', '### B'],
    {verticalAlign: 'center', horizontalAlign: 'left'}
  ],
  [
    'layout: three-column\ncolumnGap: 2',
    ['a', '', 'c'],
    {columnGap: 2, verticalAlign: 'top', horizontalAlign: 'left'}
  ],
  ['layout: feature-grid\ncolumns: 4', ['a', '    code'], {columns: 4}],
  [
    'layout: steps',
    ['~~~\n|||\n---\nlayout: intro\n---\n~~~', '| a |\n| - |\n| 1 |', '- c'],
    {variant: 'default'}
  ]
])('the section %j', (yaml, parts, keys) => {
  const result = pages.parseMarkdownDocument(`${matter}\n---\n${yaml}\n---\n\n${parts.join('\n|||\n')}\n`)
  expect(result.sections).toEqual([{layout: /layout: (.*)/.exec(yaml)[1], ...keys, parts}])
  expect(schemas.PageSchema.parse(result)).toEqual(result)
})

test('text before the first section is kept, and rules and quoted markers are text', () => {
  const lead = 'Title\n---\n\n---\nnote: this is prose\n\n> |||'
  expect(pages.parseMarkdownSections(lead)).toEqual([{layout: 'single', parts: [lead]}])
  expect(
    pages.parseMarkdownSections('Lead\n\n---\nlayout: single\n---\nBody').map(({parts}) => parts)
  ).toEqual([['Lead'], ['Body']])
})

test.each([
  '---\n# The hero\nlayout: single\n---',
  '---\n"layout": single\n---',
  '---\n\nlayout: single\n\n---'
])('a mapping with a key of the schema opens a section: %j', (block) => {
  expect(pages.parseMarkdownSections(`Lead.\n${block}\nText.`)).toEqual([
    {layout: 'single', parts: ['Lead.']},
    {layout: 'single', parts: ['Text.']}
  ])
})

test('a key of the schema may start with a capital, and prose that only looks like one is kept', () => {
  const {parseMarkdownSections} = createMarkdownParser({
    ...page,
    sectionFrontMatterSchema: z.object({Kind: z.string().optional()})
  })
  expect(parseMarkdownSections('---\nKind: a\n---\nText.')).toEqual([{Kind: 'a', parts: ['Text.']}])
  for (const text of ['---\nNote: a\n---', 'Heading\n---\n\nKind: a\n\n---', '---\nKind: a\nof: b: c\n---'])
    expect(parseMarkdownSections(text)).toEqual([{parts: [text]}])
})

test('a byte order mark, CRLF and spaces after markers change nothing', () => {
  const text = `${matter}\n---\nlayout: steps\n---\na\nb\n|||\nc`
  const messy = `\uFEFF${text.replace(/^(---|\|\|\|)$/gm, '$1 \u00A0').replaceAll('\n', '\r\n')}`
  expect(pages.parseMarkdownDocument(messy)).toEqual(pages.parseMarkdownDocument(text))
})

test('schemas, labels and behavior of one’s own', () => {
  const parser = createMarkdownParser({
    pageFrontMatterSchema: z.object({name: z.string()}),
    sectionFrontMatterSchema: v.object({kind: v.string()}),
    labels: {frontMatterLabel: 'the recipe', missingFrontMatterMessage: 'No recipe'},
    behavior: {partSeparator: '%%', implicitSectionFrontMatter: {kind: 'lead'}}
  })
  expect(parser.parseMarkdownDocument('---\nname: N\n---\na\n%%\n|||\n---\nkind: end\n---\nb')).toEqual({
    name: 'N',
    sections: [
      {kind: 'lead', parts: ['a', '|||']},
      {kind: 'end', parts: ['b']}
    ]
  })
  expect(failure(() => parser.parseMarkdownDocument('x')).message).toBe('No recipe')
  expect(failure(() => parser.parseMarkdownDocument('---\n---', {path: 'a.md'})).message).toBe(
    'a.md:1:1: Missing required key `name` in the recipe'
  )
  expect(failure(() => parser.parseMarkdownSections('---\nkind: [\n---')).code).toBe(
    'INVALID_FRONT_MATTER_BLOCK'
  )
})

describe('errors', () => {
  test.each([
    ['', 'MISSING_PAGE_FRONT_MATTER', 1],
    [`\n${matter}`, 'MISSING_PAGE_FRONT_MATTER', 1],
    ['---\ntitle: T', 'INVALID_FRONT_MATTER_BLOCK', 1],
    ['----\ntitle: T\n---', 'INVALID_FRONT_MATTER_BLOCK', 1],
    ['---\n- a\n---', 'INVALID_FRONT_MATTER_BLOCK', 2],
    ['---\ntitle: T\ndescription: 4\n---', 'INVALID_PAGE_FRONT_MATTER', 3],
    [`${matter}\n---\nlayout: single\ntitle: a: b\n---`, 'INVALID_FRONT_MATTER_BLOCK', 8],
    [`${matter}\n---\nlayout: single\n\ntext`, 'INVALID_FRONT_MATTER_BLOCK', 6],
    [`${matter}\n---\ntitle: T\n---`, 'INVALID_SECTION_FRONT_MATTER', 6],
    [`${matter}\n---\nlayout: two-column\n---\none`, 'INVALID_SECTION_FRONT_MATTER', 7],
    [`${matter}\na\n|||\nb`, 'INVALID_IMPLICIT_SECTION', 6]
  ])('%j is %s', (text, code, line) => {
    expect(failure(() => pages.parseMarkdownDocument(text))).toMatchObject({code, issues: [{line}]})
  })

  test('an issue has the path, the place and the likely key', () => {
    expect(
      failure(() => pages.parseMarkdownSections('---\nlayout: steps\nvarient: compact\n---')).issues
    ).toEqual([
      {path: ['varient'], line: 3, column: 1, message: expect.stringContaining('did you mean `variant`?')}
    ])
  })

  test('a key that the result would overwrite is refused, and `__proto__` is a key', () => {
    const loose = createMarkdownParser({pageFrontMatterSchema: z.any(), sectionFrontMatterSchema: z.any()})
    expect(failure(() => loose.parseMarkdownDocument('---\nsections: 2\n---')).message).toMatch(
      /key `sections`/
    )
    expect(Object.keys(loose.parseMarkdownDocument('---\n__proto__: {a: 1}\n---'))).toEqual([
      '__proto__',
      'sections'
    ])
  })

  test('wrong use is a TypeError', () => {
    expect(() => createMarkdownParser({})).toThrow(/Missing option `pageFrontMatterSchema`/)
    expect(() => createMarkdownParser({...page, behavior: {separator: '%'}})).toThrow(/`partSeparator`/)
    const slow = createMarkdownParser({...page, pageFrontMatterSchema: z.any().refine(async () => true)})
    expect(() => slow.parseMarkdownDocument(matter)).toThrow(/asynchronous schema/)
  })

  test('Zod issues become ours', () => {
    const {error} = z.object({a: z.array(z.string('no'))}).safeParse({a: [1]})
    for (const input of [error, error.issues])
      expect(zodIssuesToMarkdownContentIssues(input)).toEqual([{path: ['a', 0], message: 'no'}])
  })
})

test('parseFrontMatterBlock', () => {
  expect(parseFrontMatterBlock('---\r\na: 1\r\n---\r\n\r\nText\r\n')).toEqual({
    frontMatter: {a: 1},
    yaml: 'a: 1',
    body: '\nText\n'
  })
  expect(parseFrontMatterBlock('---\n---')).toEqual({frontMatter: {}, yaml: '', body: ''})
})

describe('posts', () => {
  test('tags, dates and `hide` are coerced', () => {
    const result = post('tags: Flood Notes, rivers\nhide: "true"\nupdatedDate: 2026-02-04')
    expect(result).toMatchObject({tags: ['flood-notes', 'rivers'], hide: true, date: new Date('2026-02-03Z')})
    expect(schemas.BlogPostPageSchema.parse(result)).toEqual(result)
    expect(failure(() => post('tags: []')).issues[0].path).toEqual(['tags'])
  })

  test.each([
    ['Sun, 01 Mar 2026 10:00:05 GMT', '2026-03-01T10:00:05Z'],
    ['1 March 2026 9:30 +0200', '2026-03-01T07:30Z'],
    ['Sunday, March 1, 2026, 23:00', '2026-03-01T23:00Z'],
    ['2026-03-01 10:00 +02:00', '2026-03-01T08:00Z']
  ])('the date %s is read', (written, time) => {
    expect(post(`tags: a\nupdatedDate: ${written}`).updatedDate).toEqual(new Date(time))
  })

  test.each(['03/01/2026 10:00', 'March 1, 2026 10:00 EST', 'March 1, 2026 25:00'])(
    'the date %s is refused',
    (written) => {
      expect(failure(() => post(`tags: a\nupdatedDate: ${written}`)).issues[0].path).toEqual(['updatedDate'])
    }
  )

  test.each([
    [{}, 'Long', undefined],
    [{shortTitle: 'Short'}, 'Short', 'Long'],
    [{shortTitle: 'Short', subTitle: 'Sub'}, 'Short', 'Sub']
  ])('the display titles for %j', (keys, title, subtitle) => {
    expect(schemas.getBlogDisplayTitle({title: 'Long', ...keys})).toBe(title)
    expect(schemas.getBlogDisplaySubtitle({title: 'Long', ...keys})).toBe(subtitle)
  })

  test('reading time, joining and metadata', () => {
    const minutes = (length, ...rates) => schemas.calculateReadingTimeInMinutes('x'.repeat(length), ...rates)
    expect([minutes(0), minutes(1282), minutes(1283), minutes(1000, 100, 2)]).toEqual([0, 1, 2, 5])
    expect(() => minutes(1, 0)).toThrow(/above 0/)
    expect(schemas.joinMarkdownSections([{parts: ['a', 'b']}, {parts: ['']}, {parts: ['c']}])).toBe(
      'a\n\nb\n\nc'
    )
    const metadata = schemas.PageMetadataSchema.parse({id: 'water', directory: 'posts'})
    const original = post('tags: [a]')
    expect(schemas.withPageMetadata(original, metadata)).toEqual({...original, ...metadata})
    expect(schemas.withBlogPostMetadata(original, metadata)).toEqual({...original, ...metadata, readTime: 1})
    expect(original).not.toHaveProperty('id')
    expect(schemas.MarkdownImageMetadataSchema.safeParse({width: 0, height: 1}).success).toBe(false)
    expect(schemas.MarkdownSectionSchema.options.map(({shape}) => shape.layout.value)).toEqual(
      schemas.SectionLayoutSchema.options
    )
  })
})

test('any text gives sections that hold every word, or one of our errors', () => {
  const loose = createMarkdownParser({pageFrontMatterSchema: z.any(), sectionFrontMatterSchema: z.any()})
  const line = fc.constantFrom(
    '',
    '---',
    '---',
    '|||',
    'layout: a',
    'k: [',
    'word',
    '    word',
    '> ---',
    '- word',
    '```',
    '<pre>',
    '\r',
    '*a'
  )
  const count = (value) => JSON.stringify(value).split('word').length
  const property = fc.property(fc.array(line, {maxLength: 14}), (lines) => {
    const text = lines.join('\n')
    let sections
    try {
      sections = loose.parseMarkdownSections(text)
    } catch (error) {
      return void expect(error).toBeInstanceOf(MarkdownContentError)
    }
    expect(count(sections)).toBe(count(text))
  })
  fc.assert(property, runs(1000))
})
