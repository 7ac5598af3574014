import remarkMdx from 'remark-mdx'
import recommended from 'remark-preset-lint-recommended'
import remarkQuilt from 'remark-quilt'
import {diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {withFiles} from '../support/files.js'
import {everyMarker, lint, partial} from './support.js'

test('reports the problems of all plugins in one run, and throws none', () => {
  const value =
    '---\ntitle: A\n---\n\n---\nlayout: single\ncolums: 2\n---\n\nNew.\n\n<!-- end-block:id=a -->\n\n::include[./gone.md]\n\n@[snippet](nothing)\n'
  const overlay = diffMarkdown(value.replace('New.', 'New!'), value.replace('New.', 'Neuf.'))
  const cwd = withFiles({'fr/a.overlay.json': JSON.stringify(overlay)})
  const {messages} = lint({cwd, path: 'a.md', value}, {schemas: 'page', overlay: {directory: 'fr'}})
  expect(messages.map((message) => message.replace(/:\d+/, ''))).toEqual([
    '1 error page-schema',
    '7 error section-schema',
    '10 error overlay-stale',
    '12 error marker-stray',
    '14 error file-missing',
    expect.stringMatching(/^16 error /)
  ])
})

test('takes the built-in schemas by name, unless the options give others', () => {
  const page = '---\ntitle: A\ndescription: B\n---\n'
  expect(lint(page, {schemas: 'page'}).messages).toEqual([])
  expect(lint(page, {schemas: 'blog'}).messages).toContain('1:1 error page-schema')
  expect(lint(page, {schemas: 'blog', sections: {pageSchema: {type: 'object'}}}).messages).toEqual([])
})

test('asks no front matter of a partial, and nothing of an overlay', () => {
  const options = {schemas: 'page'}
  expect(lint({path: 'docs/a.md', value: '±a\n'}, options).messages).toHaveLength(3)
  expect(lint({path: 'docs/_shared/a.md', value: '±a\n'}, options).messages).toEqual([
    '1:1 warning segment-unclosed'
  ])
  const value = ':::replace{target="#a"}\n::include[./beside-the-page.md]\n:::\n'
  expect(lint({path: 'fr/a.overlay.md', value}, options)).toMatchObject({messages: [], output: value})
})

test.each([
  [{rules: {'repeated-id': 'loud'}}, '`rules`'],
  [{schemas: 'docs'}, '`page` or `blog`'],
  [{section: false}, 'did you mean `sections`']
])('the options %j throw at once', (options, words) => {
  expect(() => lint('', options)).toThrow(words)
})

describe('switching rules off', () => {
  const page = '±a\n\n<!-- end-block:id=b -->\n'

  test.each([
    [{'segment-unclosed': false}, ['3:1 error marker-stray']],
    [{'marker-stray': 'off', 'segment-unclosed': true}, ['1:1 warning segment-unclosed']],
    [
      {'marker-stray': 'warn', 'segment-unclosed': 'error'},
      ['1:1 error segment-unclosed', '3:1 warning marker-stray']
    ]
  ])('by the option %j', (rules, expected) => {
    expect(lint(page, {rules}).messages).toEqual(expected)
  })

  test.each(['quilt', 'remark-quilt', 'lint'])('by a `%s` comment', (name) => {
    const value = `±a\n\n<!--${name} disable segment-unclosed-->\n\n±b\n\n<!-- end-block:id=b -->\n\n<!-- ${name} enable segment-unclosed -->\n\n±c\n`
    for (const after of [[], [recommended]]) {
      expect(lint(value, {}, {after}).messages).toEqual([
        '1:1 warning segment-unclosed',
        '7:1 error marker-stray',
        '11:1 warning segment-unclosed'
      ])
    }
  })

  test('in MDX', () => {
    const value = '{/* quilt ignore */}\n\n±a\n\n±b\n'
    expect(lint(value, {}, {before: [remarkMdx]}).messages).toEqual(['5:1 warning segment-unclosed'])
  })

  test('for the next section, and not for one that ends the file', () => {
    const bad = '---\nlayout: none\n---\n'
    const value = `# A\n\n---\nlayout: single\n---\n\n<!--quilt ignore section-schema-->\n\n${bad}\n${bad}`
    expect(lint(value, {schemas: 'page', rules: {'page-schema': false}}).messages).toEqual([
      expect.stringMatching(/^14:\d+ error section-schema/)
    ])
  })

  test('and not by a comment that merely starts with the name', () => {
    expect(lint('<!-- quilt patterns go here -->\n\n±a\n').messages).toEqual(['3:1 warning segment-unclosed'])
  })
})

describe('beside other plugins', () => {
  test.each(['before', 'after'])(
    'the recommended preset %s it reports no marker, but still its own findings',
    (side) => {
      const cwd = withFiles(partial)
      const check = (value) =>
        lint({cwd, path: 'a.md', value}, {schemas: 'page'}, {[side]: [recommended]}).messages
      expect(check(everyMarker)).toEqual([])
      expect(check(everyMarker.replace('Left.', 'Left [nowhere].'))).toEqual([
        '11:6 warning no-undefined-references'
      ])
    }
  )

  test.each(['before', 'after'])(
    'remarkQuilt %s it expands nothing, says so, and reports nothing twice',
    (side) => {
      const value = '::include[./_part.md]\n\n±a\n'
      const {messages, output} = lint({cwd: withFiles(partial), value}, {rules: {}}, {[side]: [remarkQuilt]})
      expect(messages).toEqual(['1:1 warning lint-beside-suite', '3:1 warning segment-unclosed'])
      expect(output).toContain('::include[./_part.md]')
    }
  )
})
