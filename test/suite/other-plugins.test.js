import {spawnSync} from 'node:child_process'
import path from 'node:path'
import remarkMath from 'remark-math'
import remarkMdx from 'remark-mdx'
import remarkQuilt, {acrossRegions, remarkImports, remarkParts, remarkSections} from 'remark-quilt'
import remarkLint from 'remark-quilt/lint'
import remarkSectionize from 'remark-sectionize'
import remarkToc from 'remark-toc'
import remarkValidateLinks from 'remark-validate-links'
import {describe, expect, test} from 'vitest'
import {userFolder, withFiles} from '../support/files.js'
import {brief, htmlProcessor, markdownProcessor, run, sketch, toHtml} from '../support/pipeline.js'

const files = {'_rates.md': '## Rates\n\nIt is $a_b\\,c$.\n'}
const page = (value) => ({cwd: withFiles(files), path: 'page.md', value})
const sections =
  '---\nlayout: one\nid: top\n---\n\nWelcome.\n\n## Boats\n\nLeft.\n\n|||\n\n::include[./_rates.md]\n'

/** Each place for another plugin, and whether the page's includes are expanded there. */
const places = [
  ['before', (other) => [other, remarkSections, remarkParts, remarkImports], false],
  ['between', (other) => [remarkSections, other, remarkParts, remarkImports], true],
  [
    'between, in order',
    (other) => [[remarkSections, {inOrder: true}], other, remarkParts, remarkImports],
    false
  ],
  ['after', (other) => [remarkSections, remarkParts, remarkImports, other], true]
]

describe.each(places)('%s our plugins', (_, around, isExpanded) => {
  test('remark-math reads the formulas of the page and of its partials', () => {
    const html = toHtml(around(remarkMath), page(`$$\n|||\n$$\n\n${sections}`))
    expect(html).toContain('math-display">|||</code>')
    expect(html).toContain('math-inline">a_b\\,c</code>')
  })

  test('remark-sectionize wraps headings, and its sections are not taken for ours', () => {
    const file = htmlProcessor(around(remarkSectionize)).processSync(page(`# Title\n\n${sections}`))
    const html = String(file).replaceAll('\n', '')
    expect(html).toMatch(
      /^<section><h1>Title<\/h1><section data-layout="one" id="top"><div data-part="1"><p>Welcome.<\/p><section><h2>Boats/
    )
    expect(html).toContain(`<div data-part="2">${isExpanded ? '<section>' : ''}<h2>Rates</h2>`)
    expect(file.data.quilt.regions.map(({id}) => id)).toEqual(['top'])
  })

  test('remark-toc, across regions, lists their headings and keeps their text', () => {
    const html = toHtml(around(acrossRegions(remarkToc)), page(`## Contents\n\nThe old list.\n\n${sections}`))
    const list = `<li><a href="#boats">Boats</a></li>${isExpanded ? '<li><a href="#rates">Rates</a></li>' : ''}`
    expect(html).toBe(
      toHtml([remarkQuilt], page(`## Contents\n\n${sections}`)).replace('</h2>', `</h2><ul>${list}</ul>`)
    )
  })

  test('remark-toc alone does not delete a region in silence', () => {
    const text = '## Contents\n\n±note\n\nKeep me.\n\n±note\n\n## Boats\n'
    const {thrown} = run([...around(remarkToc), remarkQuilt], text)
    expect(brief(thrown)).toBe('3:1 error region-replaced')
  })

  test('remark-validate-links knows the headings that are in the page by then', async () => {
    const plugins = around([remarkValidateLinks, {repository: false}])
    const file = await htmlProcessor(plugins).process(
      page(`[a](#boats) [b](#rates) [c](#gone)\n\n${sections}`)
    )
    expect(file.messages.map(({column}) => column).sort()).toEqual(isExpanded ? [25] : [13, 25])
  })
})

describe('a table of contents', () => {
  test('that replaces an MDX component of a region is reported too', () => {
    const plugins = [remarkMdx, [remarkQuilt, {render: 'Note'}], remarkToc]
    expect(run(plugins, '## Contents\n\n±a\n\nText.\n\n±a\n\n## B\n').thrown.ruleId).toBe('region-replaced')
  })

  test('is not blamed for a region that another plugin removes on purpose', () => {
    const drop = () => (tree) => void tree.children.splice(1, 1)
    expect(run([remarkQuilt, drop], '## A\n\n±a\n\nText.\n\n±a\n\n- b\n').messages).toEqual([])
  })

  test('inside a region stays there, and spares the data and raw blocks below it', () => {
    const text = '±a\n\n## Contents\n\nOld.\n\n±a\n\n±b\n{"x": 1}\n±b\n\nAfter.\n\n## C\n'
    expect(sketch(run([remarkQuilt, acrossRegions(remarkToc)], text).tree)).toBe(
      'segment#a(heading list(listItem("<link>"))) segment#b() "After." heading'
    )
  })
})

test('acrossRegions carries back removals and new first blocks, from an asynchronous plugin', async () => {
  const edit = () => async (tree) => ({
    ...tree,
    children: [{type: 'thematicBreak'}, ...tree.children.filter(({type}) => type !== 'code')]
  })
  const file = await markdownProcessor([remarkParts, acrossRegions(edit)]).process('a\n\n|||\n\n    x\n\nb')
  expect(String(file)).toBe('***\n\na\n\n|||\n\nb\n')
})

describe('remark-validate-links beside lint', () => {
  const value = `[a](#rates) [b](#top) [c](#gone)\n\n${sections}`

  test('knows included headings and the ids of sections', async () => {
    const file = await markdownProcessor([remarkLint, [remarkValidateLinks, {repository: false}]]).process(
      page(value)
    )
    expect(file.messages.map(({reason}) => reason)).toEqual([expect.stringContaining('#gone')])
  })

  test.each(['lint first', 'lint last'])('does so across files in remark-cli, with %s', (order) => {
    const plugins = ['remark-quilt/lint', ['remark-validate-links', {repository: false}]]
    const settings = JSON.stringify({plugins: order === 'lint first' ? plugins : plugins.reverse()})
    const cwd = userFolder({
      ...files,
      'page.md': value,
      'other.md': '[a](./page.md#rates)\n',
      '.remarkrc.json': settings
    })
    const {stderr} = spawnSync(
      process.execPath,
      [path.resolve('node_modules/remark-cli/cli.js'), '.', '--no-color'],
      {
        cwd,
        encoding: 'utf8'
      }
    )
    expect(stderr.match(/Cannot find heading for \S+/g)).toEqual(['Cannot find heading for `#gone`'])
  })
})
