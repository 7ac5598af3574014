// What the plugin tells bundlers. Real builds are in test/hosts.
import {readFileSync, writeFileSync} from 'node:fs'
import {compile} from '@mdx-js/mdx'
import remarkQuilt from 'remark-quilt'
import withQuilt from 'remark-quilt/next'
import vite from 'remark-quilt/vite'
import {visit} from 'unist-util-visit'
import {describe, expect, onTestFinished, test, vi} from 'vitest'
import {withFiles} from '../../support/files.js'
import {poFile} from '../../support/po.js'

describe('Next.js', () => {
  const mdx = {loader: '/x/@next/mdx/mdx-js-loader.js'}
  const config = {turbopack: {rules: {'*.svg': ['svg'], '*': [{loaders: [mdx], as: '*.tsx'}]}}}
  const ours = expect.stringMatching(/loader\.cjs$/)

  test.each([
    ['an object', config, (result) => result],
    ['a promise', Promise.resolve(config), (result) => result],
    ['a function', () => config, (result) => result('phase')]
  ])('puts its loader around that of MDX in %s', async (_, given, open) => {
    const {turbopack} = await open(withQuilt(given))
    expect(turbopack.rules).toEqual({'*.svg': ['svg'], '*': [{loaders: [ours, mdx], as: '*.tsx'}]})
  })

  test('keeps the site’s own changes to webpack', () => {
    const {webpack} = withQuilt({webpack: () => ({module: {rules: ['own']}})})
    expect(webpack({}).module.rules).toEqual(['own', expect.objectContaining({loader: ours})])
  })

  test('refuses a config in which it cannot work', () => {
    vi.stubEnv('TURBOPACK', '1')
    onTestFinished(() => vi.unstubAllEnvs())
    expect(() => withQuilt({})).toThrow('in that order')
    expect(() => withQuilt({...config, experimental: {mdxRs: true}})).toThrow('`experimental.mdxRs`')
    expect(() => withQuilt()).toThrow('expected a config')
  })
})

test('Vite takes no options', () => {
  expect(() => vite({root: 'a'})).toThrow('`remarkPlugins`')
})

describe('Fumadocs', () => {
  /** Compiles a page as Fumadocs does, and cuts its text by the offsets of the root and of each paragraph. */
  async function build(value, files, options, runtime = 'nodejs') {
    vi.stubEnv('NEXT_RUNTIME', runtime)
    onTestFinished(() => vi.unstubAllEnvs())
    const cwd = withFiles(files)
    const paths = []
    const found = {cwd, paths, paragraphs: []}
    const _compiler = {addDependency: (path) => paths.push(path)}
    const cut = () => (tree, file) => {
      const textOf = ({position: {start, end}}) => String(file).slice(start.offset, end.offset)
      found.markdown = textOf(tree)
      visit(tree, 'paragraph', (node) => void found.paragraphs.push(textOf(node)))
    }
    const file = {cwd, path: `${cwd}/a.mdx`, value, data: {_compiler, frontmatter: {title: 'T'}}}
    await compile(file, {remarkPlugins: [[remarkQuilt, options], cut]}).catch((error) =>
      Object.assign(found, {error})
    )
    return {...found, dependencies: paths.map((path) => path.slice(cwd.length + 1))}
  }

  test('finds imported and translated text by its offsets, and no markers', async () => {
    const files = {'b.md': '## B [#b]\n\n- Two *words*.\n', 'fr/a.po': poFile(['One.', 'Un.'])}
    const found = await build('\n\n\nOne.\n\n±a\n::include{file="./b.md"}\n±a\n', files, {
      overlay: {directory: 'fr'}
    })
    expect(found.markdown).toBe('Un.\n\n## B [#b]\n\n- Two *words*.\n')
    expect(found.paragraphs).toEqual(['Un.', 'Two *words*.'])
    expect(found.dependencies).toEqual(expect.arrayContaining(['b.md', 'fr/a.po', 'fr/b.po']))
  })

  test('leaves a page without markers as it was written, and checks its front matter', async () => {
    expect((await build('+ _a_\n', {}, {sections: {pageSchema: {required: ['title']}}})).markdown).toBe(
      '+ _a_\n'
    )
  })

  test.each(['b/2.md', 'c.md'])(
    'on Vite, which takes only existing files, is given one that changes when %s appears',
    async (name) => {
      const value = '::include{glob="./b/*.md"}\n\n::include{file="./c.md" optional}\n'
      const {cwd, paths} = await build(value, {'b/1.md': 'B\n'}, {}, '')
      const contents = () => paths.map((path) => readFileSync(path, 'utf8'))
      const before = contents()
      expect(before).toContain('B\n')
      writeFileSync(`${cwd}/${name}`, 'New.\n')
      await expect.poll(contents, {timeout: 20_000}).not.toEqual(before)
    }
  )

  test('is not told of the folder of a glob in Next.js, which gets a warning', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    expect((await build('::include{glob="./b/*.md"}\n', {'b/1.md': 'B\n'})).dependencies).toEqual(['b/1.md'])
    expect(warn.mock.calls).toEqual([[expect.stringContaining('`withQuilt`')]])
  })

  test('learns of a missing file although the page fails', async () => {
    const {error, dependencies} = await build('::include{file="./gone.md"}\n')
    expect([error.ruleId, dependencies]).toEqual(['file-missing', ['gone.md']])
  })
})
