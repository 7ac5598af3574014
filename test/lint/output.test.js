import spec from 'commonmark-spec'
import remarkDirective from 'remark-directive'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import {expect, test} from 'vitest'
import {withFiles} from '../support/files.js'
import {toHtml, toMarkdown} from '../support/pipeline.js'
import {everyMarker, lint, partial} from './support.js'

test.each([
  ['alone', []],
  ['with the usual plugins', [remarkFrontmatter, remarkGfm, remarkDirective]],
  ['as MDX', [remarkMdx]]
])('keeps every marker and expands nothing, %s', (_, before) => {
  const cwd = withFiles({...partial, 'fr/a.overlay.md': '::hide{target="#top"}'})
  const {messages, output} = lint(
    {cwd, path: 'a.md', value: everyMarker},
    {overlay: {directory: 'fr'}},
    {before}
  )
  expect(messages).toEqual([])
  expect(output).toBe(everyMarker)
})

test('still formats, and a second run changes nothing', () => {
  const value = 'Title\n=====\n---\nlayout: two-column\n---\n+ _a_\n\n|||\n±b\n__c__\n±b'
  const {output} = lint(value)
  expect(output).toBe('# Title\n\n---\nlayout: two-column\n---\n\n* *a*\n\n|||\n\n±b\n\n**c**\n\n±b\n')
  expect(lint(output).output).toBe(output)
})

test.each([
  ['front matter', '---\ntitle: a_b\ntags:\n  - x\n---\n\nText.\n'],
  ['a table', '| a | b |\n| - | - |\n| 1 | 2 |\n'],
  ['a task list and a deletion', '* [x] ~~done~~\n* [ ] open\n'],
  ['a footnote', 'A[^1].\n\n[^1]: One.\n\n    Two.\n'],
  ['bare addresses', 'See https://example.com/a_b/__init__.py, www.example.com and a_b@example.com.\n'],
  ['an alert', '> [!NOTE]\n> Mind the gap_.\n'],
  [
    'directives',
    ':::tip[A title]{.big}\n* a\n:::\n\n::video{src="a_b.mp4"}\n\n:abbr[HTML]{title="a_b"} at 10:30am\n'
  ],
  ['an admonition with a title', ':::tip A title\n\nText.\n\n:::\n'],
  ['math, ids and templates', '## A {#a_b}\n\n$a_1 * b$ and {{ page_title }} and [[wiki link]]\n'],
  ['escaped markers', '\\|||\n\n&#177;name\n\n\\@[snippet](a)\n']
])('keeps %s without a plugin for it', (_, value) => {
  expect(lint(value).output).toBe(value)
})

test('leaves the settings of the user’s own GFM in force', () => {
  const value = '| long | b |\n|-|-|\n| 1 | 2 |\n'
  expect(lint(value, {}, {after: [[remarkGfm, {tablePipeAlign: false}]]}).output).toContain('| 1 | 2 |')
})

test.each([
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['a byte order mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')]
])('reads a file with %s', (_, save) => {
  const text = '> [!NOTE]\n> Café.\n\n±a\n'
  expect(lint(save(text))).toMatchObject({
    messages: ['4:1 warning segment-unclosed'],
    output: lint(text).output
  })
})

test('refuses to format a file in a legacy code page, whatever the rules', () => {
  expect(() => lint(Buffer.from('Café\n', 'latin1'), {rules: {'file-encoding': false}})).toThrow(
    'legacy code page'
  )
})

test('escapes after all where text as written would become a list', () => {
  expect(lint('a\n    - b\n').output).toBe('a\n\\- b\n')
})

test('means what remark’s own output means, and is stable, for a sample of the CommonMark examples', () => {
  const plugins = [remarkFrontmatter, remarkGfm]
  const step = 7
  for (const {markdown} of spec.tests.filter((_, index) => index % step === 0)) {
    const value = `Start.\n\n${markdown.replaceAll('→', '\t')}`
    const theirs = toMarkdown(plugins, value)
    const ours = lint(value, {}, {before: plugins}).output
    expect(toHtml(plugins, ours), value).toBe(toHtml(plugins, theirs))
    if (toMarkdown(plugins, theirs) === theirs)
      expect(lint(ours, {}, {before: plugins}).output, value).toBe(ours)
  }
})
