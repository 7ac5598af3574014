import {format} from 'prettier'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkQuilt from 'remark-quilt'
import {describe, expect, test} from 'vitest'
import {withFiles} from '../support/files.js'
import {toHtml, toMarkdown} from '../support/pipeline.js'
import {everyMarker, lint, partial} from './support.js'

const formatters = {
  Prettier: (text) => format(text, {parser: 'markdown'}),
  'Prettier for MDX': (text) => format(text, {parser: 'mdx'}),
  'Prettier with proseWrap': (text) => format(text, {parser: 'markdown', proseWrap: 'always'}),
  'plain remark': (text) => toMarkdown([remarkFrontmatter, remarkGfm], text)
}
const keyed = {keyedBlocks: true, sections: false}

describe('regions survive Prettier', () => {
  test.each([
    ['every marker', everyMarker],
    ['no blank lines', '# A\n---\nlayout: two-column\nid: a\n---\nLeft\n|||\nRight\n±b\nText\n±b\n'],
    ['a section on top', '---\ntitle: A\n---\n---\nlayout: single\n---\nText\n'],
    [
      'lists and maps on one line',
      '# A\n\n---\nid: a\ntags: [a, b]\nsize: {w: 1}\n# Why.\nn: 1\n---\n\nText\n'
    ],
    ['a list of keys', '# A\n\n---\nid: a\ntags:\n  - a\n  - b\n---\n\nText\n'],
    ['a block in a list', '- a\n  <!-- block:id=b -->\n  b\n  <!-- end-block:id=b -->\n- c\n'],
    ['a bare meta block', '# A\n---\nuuid: a\n---\n\nText\n\n# B\n\n@[snippet](a)\n'],
    ['a fenced import', "```js ::import('./_part.md')\n```\n"],
    [
      'ignored text',
      '<!-- prettier-ignore-start -->\n\n---\nid: a\nsize:\n  w: 1\n---\n\n<!-- prettier-ignore-end -->\n'
    ],
    ['keyed blocks', '@title "A"\nOne\n---\n@n [1,2]\n\nTwo\n+++\nThree\n', keyed]
  ])('%s', async (_, value, options = {}) => {
    const cwd = withFiles(partial)
    const formatted = await formatters.Prettier(value)
    const [before, after] = [value, formatted].map((text) => lint({cwd, value: text}, options))
    const regions = ({file}) =>
      JSON.stringify(file.data.quilt.regions, (key, item) =>
        ['position', 'markdown'].includes(key) ? undefined : item
      )
    const html = (text) => toHtml([[remarkQuilt, options]], {cwd, value: text})
    expect(after.messages).toEqual([])
    expect(regions(after)).toBe(regions(before))
    expect(html(formatted)).toBe(html(value))
  })
})

describe('lint says where a marker was destroyed', () => {
  const section = (keys) => `# A\n\n---\n${keys}\n---\n\nText\n`

  test.each([
    ['Prettier', '- a\n|||\nb\n', '2 marker-misplaced'],
    ['Prettier', '> a\n|||\n\nb\n', '2 marker-misplaced'],
    ['Prettier', '±a\n\n- b\n±a\n', '1 segment-unclosed'],
    ['Prettier', '- a\n---!js\nlet a\n', '2 marker-damaged'],
    ['Prettier', '- a\n+++\nb\n', '2 marker-damaged', keyed],
    ['Prettier', '| a | b |\n|-|-|\n±tip\nText\n±tip\n', '3 marker-damaged'],
    ['Prettier', '| a | b |\n|-|-|\n@[reference](a)\n', '3 marker-damaged'],
    ['Prettier for MDX', 'Text\n---\nid: a\nn: 1\n---\n', '3 marker-damaged'],
    ['Prettier with proseWrap', 'Text\n±tip\nMore\n±tip\n', '1 marker-damaged'],
    ['Prettier with proseWrap', '---!md#a\nText\n', '1 marker-damaged'],
    ['plain remark', 'Text\n---\n@n 1\nMore\n', '3 marker-damaged', keyed],
    ['plain remark', 'a: 1\n--- code\nlet a\n', '2 marker-damaged', {typedBlocks: {dialect: 'multidoc'}}],
    ['Prettier', section('id: a\nsize:\n  w: 1'), '6 marker-damaged'],
    ['Prettier', section('layout: single\ntags:\n  - a\nid: b'), '5 marker-damaged'],
    ['Prettier', 'Text\n---\nlayout: single\n---\nMore\n', '2 section-near-miss'],
    ['Prettier', 'Text\n---\nid: a\n---\n\nMore\n', '4 marker-damaged'],
    ['Prettier for MDX', section('layout: single'), '5 marker-damaged'],
    ['Prettier for MDX', section('kind: hero'), '5 marker-damaged'],
    ['Prettier for MDX', 'Text\n---\nlayout: single\n---\n', '3 marker-damaged'],
    ['Prettier for MDX', '# A\n---\nuuid: a\n---\n', '5 marker-damaged'],
    ['Prettier with proseWrap', section('layout: single\nid: a'), '5 yaml-syntax'],
    ['Prettier with proseWrap', 'Left\n|||\nRight\n', '1 marker-damaged'],
    ['Prettier with proseWrap', '±tip\nText\n±tip\n', '1 marker-damaged'],
    ['Prettier with proseWrap', '±n\n{"a": 1}\n±n\n', '1 marker-damaged'],
    ['Prettier with proseWrap', 'Text\n---!js\nlet a\n', '1 marker-damaged'],
    ['Prettier with proseWrap', '---!js\nlet a\n', '1 marker-damaged'],
    ['Prettier with proseWrap', '# A\n\n--- meta\nuuid: a\n---\n', '3 marker-damaged'],
    ['Prettier with proseWrap', '# A\n\n# B\n\nText\n@[snippet](a)\n', '5 marker-damaged'],
    ['Prettier with proseWrap', 'Text\n::include[./_part.md]\n', /^1 /],
    ['plain remark', section('layout: single'), '5 marker-damaged'],
    ['plain remark', section('layout: single\nid: a'), '5 marker-damaged'],
    ['plain remark', section('layout: single\nid: a\n'), '5 marker-damaged'],
    ['plain remark', '---!js\nlet a\n', '1 marker-damaged'],
    ['plain remark', '# A\n\n--- meta\nuuid: a\n---\n', '3 marker-damaged'],
    ['plain remark', '::include[./_part.md]\n', /^1 /],
    ['plain remark', 'One\n\n---\n\n@n 1\n\nTwo\n', '5 marker-damaged', keyed]
  ])('%s on %j', async (formatter, value, expected, options) => {
    const cwd = withFiles(partial)
    const formatted = await formatters[formatter](value)
    const [first = 'nothing', ...others] = lint({cwd, value: formatted}, options).messages
    expect(first.replace(/:\d+ \w+/, ''), formatted).toMatch(expected)
    expect(others.filter((other) => parseInt(other, 10) === parseInt(first, 10))).toEqual([])
  })

  test('a separator that was escaped in a section of columns', () => {
    expect(lint('# A\n\n---\nlayout: two-column\n---\n\na\n\n\\|||\n\nb\n').messages).toEqual([
      '9:1 warning marker-damaged'
    ])
  })

  test.each([
    'Write `a ||| b`, `---!js` or `::include[a]`.\n\n\\|||\n',
    '## Note: this\n\n***\n\nnote: that\n\n## layout: how it works\n',
    'The mean ±SD and the median ±SD are given.\n',
    '±5 mm or ±5 mm, and ±σ is a spread.\n',
    '| a | b | c |\n| - | - | - |\n| 1 ||| \n',
    '# A\n\n---\nid: a\nempty:\nn: 1\n---\n'
  ])('and says nothing about %j', (value) => {
    expect(lint(value).messages).toEqual([])
  })

  test('or about a plugin that is off', () => {
    expect(lint('a ||| b\n\n## layout: single\n', {parts: false, sections: false}).messages).toEqual([])
  })
})
