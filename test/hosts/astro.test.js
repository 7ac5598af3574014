import {beforeAll, describe, expect, test} from 'vitest'
import {expectSideBySide, expectStacked, openTab} from './support/chromium.js'
import {dialects, everyPlugin, expectDialects, expectEveryPlugin} from './support/every-plugin.js'
import {query} from './support/html.js'
import {occurrences, Project} from './support/project.js'
import {freePort, serveFolder} from './support/server.js'

const rates = 'src/partials/rates.md'
const overlay = 'src/overlays/trips/weir.overlay.md'
const routes = ['', 'boats', 'trips/weir']

const signature = `{type: 'paragraph', children: [{type: 'text', value: '"Signed"'}]}`
const remarkSettings = `
  import * as remark from '@astrojs/markdown-remark'
  const settings = {remarkPlugins: [() => (tree) => void tree.children.push(${signature})], smartypants: false}
  const markdown = remark.unified ? {processor: remark.unified(settings)} : settings`
const satteriSettings = `
  import {satteri} from '@astrojs/markdown-satteri'
  const sign = {name: 'sign', after: (root, context) => context.appendChild(root, ${signature})}
  const markdown = {processor: satteri({mdastPlugins: [sign], features: {smartPunctuation: false}})}`

/** Builds a second site in the project, whose config has `settings`, and lists the integration before MDX. */
async function expectOwnSettings(site, settings) {
  const options = {
    ...dialects.options,
    sections: {pageSchema: {properties: {n: {type: 'number'}}}},
    errors: 'report'
  }
  site.writeForNow({
    'other.config.mjs': `
      import mdx from '@astrojs/mdx'
      import quilt from 'remark-quilt/astro'
      ${settings}
      export default {srcDir: 'other', markdown, integrations: [quilt(${JSON.stringify(options)}), mdx()]}`,
    'other/pages/keyed.mdx': dialects.keyed,
    'other/pages/multidoc.md': dialects.multidoc.replace('title:', 'a: 1\nn: one\ntitle:'),
    'other/pages/unmarked.md': '---\na: 1\nb: 2\nn: two\n---\n\nText.\n'
  })
  const output = await site.succeed('npm run build -- --config other.config.mjs')
  const page = (route) => query(site.read(`dist/${route}/index.html`))
  expectDialects(page('keyed'), page('multidoc'))
  for (const route of ['keyed', 'multidoc', 'unmarked']) expect(page(route).text()).toContain('"Signed"')
  expect(output).toMatch(/multidoc\.md:3:\d+ {2}error .*page-schema/)
  expect(output).toMatch(/unmarked\.md:4:\d+ {2}error .*page-schema/)
}

test('Astro 7 keeps a unified processor', async () => {
  const site = await Project.install('astro-unified', 'test/hosts/fixtures/astro-unified')
  await expectOwnSettings(site, remarkSettings)
})

describe.each([
  {version: 7, changes: []},
  {version: 5, changes: ['test/hosts/fixtures/astro-5']}
])('Astro $version', ({version, changes}) => {
  let site
  let firstOutput
  const page = (route) => query(site.read(`dist/${route}/index.html`))

  beforeAll(async () => {
    site = await Project.install(
      `astro-${version}`,
      'examples/astro',
      'test/hosts/fixtures/astro',
      ...changes
    )
    for (const extension of ['md', 'mdx']) {
      for (const folder of ['pages', 'trips'])
        site.write(everyPlugin(extension, {pages: `src/${folder}`, overlays: `src/overlays/${folder}`}))
    }
    firstOutput = await site.succeed('npm run build')
  })

  test('builds a page, MDX and a collection entry from one partial, without a message', () => {
    for (const route of routes) {
      expect(page(route).text()).toContain('A boat is 12 euros an hour. It’s paid when you return.')
      expect(page(route).values('main img', 'src')).toEqual([expect.stringMatching(/^\/_astro\/kayak\./)])
    }
    expect(page('').texts('section[data-layout=two-column] > [data-part] h2')).toEqual([
      'Rates',
      'Bringing a group?'
    ])
    expect(firstOutput).not.toContain('[remark-quilt]')
  })

  test.each(['every-md', 'every-mdx', 'trips/every-md', 'trips/every-mdx'])(
    'runs every plugin in %s',
    (route) => {
      expectEveryPlugin(page(route))
      if (route.startsWith('trips')) expect(page(route).text('title')).toBe('Tout')
    }
  )

  test('fits the types of Astro', () => site.checkTypes('types.mts'))

  test('renders a section as a component, with a number as a prop', () => {
    expect(page('boats').values('.cards', 'style')).toEqual([expect.stringMatching(/columns: ?1fr 1fr\b/)])
    expect(page('boats').texts('#fleet > [data-part] > h2')).toEqual(['Single', 'Tandem'])
  })

  test('includes an `.mdx` partial twice, with the component that it imports', () => {
    expect(page('twice').texts('.cards')).toEqual(['A card.', 'A card.'])
  })

  test('lets every kind of page read its regions, and keeps the first section of an entry', () => {
    expect(routes.map((route) => page(route).texts('#on-this-page a'))).toEqual([
      ['hire'],
      ['fleet', 'prices'],
      ['route', 'cost']
    ])
    expect(page('trips/weir').texts('#headings a')).toEqual(['The way down', 'The way back', 'Rates'])
    expect(page('on-top').values('section', 'dataLayout')).toEqual(['two-column'])
  })

  test('overlays an entry and its front matter', () => {
    expect(page('trips/weir').text('title')).toBe('Down to the weir in winter')
    expect(page('trips/weir').text('#route > [data-part="2"]')).toContain(
      'In winter the last van leaves at three.'
    )
  })

  test('keeps the Markdown settings of the site, and curls quotes only after the suite', () => {
    expect(page('plain').values('pre', 'className').flat()).toContain('github-light')
    expect(page('plain').texts('td')).toEqual(['10:30am'])
    // Sätteri and unified make different dashes of two hyphens.
    expect(page('plain').texts('h2')).toEqual([`“Twin” ${version === 5 ? '—' : '–'} boats`])
    expect(site.has('node_modules/@astrojs/markdown-remark')).toBe(version === 5)
  })

  test('shows columns side by side in Chromium, and stacked on a phone', async () => {
    const origin = await serveFolder(site.path('dist'))
    const {tab} = await openTab()
    for (const [route, id] of [
      ['boats', 'fleet'],
      ['trips/weir', 'route'],
      ['', 'hire']
    ]) {
      await tab.goto(`${origin}/${route}`)
      await expectSideBySide(tab, `#${id} > [data-part]`)
    }
    await tab.setViewportSize({width: 400, height: 800})
    await expectStacked(tab, '#hire > [data-part]')
  })

  test('keeps its cache while nothing changes, and follows a partial and an overlay when they do', async () => {
    expect(await site.succeed('npm run build')).not.toContain('Clearing content store')
    site.replace(rates, '12 euros', '14 euros')
    await site.succeed('npm run build')
    for (const route of routes) expect(page(route).text()).toContain('14 euros')
    site.replace(overlay, 'at three', 'at four')
    await site.succeed('npm run build')
    expect(page('trips/weir').text()).toContain('leaves at four')
  })

  test('prints a warning once with its true line, also in the next build', async () => {
    const value = '---\ntitle: Short\n---\n\n\nText.\n\n±open\n'
    const names = ['src/trips/warn.md', 'src/pages/warn.md', 'src/pages/warn-too.mdx']
    site.writeForNow(Object.fromEntries(names.map((name) => [name, value])))
    for (const _ of ['cold', 'warm']) {
      const output = await site.succeed('npm run build')
      for (const name of names)
        expect(occurrences(output, `${name}:8:1  warning  Unexpected \`±open\``), output).toBe(1)
    }
  })

  test.each(['src/trips/broken.md', 'src/pages/broken.mdx'])(
    'fails the build for a broken include in %s, every time',
    async (name) => {
      site.writeForNow({
        [name]: '---\ntitle: Broken\n---\n\nText.\n\n::include{file="../partials/rate.md"}\n'
      })
      for (const _ of name.endsWith('.md') ? ['cold', 'warm'] : ['cold']) {
        const {status, output} = await site.run('npm run build')
        expect(output).toMatch(new RegExp(`${name}:7:\\d+  error  .*rate\\.md`))
        expect(status).toBe(1)
      }
    }
  )

  test('keeps the plugins of the site, reads the other dialects, and places a fault in front matter', () =>
    expectOwnSettings(site, version === 5 ? remarkSettings : satteriSettings))

  test('refreshes the dev server for a partial, an overlay, a new overlay and a mended fault', async () => {
    const port = await freePort()
    const origin = `http://127.0.0.1:${port}`
    // Without its lock, Astro never moves the server to the background.
    const output = site.serve(
      `npm run dev -- --host 127.0.0.1 --port ${port} ${version > 5 ? '--ignore-lock' : ''}`
    )
    const served = (route) =>
      expect.poll(async () => query(await (await fetch(`${origin}/${route}`)).text()).text('main'))
    for (const route of routes) await served(route).toContain('euros an hour')

    const {tab} = await openTab()
    const connected = tab.waitForEvent('console', (message) => message.text().includes('[vite] connected'))
    await tab.goto(origin)
    await connected
    site.replace(rates, /\d+ euros/.exec(site.read(rates))[0], '16 euros')
    await tab.getByText('16 euros').waitFor()
    for (const route of routes) await served(route).toContain('16 euros')

    site.replace(overlay, 'the last van', 'the final van')
    await served('trips/weir').toContain('the final van')
    site.writeForNow({
      'src/overlays/partials/rates.overlay.md': ':::insert{into="#rates"}\nDogs go free.\n:::\n'
    })
    for (const route of routes) await served(route).toContain('Dogs go free.')

    site.write({'src/partials/news/1.md': 'The herons are back.\n'})
    site.write({[rates]: `${site.read(rates)}\n::include{glob="./news/*.md"}\n`})
    for (const route of routes) await served(route).toContain('The herons are back.')
    site.write({'src/partials/news/2.md': 'The otters are back.\n'})
    for (const route of routes) await served(route).toContain('The otters are back.')

    site.replace(rates, '## Rates\n', '## Rates\n\n::include{file="./gone.md"}\n')
    await expect.poll(output).toMatch(/weir\.md:\d+:\d+ {2}error .*gone\.md/)
    site.replace(rates, '::include{file="./gone.md"}', 'Mended.')
    for (const route of routes) await served(route).toContain('Mended.')
  })
})
