import remarkQuilt from 'remark-quilt'
import {builtInBlogParserSchemas as blog, builtInPageParserSchemas as page} from 'remark-quilt/schemas'
import remarkSections from 'remark-quilt/sections'
import {expect, test} from 'vitest'
import {run} from '../../support/pipeline.js'

const sectionSchema = page.sectionFrontMatterSchema
const section = (yaml, parts) =>
  run(
    [[remarkQuilt, {sections: {sectionSchema}}]],
    `\n---\n${yaml}\n---\n${Array(parts).fill('x').join('\n|||\n')}`
  )
const post = (yaml) =>
  run(
    [[remarkSections, {pageSchema: blog.pageFrontMatterSchema}]],
    `---\ntitle: T\ndescription: D\nauthor: A\n${yaml}\n---\n`
  )

test.each([
  ['intro', {title: 'T', subTitle: 'S'}, {}, [1]],
  ['single', {}, {}, [1]],
  ['two-column', {}, {verticalAlign: 'top', horizontalAlign: 'left'}, [2]],
  ['three-column', {columnGap: 1.5}, {verticalAlign: 'top', horizontalAlign: 'left'}, [3]],
  ['feature-grid', {}, {columns: 3}, [2, 3, 4]],
  ['steps', {bgColor: 'dark'}, {variant: 'default'}, [2, 3, 4]]
])('`%s` takes an id, has its defaults and counts its parts', (layout, keys, defaults, counts) => {
  const attributes = {layout, id: 'x', ...keys}
  const yaml = Object.entries(attributes).map((entry) => entry.join(': '))
  for (const parts of [1, 2, 3, 4]) {
    const {data, messages} = section(yaml.join('\n'), parts)
    expect(data.regions[0].attributes).toEqual({...attributes, ...defaults})
    expect(messages).toEqual(counts.includes(parts) ? [] : ['3:1 error part-count'])
  }
})

test.each([
  [
    'layout: feature-grid\ncolums: 2',
    'Unexpected key `colums` in a `feature-grid` section, did you mean `columns`?'
  ],
  [
    'layout: two-colum',
    'Unexpected `two-colum` for `layout` in a `two-colum` section, did you mean `two-column`?'
  ],
  [
    'layout: feature-grid\ncolumns: 5',
    'Unexpected `5` for `columns` in a `feature-grid` section, expected `2`, `3`, or `4`'
  ],
  ['layout: steps\nTitle: T', 'Unexpected key `Title` in a `steps` section, did you mean `title`?']
])('%j is explained', (yaml, reason) => {
  expect(section(yaml, 2).file.messages.map((message) => message.reason)).toEqual([reason])
})

test('a part count without remarkParts says what is missing', () => {
  expect(
    run([[remarkSections, {sectionSchema}]], '\n---\nlayout: steps\n---\na\n|||\nb').thrown.reason
  ).toMatch(/need `remarkParts`/)
})

test('blog front matter is normalised', () => {
  expect(post('date: 2025-03-09T10:30\ntags: River Trips, ice\nhide: "true"').data.matter).toEqual({
    title: 'T',
    description: 'D',
    author: 'A',
    date: '2025-03-09T10:30:00.000Z',
    tags: ['river-trips', 'ice'],
    keywords: [],
    hide: true
  })
})

test.each(['2025-03-09', '2025/3/9', 'March 9, 2025', '9 Mar 2025', '2025-03-09T02:00+02:00'])(
  '%s is midnight in UTC',
  (date) => {
    expect(post(`date: ${date}\ntags: a`).data.matter.date).toBe('2025-03-09T00:00:00.000Z')
  }
)

test.each(['09/03/2025', '2025-02-30', 'soon'])('%s is refused as a date', (date) => {
  expect(post(`date: ${date}\ntags: a`).thrown).toMatchObject({
    line: 5,
    reason: expect.stringMatching(/year first/)
  })
})
