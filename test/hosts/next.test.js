// Next.js with its own MDX support, and with Fumadocs. The two share one install.
import {readdirSync} from 'node:fs'
import {beforeAll, describe, expect, test} from 'vitest'
import {changingPage, changingPages, expectToFollow, resetPage} from './support/changing-page.js'
import {everyPlugin, expectEveryPlugin} from './support/every-plugin.js'
import {query} from './support/html.js'
import {Project} from './support/project.js'
import {freePort} from './support/server.js'

/** It is no fixture, because Next.js would want TypeScript installed for a project that has such a file. */
const typed = `import type {NextConfig} from 'next'
import withQuilt from 'remark-quilt/next'
export const config: NextConfig = withQuilt<NextConfig>({pageExtensions: ['mdx']})`

let site
const built = (route) => query(site.read(`.next/server/app/${route}.html`))

async function expectDevToFollow(path, route, flag = '') {
  resetPage(site, path)
  const port = await freePort()
  const output = site.serve(`npm run dev -- --hostname 127.0.0.1 --port ${port} ${flag}`)
  const read = async () => query(await (await fetch(`http://127.0.0.1:${port}/${route}`)).text()).text('main')
  await expectToFollow(site, path, {read, output})
}

describe.each([
  {bundler: 'Turbopack', flag: ''},
  {bundler: 'webpack', flag: '--webpack'}
])('Next.js with $bundler', ({bundler, flag}) => {
  beforeAll(async () => {
    site = await Project.install('next', 'test/hosts/fixtures/next')
  })

  test.runIf(bundler === 'Turbopack')('fits the types of Next.js', async () => {
    site.writeForNow({'types.mts': typed})
    await site.checkTypes('types.mts')
  })

  test('runs every plugin, prints warnings, and builds again from its cache after each kind of change', async () => {
    const pathOf = (name) => `app/${name}/page.mdx`
    const pages = changingPages(site, pathOf)
    site.write(everyPlugin('mdx', {pages: 'app/every', overlays: 'overlays/app/every'}))
    site.write({'app/every/page.jsx': "export {default} from './every-mdx.mdx'\n"})
    const build = () => site.succeed(`npm run build -- ${flag}`)

    expect(await build()).toContain(changingPage(pathOf('page-0')).warning)
    expectEveryPlugin(built('every'))
    pages.expectBefore((name) => built(name).text('main'))
    pages.change()
    await build()
    pages.expectAfter((name) => built(name).text('main'))
  })

  test('the dev server follows every change, through a fault and back', () =>
    expectDevToFollow('app/rates/page.mdx', 'rates', flag))
})

describe('Fumadocs', () => {
  const pathOf = (name) => `content/docs/${name}.mdx`
  const data = (name) => JSON.parse(site.read(`.next/server/app/data/${name}.body`))

  beforeAll(async () => {
    site = await Project.install('next', 'test/hosts/fixtures/next', 'test/hosts/fixtures/fumadocs')
    site.remove('next.config.ts')
  })

  test('puts imported and translated text in pages, search and Markdown, also after each kind of change', async () => {
    const pages = changingPages(site, pathOf, {withNewMatch: false})
    site.write(everyPlugin('mdx', {pages: 'content/docs', overlays: 'overlays/content/docs'}))
    const readers = [
      (name) => built(`docs/${name}`).text('main'),
      (name) => JSON.stringify(data(name).search),
      (name) => data(name).markdown
    ]

    const output = await site.succeed('npm run build')
    expect(output).toContain(changingPage(pathOf('page-0')).warning)
    expect(output).toMatch(/page-0\.mdx {2}warning {2}Cannot follow the folders .*`withQuilt`/)
    expectEveryPlugin(built('docs/every-mdx'))
    expect(data('page-0').toc).toEqual(['#hire', '#price'])
    for (const read of readers) pages.expectBefore(read)
    expect(data('page-0').markdown).not.toContain('::include')
    expect(data('both').markdown.trim()).toBe(
      '## Theirs [#theirs]\n\nIncluded by Fumadocs.\n\n### Ours [#own]\n\nIncluded by the plugin.'
    )
    expect(data('both').search.contents).toEqual([
      {heading: 'theirs', content: 'Included by Fumadocs.'},
      {heading: 'own', content: 'Included by the plugin.'}
    ])

    pages.change()
    await site.succeed('npm run build')
    for (const read of readers) pages.expectAfter(read)
  })

  test('with `withQuilt`, the dev server follows every change, through a fault and back', async () => {
    const wrapped = "import withQuilt from 'remark-quilt/next'\nexport default withQuilt($1)"
    site.write({'next.config.mjs': site.read('next.config.mjs').replace(/export default (.*)/, wrapped)})
    // Fumadocs compiles all its pages together, and these have lost their partials by then.
    for (const name of readdirSync(site.path('content/docs')))
      if (name !== 'both.mdx') site.remove(`content/docs/${name}`)
    await expectDevToFollow(pathOf('rates'), 'docs/rates')
  })
})
