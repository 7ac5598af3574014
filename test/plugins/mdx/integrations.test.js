// What the integrations decide before a build starts. Real builds are in test/hosts.
import {pathToFileURL} from 'node:url'
import astro from 'remark-quilt/astro'
import docusaurus from 'remark-quilt/docusaurus'
import {describe, expect, onTestFinished, test, vi} from 'vitest'
import {withFiles} from '../../support/files.js'
import {htmlProcessor} from '../../support/pipeline.js'

describe('Astro', () => {
  const standIn = {
    'node_modules/@astrojs/markdown-remark/index.js': 'exports.unified = (options) => ({options})'
  }

  async function setUp({processor, options, cwd = withFiles(standIn)} = {}) {
    const root = pathToFileURL(`${cwd}/`)
    const config = {
      root,
      srcDir: new URL('src/', root),
      cacheDir: new URL('cache/', root),
      markdown: {processor}
    }
    const setup = {
      config,
      command: 'build',
      logger: {warn: vi.fn()},
      updateConfig: vi.fn(),
      injectScript: vi.fn()
    }
    await astro(options).hooks['astro:config:setup'](setup)
    return {...setup, ...Object.assign({}, ...setup.updateConfig.mock.calls.flat())}
  }

  test('refuses a bad option at once', () => {
    expect(() => astro({section: false})).toThrow('did you mean `sections`')
    expect(() => astro({styles: 'no'})).toThrow('`styles`')
  })

  test('adds the stylesheet unless `styles` is off', async () => {
    expect((await setUp()).injectScript).toHaveBeenCalledWith(
      'page-ssr',
      expect.stringContaining('layouts.css')
    )
    expect((await setUp({options: {styles: false}})).injectScript).not.toHaveBeenCalled()
  })

  test('takes over Sätteri’s settings, or says which it cannot', async () => {
    const satteri = (options) => ({processor: {name: 'satteri', options}})
    const {markdown} = await setUp(satteri({features: {gfm: false, smartPunctuation: false, math: false}}))
    expect(markdown.processor.options).toMatchObject({gfm: false, smartypants: false})
    await expect(setUp(satteri({hastPlugins: [{}], features: {math: true}}))).rejects.toThrow(
      '`math` or `hastPlugins`'
    )
    await expect(setUp({processor: {name: 'other'}})).rejects.toThrow('the Markdown processor `other`')
  })

  test('says when MDX has settings of its own', async () => {
    const {vite, logger} = await setUp()
    for (const id of ['/a.js', '/a.mdx', '/b.mdx']) vite.plugins[0].transform('', id)
    expect(logger.warn.mock.calls).toEqual([[expect.stringContaining('`/a.mdx`')]])
  })

  test('names a section that Astro takes for a page’s front matter', async () => {
    const cwd = withFiles()
    const {markdown, logger} = await setUp({cwd})
    const data = {astro: {frontmatter: {layout: 'two-column'}}}
    await htmlProcessor(markdown.remarkPlugins).process({path: `${cwd}/src/pages/a.md`, value: 'Text', data})
    expect(logger.warn.mock.calls).toEqual([[expect.stringMatching(/^src\/pages\/a\.md:1:1 .*two-column/)]])
  })

  test('renews the cache when an option changes, and always when a function supplies text', async () => {
    const cwd = withFiles()
    const key = async (options) => JSON.stringify((await setUp({cwd, options})).markdown)
    const load = () => ''
    expect(await key({root: 'a'})).toBe(await key({root: 'a'}))
    expect(await key({root: 'a'})).not.toBe(await key({root: 'b'}))
    expect(await key({imports: {load}})).not.toBe(await key({imports: {load}}))
  })
})

describe('Docusaurus', () => {
  function contextOf(siteDir, currentLocale) {
    const parseFrontMatter = async ({fileContent}) => ({frontMatter: {}, content: fileContent})
    return {
      siteDir,
      siteConfig: {markdown: {format: 'mdx', parseFrontMatter}},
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

  test('leaves the text of a page without markers as it is', async () => {
    const page = 'A\n===\n\n+ b\n\n---\n\n<!-- c -->\n'
    expect(await contentOf(page, {})).toBe(page)
  })
})
