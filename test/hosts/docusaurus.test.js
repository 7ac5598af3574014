import {beforeAll, describe, expect, test} from 'vitest'
import {expectSideBySide, openTab} from './support/chromium.js'
import {dialects, everyPlugin, expectDialects, expectEveryPlugin} from './support/every-plugin.js'
import {query} from './support/html.js'
import {occurrences, Project} from './support/project.js'
import {freePort, serveFolder} from './support/server.js'

const rates = 'docs/_shared/rates.md'
const ratesInFrench = 'translations/fr/docs/_shared/rates.overlay.json'
const warning = 'docs/warning.md:9:1  warning  Unexpected `±open`'
const everywhere = [
  ['docs', 'md', 'docs/every-md'],
  ['blog', 'mdx', 'blog/every-mdx'],
  ['src/pages', 'md', 'every-md']
]
let site
const page = (route) => query(site.read(`build/${route}/index.html`))

beforeAll(async () => {
  site = await Project.install('docusaurus', 'examples/docusaurus', 'test/hosts/fixtures/docusaurus')
  for (const [folder, extension] of everywhere) {
    for (const locale of ['en', 'fr'])
      site.write(everyPlugin(extension, {pages: folder, overlays: `translations/${locale}/${folder}`}))
  }
})

test('fits the types of Docusaurus', () => site.checkTypes('types.mts'))

describe('a site in two languages', () => {
  let output
  beforeAll(async () => {
    await site.succeed('npx --no docusaurus docs:version 1.0')
    // One copy would repeat its warning, and the other has an ESM import that Docusaurus itself cannot follow there.
    for (const name of ['warning.md', 'imports-mdx.mdx']) site.remove(`versioned_docs/version-1.0/${name}`)
    output = await site.succeed('npm run build -- --config versioned.docusaurus.config.js')
    for (const name of ['versions.json', 'versioned_docs', 'versioned_sidebars']) site.remove(name)
  })

  test('covers docs, blog and pages, and swallows no comment marker', () => {
    expect(page('docs/first-trip').text('[data-block=welcome] p')).toBe('No lessons are needed.')
    expect(page('blog/2026/04/01/season').texts('[data-block=news] p')).toHaveLength(2)
    expect(page('blog/2026/04/01/season').text('article')).toContain('under the old bridge')
    expect(page('').text('[data-block=pitch]')).toBe('Kayak hire on a quiet river.')
    expect(page('docs/as-markdown').text('[data-block=plain]')).toBe('Braces {stay}.')
    expect(page('docs/imports-mdx').texts('[data-part]')).toEqual(['Left.', 'Right.'])
  })

  test.each(everywhere)('runs every plugin in %s', (_folder, _extension, route) => {
    expectEveryPlugin(page(route))
    expect(page(route).text('head > title')).toBe('Tout | Otter Bend Kayaks')
  })

  test('gives imported headings, images, links and admonitions their meaning', () => {
    const doc = page('docs/first-trip')
    expect(doc.texts('.table-of-contents a')).toEqual(['What to bring', 'What we lend', 'Rates'])
    expect(doc.values('.table-of-contents a', 'href')).toEqual(['#bring', '#what-we-lend', '#prices'])
    expect(doc.values('article img', 'src')).toEqual([expect.stringMatching(/^data:image\/svg|^\/assets\//)])
    expect(doc.text('.theme-admonition-tip')).toMatch(/^Before you go ?Read about safety\.$/)
    expect(doc.values('.theme-admonition-tip a', 'href')).toEqual(['/docs/safety'])
  })

  test('includes an `.mdx` partial twice, with the component that it imports', () => {
    expect(page('docs/imports-mdx').texts('mark')).toEqual(['New', 'New'])
  })

  test('finds the title and description of a page that starts with a marker', () => {
    for (const [route, title, description] of [
      ['first-trip', 'Your first trip', 'No lessons are needed.'],
      ['section-first', 'The use_of markers', 'The first sentence.']
    ]) {
      expect(page(`docs/${route}`).text('head > title')).toBe(`${title} | Otter Bend Kayaks`)
      expect(page(`docs/${route}`).values('meta[name=description]', 'content')).toEqual([description])
    }
  })

  test('translates text, partials, titles and the sidebar from overlays alone', () => {
    const doc = page('fr/docs/first-trip')
    expect(site.has('i18n')).toBe(false)
    expect(doc.text('head > title')).toContain('Votre première sortie')
    expect(doc.texts('.menu__link')).toEqual(expect.arrayContaining(['Votre première sortie', 'Sécurité']))
    expect(doc.texts('.table-of-contents a')).toEqual(['À apporter', 'Ce que nous prêtons', 'Tarifs'])
    expect(doc.values('.table-of-contents a', 'href')).toEqual(['#bring', '#what-we-lend', '#prices'])
    expect(doc.text('.theme-admonition-tip')).toContain('Avant de partir')
    expect(doc.values('.theme-admonition-tip a', 'href')).toEqual(['/fr/docs/safety'])
    expect(page('fr/blog/2026/04/01/season').text('h1')).toBe('La saison est ouverte')
    expect(page('fr').texts('[data-part]')).toEqual([
      'Location de kayaks sur une rivière tranquille.',
      'Retrouvez-nous sous le vieux pont.'
    ])
  })

  test('cuts a blog excerpt inside a region, also in translation', () => {
    const excerpt = (route) => page(route).texts('article:has([data-block=news]) .markdown p')
    expect(excerpt('blog')).toEqual(['The boats are back on the water.'])
    expect(excerpt('fr/blog')).toEqual(['Les bateaux sont de retour sur l’eau.'])
  })

  test('cuts a blog excerpt inside a partial', () => {
    const list = page('blog').text('main')
    expect(list).toContain('The ice has gone.')
    expect(list).not.toMatch(/The herons|Written below/)
    expect(page('blog').values('article footer a', 'href')).toContain('/blog/2026/03/01/thaw')
    expect(page('blog/2026/03/01/thaw').text('article')).toContain('The herons are back.')
  })

  test('takes front matter that only Docusaurus can read', () => {
    expect(page('docs/wrapped').values('meta[name=description]', 'content')).toEqual([
      'A string that is wrapped'
    ])
  })

  test('translates a version, with the partials inside and outside of it', () => {
    expect(page('fr/docs/1.0/first-trip').text('article')).toContain('Un bateau coûte')
    expect(page('fr/docs/1.0/first-trip').text('head > title')).toContain('Votre première sortie')
    expect(page('fr/docs/1.0/contact').text('article')).toContain('sous le vieux pont')
    expect(site.has('translations/fr/versioned_docs/version-1.0/first-trip.overlay.json')).toBe(true)
  })

  test('prints a warning once, with the line of the file', () => {
    expect(occurrences(output, warning), output).toBe(1)
    expect(occurrences(output, '[remark-quilt]'), output).toBe(1)
    expect(output).not.toContain('unused Markdown directive')
  })

  test('shows columns side by side in Chromium', async () => {
    const origin = await serveFolder(site.path('build'))
    const {tab, errors} = await openTab()
    for (const route of ['', 'docs/first-trip', 'fr/docs/first-trip']) {
      await tab.goto(`${origin}/${route}`)
      await tab.locator('html[data-has-hydrated=true]').waitFor()
      await expectSideBySide(tab, '[data-layout=two-column] > [data-part]')
    }
    expect(errors).toEqual([])
  })
})

describe.each([
  {bundler: 'Rspack', config: 'docusaurus.config.js'},
  {bundler: 'webpack', config: 'webpack.docusaurus.config.js'}
])('the cache of $bundler', ({bundler, config}) => {
  const build = `npm run build -- --config ${config} --locale fr --no-minify`
  // A single locale is built at the root.
  const doc = () => page('docs/first-trip').text('article')

  test('follows a partial, an overlay and a new overlay, and repeats warnings', async () => {
    // Only the same command uses the same cache.
    await site.succeed(build)
    expect(site.has(`node_modules/.cache/${bundler.toLowerCase()}`)).toBe(true)
    site.writeForNow({
      'docs/_shared/notice.md': `Built by ${bundler}.\n`,
      [ratesInFrench]: site.read(ratesInFrench).replace('Un bateau', 'Un canot'),
      'translations/fr/docs/as-markdown.overlay.md': `:::insert{into="#plain"}\nNouveau avec ${bundler}.\n:::\n`
    })
    expect(occurrences(await site.succeed(build), warning)).toBe(1)
    expect(page('docs/section-first').text('article')).toContain(`Built by ${bundler}.`)
    expect(doc()).toContain('Un canot coûte')
    expect(page('docs/as-markdown').text('article')).toContain(`Nouveau avec ${bundler}.`)
  })

  test('fails for a broken include and a stale translation, and names each once', async () => {
    site.remove('docs/_shared/notice.md')
    site.writeForNow({[rates]: site.read(rates).replace('12 euros', '15 euros')})
    const {status, output} = await site.run(build)
    site.write({'docs/_shared/notice.md': 'A notice.\n'})
    expect(output.match(/docs\/section-first\.md:13:\d+ {2}error .*notice\.md/g), output).toHaveLength(1)
    expect(
      output.match(/docs\/first-trip\.md:\d+:\d+ {2}error .*rates\.md:5:1.*overlay-stale/g),
      output
    ).toHaveLength(1)
    expect(status).toBe(1)
  })
})

test('the other dialects work, with the syntax of version 4 and one compilation for client and server', async () => {
  site.writeForNow({
    'other.config.js': `
      import 'remark-quilt'
      export default {
        title: 'Other', url: 'https://example.com', baseUrl: '/', onBrokenLinks: 'ignore',
        future: {v4: true, faster: true},
        presets: [['classic', {docs: false, blog: false, pages: false}]],
        plugins: [['remark-quilt/docusaurus', ${JSON.stringify({...dialects.options, render: {'#b': 'Details'}})}], ['content-pages', {path: 'other'}]]
      }`,
    'other/keyed.mdx': dialects.keyed,
    'other/multidoc.md': dialects.multidoc,
    'other/comments.md':
      '<!-- block:id=a -->\nKept.\n<!-- end-block:id=a -->\n\n::include[./_part.md]\n\n±b\nFolded.\n±b\n',
    'other/_part.md': 'First.\n'
  })
  const build = 'npm run build -- --config other.config.js --no-minify'
  await site.succeed(build)
  expectDialects(page('keyed'), page('multidoc'))
  expect(page('comments').text('[data-block=a]')).toBe('Kept.')
  expect(page('comments').text('details#b')).toContain('Folded.')
  site.write({'other/_part.md': 'Second.\n'})
  await site.succeed(build)
  expect(page('comments').text('article')).toContain('Second.')
})

test('the dev server follows a partial, through a fault and back', async () => {
  const port = await freePort()
  const output = site.serve(`npm start -- --host 127.0.0.1 --port ${port} --no-open`)
  const {tab} = await openTab()
  await expect.poll(output).toMatch(/compiled successfully/i)
  await tab.goto(`http://127.0.0.1:${port}/docs/section-first`)
  await tab.getByText('A notice.').waitFor()
  site.writeForNow({'docs/_shared/notice.md': '![A lost picture](./lost.png)\n'})
  await expect.poll(output).toContain('lost.png')
  site.write({'docs/_shared/notice.md': 'A mended notice.\n'})
  await tab.getByText('A mended notice.').waitFor()
})
