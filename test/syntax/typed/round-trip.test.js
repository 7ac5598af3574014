import path from 'node:path'
import fc from 'fast-check'
import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkQuilt from 'remark-quilt'
import remarkImports from 'remark-quilt/imports'
import {describe, expect, test} from 'vitest'
import {cli} from '../../support/cli.js'
import {noise, runs} from '../../support/documents.js'
import {withFiles} from '../../support/files.js'
import {markdownProcessor, run, toHtml, toMarkdown, withoutPositions} from '../../support/pipeline.js'

const suiteFor = (options) => [remarkGfm, [remarkQuilt, {errors: 'report', ...options}]]
const suite = suiteFor({})
const multidoc = suiteFor({typedBlocks: {dialect: 'multidoc'}})

const prose = [
  'Text.',
  '# Title',
  '- a',
  '> c',
  '***',
  '|||',
  '```\n---!x\n--- x\n```',
  '\\---!x',
  '\\--- x',
  '{<'
]
const pagesOf = (starts, markers) =>
  fc
    .tuple(
      fc.constantFrom(...starts),
      fc.array(fc.tuple(fc.constantFrom(...prose, ...markers), fc.constantFrom('\n\n', '\n\n\n')))
    )
    .map(([start, list]) => start + list.flat().join(''))
const pages = {
  blockdown: pagesOf(
    ['\n', '---\na: 1\n---\n', '---\na: 1\n---!md\n'],
    [
      '---!md',
      '---! markdown #a[b]',
      '---!x',
      '---!x\ny',
      '---!x#b[\n c\n\n]',
      '---!md[continued]',
      '---\nlayout: a\n---'
    ]
  ),
  multidoc: pagesOf(
    ['--- x\n', 'a: 1 # b\n--- markdown\n', '---\na: 1\n--- x\n'],
    [
      '--- markdown',
      '--- md id:a',
      '--- x\ny',
      `--- code language: js a:'b c' d:on`,
      '--- markdown continued:yes'
    ]
  )
}

describe('round trip', () => {
  test.each([
    ['blockdown', suite],
    ['multidoc', multidoc]
  ])('of any %s page', (dialect, plugins) => {
    const processor = markdownProcessor(plugins)
    fc.assert(
      fc.property(pages[dialect], (text) => {
        const tree = processor.parse(text)
        const written = processor.stringify(tree)
        expect(withoutPositions(processor.parse(written))).toEqual(withoutPositions(tree))
        expect(String(processor.processSync(text))).toBe(written)
      }),
      runs(150)
    )
  })

  test('an edited block gets a new marker, or a fence if no marker can hold it', () => {
    const edited = (plugins, text, fields) =>
      toMarkdown([...plugins, () => (tree) => void Object.assign(tree.children[0], fields)], text)
    expect(edited(suite, '---!a\nb', {id: 'c', attributes: {metadata: 'd\ne'}})).toBe(
      '---!a#c[\nd\ne\n]\nb\n'
    )
    expect(edited(multidoc, '--- a\nb', {attributes: {c: 'd "e"', f: false}})).toBe(
      '--- a c:"d \\"e\\"" f:false\nb\n'
    )
    expect(edited(suite, '---!a\nb', {value: '---!c'})).toBe('```a\n---!c\n```\n')
  })

  test('any text ends in our own messages, and can be written', () => {
    const pieces = fc.oneof(
      noise,
      fc.constantFrom('\n---!', '\n---!x', '\n---!md', '\n--- x', '\n--- md', '[', '\n]', '\n')
    )
    const processors = [suite, multidoc].map((plugins) => markdownProcessor(plugins))
    fc.assert(
      fc.property(fc.array(pieces, {maxLength: 6}), fc.constantFrom(0, 1), (list, index) => {
        const file = processors[index].processSync(list.join(''))
        expect(file.messages.filter(({source}) => source !== 'remark-quilt')).toEqual([])
      }),
      runs(200)
    )
  })
})

describe('addresses', () => {
  const files = {
    'a.md': '---!md#words\nWords.\n---!mermaid#plan[b]\npie {#c}\n---!csv#rows\n1,2\n',
    'open.md': '---!text\n~~~\n',
    'multi.md': 'title: A\n--- code id:plan language:js\nf()\n'
  }
  const pageOf = (value) => {
    const cwd = withFiles(files)
    return {cwd, path: path.join(cwd, 'page.md'), value}
  }
  const plan = '::include{file="a.md#plan"}'

  test.each([
    plan,
    `Above.\n\n${plan}\n\nBelow.`,
    `${plan}\n\n::include{file="a.md#rows"}\n\nBelow.`,
    `---!md#own\nAbove.\n\n${plan}\n\nBelow.`,
    `\n---\nlayout: a\n---\n\nLeft.\n\n${plan}\n\n|||\n\nRight.`,
    `${plan}\n\n---\nlayout: a\n---\n\nBelow.`,
    `<!-- block:id=own -->\n${plan}\n<!-- end-block:id=own -->\n\nBelow.`,
    'Above.\n\n::include{file="a.md"}\n\nBelow.',
    'Above.\n\n::include{file="a.md#words"}\n\nBelow.'
  ])('%j builds to the same page when flat', (value) => {
    const page = pageOf(value)
    expect(run(suite, page).messages).toEqual([])
    expect(toHtml(suite, toMarkdown(suite, page))).toBe(toHtml(suite, page))
  })

  test('an imported raw block leaves the text below it where it is', () => {
    expect(toMarkdown(suite, pageOf(`${plan}\nBelow.`))).toBe(
      '---!mermaid#plan[b]\npie {#c}\n\n---!md[continued]\n\nBelow.\n'
    )
    expect(toMarkdown(multidoc, pageOf('a: 1\n--- md\n::include{file="multi.md"}\nBelow.'))).toBe(
      'a: 1\n\n--- md\n\n--- code id:plan language:js\nf()\n\n--- markdown continued:yes\n\nBelow.\n'
    )
  })

  test('it is a fence where no marker can stand, or without the plugin', () => {
    expect(toMarkdown(suite, pageOf(`> ${plan}`))).toBe('> ```mermaid b\n> pie {#c}\n> ```\n')
    expect(toMarkdown(suite, pageOf('::include{file="open.md"}\nBelow.'))).toBe(
      '```text\n~~~\n```\n\nBelow.\n'
    )
    expect(toMarkdown([remarkImports], pageOf(plan))).toBe('```mermaid b\npie {#c}\n```\n')
  })

  test('it is verbatim in an MDX page too', () => {
    const cwd = withFiles({'a.mdx': '---!x#a\n# b {#c}\n---!md\n# d {#e}\n'})
    const {data} = run([remarkMdx, ...suite], {cwd, path: 'page.mdx', value: '::include{file="a.mdx"}'})
    expect(data.regions[0].value).toBe('# b {#c}')
  })

  test('`extract` prints a block', async () => {
    const {stdout} = await cli(['extract', 'a.md#rows'], {cwd: withFiles(files)})
    expect(JSON.parse(stdout).regions).toMatchObject([
      {type: 'rawBlock', name: 'csv', value: '1,2', markdown: '1,2'}
    ])
  })
})
