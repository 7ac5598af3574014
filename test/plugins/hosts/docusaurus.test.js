// What the Docusaurus plugin decides before a build starts. Real builds are in test/hosts.
import {readFileSync} from 'node:fs'
import remarkQuilt from 'remark-quilt'
import docusaurus from 'remark-quilt/docusaurus'
import {describe, expect, onTestFinished, test, vi} from 'vitest'
import {withFiles} from '../../support/files.js'
import {htmlProcessor} from '../../support/pipeline.js'
import {poFile} from '../../support/po.js'

describe('Docusaurus', () => {
  function contextOf(siteDir, currentLocale, config = {presets: ['classic']}) {
    const parseFrontMatter = async ({fileContent}) => ({frontMatter: {}, content: fileContent})
    return {
      siteDir,
      siteConfig: {markdown: {format: 'mdx', parseFrontMatter}, ...config},
      i18n: {currentLocale, defaultLocale: 'en'}
    }
  }

  async function contentOf(fileContent, options, locale = 'fr') {
    const context = contextOf(withFiles({'fr/a.overlay.md': '::hide{target="#a"}'}), locale)
    await docusaurus(context, options)
    return (
      await context.siteConfig.markdown.parseFrontMatter({filePath: `${context.siteDir}/a.md`, fileContent})
    ).content
  }

  test('adds the stylesheet unless `styles` is off', async () => {
    const modules = async (options) => (await docusaurus(options)(contextOf('.', 'en'))).getClientModules()
    expect(await modules()).toEqual([expect.stringContaining('layouts.css')])
    expect(await modules({styles: false})).toEqual([])
  })

  test.each(['[locale]', (file) => file.data.locale])('picks the directory by %s', async (directory) => {
    expect(await contentOf('# A\n\n# B\n', {overlay: {directory}})).toBe('# B\n')
  })

  test('warns of a locale without a directory, unless it is the default', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    for (const locale of ['en', 'de']) await contentOf('# A\n', {overlay: {directory: '[locale]'}}, locale)
    expect(warn.mock.calls).toEqual([[expect.stringContaining('`de`')]])
  })

  async function read(files, name, options, config) {
    const context = contextOf(withFiles(files), 'fr', config)
    await docusaurus(context, options)
    const filePath = `${context.siteDir}/${name}`
    const input = {filePath, fileContent: readFileSync(filePath, 'utf8')}
    return (await context.siteConfig.markdown.parseFrontMatter(input)).content
  }

  const old = 'versioned_docs/version-1/a.md'
  const overlay = {directory: '[locale]'}
  const versioned = {
    [old]: 'Tea.\n\n::include[./_b.md]\n\n::include[../shared/c.md]\n',
    'versioned_docs/version-1/_b.md': 'Old.\n',
    'docs/_b.md': 'New.\n',
    'shared/c.md': 'Shared.\n',
    'fr/docs/a.po': poFile(['Tea.', 'Thé.']),
    'fr/shared/c.po': poFile(['Shared.', 'Partagé.'])
  }

  test('a version finds the partials outside of it, and borrows the current translation', async () => {
    expect(await read(versioned, old, {overlay})).toBe('Thé.\n\nOld.\n\nPartagé.\n')
  })

  test('a glob in a version finds the partials outside of it', async () => {
    expect(await read({...versioned, [old]: '::include{glob="../shared/*.md"}\n'}, old, {})).toBe('Shared.\n')
  })

  test('a version with a translation of its own uses that', async () => {
    const files = {...versioned, 'fr/versioned_docs/version-1/_b.po': poFile(['Old.', 'Vieux.'])}
    expect(await read(files, old, {overlay})).toBe('Tea.\n\nVieux.\n\nPartagé.\n')
  })

  test('a version of a second docs plugin, whose overlays mirror only its folder', async () => {
    const name = 'api_versioned_docs/version-1/a.md'
    const files = {[name]: 'Tea.\n', 'fr/a.po': poFile(['Tea.', 'Thé.'])}
    const config = {plugins: [['@docusaurus/plugin-content-docs', {id: 'api', path: 'src/api'}]]}
    expect(await read(files, name, {overlay: {...overlay, root: 'src/api'}}, config)).toBe('Thé.\n')
  })

  test.each(['<!-- truncate -->', '{/* truncate */}'])('shows the blog a %s in a partial', async (marker) => {
    const files = {'a.md': '::include[./_b.md]\n', '_b.md': `One.\n\n${marker}\n\nTwo.\n`}
    expect(await read(files, 'a.md', {})).toContain(`One.\n\n${marker}`)
  })

  test('takes the front matter from Docusaurus where only that can read it', () => {
    const value = '---\ntitle: "A long\ntitle"\n---\n\nText.\n'
    const processor = htmlProcessor([[remarkQuilt, {sections: {pageSchema: {required: ['title']}}}]])
    const frontMatter = {title: 'A long title'}
    const file = processor.processSync({value, data: {compilerName: 'client', frontMatter}})
    expect([file.messages, file.data.quilt.matter]).toEqual([[], frontMatter])
    expect(() => processor.processSync(value)).toThrow()
  })

  test('leaves the text of a page without markers as it is', async () => {
    const page = 'A\n===\n\n+ b\n\n---\n\n<!-- c -->\n'
    expect(await contentOf(page, {})).toBe(page)
  })
})
