import remarkDirective from 'remark-directive'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkMath from 'remark-math'
import remarkMdx from 'remark-mdx'
import remarkParse from 'remark-parse'
import remarkQuilt from 'remark-quilt'
import nativeParse from 'remark-quilt/parse'
import remarkParts from 'remark-quilt/parts'
import {unified} from 'unified'
import {VFile} from 'vfile'
import {expect, test} from 'vitest'
import {markdownNoise, randomNumbers} from '../support/markdown-noise.js'
import {again} from '../support/pipeline.js'

const page = '---\na: 1\n---\n\n# ~A~ $b$\n\n---\nid: c\n---\n\nText\n\n|||\n\n±d\n'

function read(parser, plugins, text) {
  const processor = unified().use(parser).use(plugins)
  const file = new VFile(text)
  const tree = processor.runSync(processor.parse(file), file)
  return {parser: file.data.quilt?.parser, result: JSON.stringify([tree, file.messages])}
}

/** Which parser ran. The result must be remark's in either case. */
function parserFor(plugins, text = page) {
  const {parser, result} = read(nativeParse, plugins, text)
  expect(result).toBe(read(remarkParse, plugins, text).result)
  return parser
}

const adding = (key, extension) =>
  function () {
    this.data(key, [...(this.data(key) ?? []), extension])
  }

test.each([
  ['nothing', []],
  ['GFM', [remarkGfm]],
  ['GFM twice', [remarkGfm, again(remarkGfm)]],
  ['front matter', [remarkFrontmatter]],
  ['TOML alone', [[remarkFrontmatter, 'toml']]],
  ['TOML and YAML', [[remarkFrontmatter, ['toml', 'yaml']]]],
  ['maths', [remarkMath]],
  ['maths with two dollars', [[remarkMath, {singleDollarTextMath: false}]]],
  ['directives', [remarkDirective]],
  ['the suite', [remarkQuilt]],
  ['everything', [remarkQuilt, remarkDirective, remarkMath, remarkFrontmatter, remarkGfm]]
])('it is native with %s', (_, plugins) => {
  expect(parserFor(plugins)).toBe('native')
})

test.each([
  ['MDX', [remarkMdx, remarkQuilt]],
  ['two tildes only', [[remarkGfm, {singleTilde: false}]]],
  ['front matter anywhere', [[remarkFrontmatter, {type: 'yaml', marker: '-', anywhere: true}]]],
  ['front matter of another type', [[remarkFrontmatter, {type: 'custom', marker: '-'}]]],
  [
    'front matter with another fence',
    [[remarkFrontmatter, {type: 'yaml', fence: {open: '---', close: '...'}}]]
  ],
  ['a construct turned off', [adding('micromarkExtensions', {disable: {null: ['headingAtx']}})]],
  [
    'an unknown transform',
    [adding('fromMarkdownExtensions', {transforms: [(tree) => void tree.children.pop()]})]
  ],
  [
    'half of an extension',
    [
      remarkGfm,
      function () {
        this.data('fromMarkdownExtensions', [])
      }
    ]
  ]
])('it uses remark with %s', (_, plugins) => {
  expect(parserFor(plugins)).toBe('remark')
})

test('the choice is made for each page, and the plugins may come first', () => {
  const processor = unified().use(remarkQuilt).use(remarkGfm).use(nativeParse)
  const parsers = [page, '-\n', page].map((value) => {
    const file = new VFile(value)
    processor.parse(file)
    return file.data.quilt.parser
  })
  expect(parsers).toEqual(['native', 'remark', 'native'])
})

test('a plugin that wraps the parser still sees every page', () => {
  const seen = []
  function wrap() {
    const {parser} = this
    this.parser = (text, file) => {
      seen.push(text)
      return parser(text.replace('Text', 'Word'), file)
    }
  }
  parserFor([wrap, remarkQuilt])
  expect(seen).toEqual([page, page])
})

test('remark-parse is not named in the file data', () => {
  expect(read(remarkParse, [remarkQuilt], page).parser).toBeUndefined()
})

test('deep nesting is left to remark', () => {
  expect(parserFor([], `${'> '.repeat(100)}a`)).toBe('native')
  expect(parserFor([], `${'> '.repeat(101)}a`)).toBe('remark')
  expect(parserFor([], `${'*a _b '.repeat(120)}c${' d_ e*'.repeat(120)}`)).toBe('remark')
})

test('the suite changes no tree on remark-parse, where it leaves out the search for email addresses', () => {
  const stock = unified().use(remarkParse).use(remarkGfm)
  const lean = stock().use(remarkParts)
  const random = randomNumbers(1)
  const texts = Array.from({length: 300}, () => markdownNoise(random).join('')).filter(
    (text) => !text.includes('|||')
  )
  for (const text of [...texts, 'a@b.co', 'a&#64;b.co']) expect(lean.parse(text)).toEqual(stock.parse(text))
})
