import {beforeAll, expect, test} from 'vitest'
import {poFile} from '../support/po.js'
import {expectSideBySide, openTab} from './support/chromium.js'
import {query} from './support/html.js'
import {occurrences, Project} from './support/project.js'
import {freePort, serveFolder} from './support/server.js'

const docs = 'src/content/docs'
const rates = `${docs}/shared/_rates.md`
const notice = 'Ce contenu n’est pas encore disponible dans votre langue.'
const both = ['fr/guides/first-trip', 'fr/guides/boats']
let site
let firstOutput
const page = (route) => query(site.read(`dist/${route}/index.html`))
const changed = (name, old, fresh) => ({[name]: site.read(name).replace(old, fresh)})

beforeAll(async () => {
  site = await Project.install('starlight', 'examples/starlight', 'test/hosts/fixtures/starlight')
  firstOutput = await site.succeed('npm run build')
})

test('fits the types of Starlight', () => site.checkTypes('types.mts'))

test('the example’s PO files are up to date, and it builds without a message', async () => {
  await site.succeed('npm run sync -- --check --exclude fr')
  expect(firstOutput).not.toMatch(/\[remark-quilt\]|\[starlight-docs-loader\]/)
})

test.each([
  [
    'first-trip',
    'Votre première sortie',
    'Ce qu’il faut apporter, et les tarifs.',
    'Aucune leçon',
    'what-to-bring',
    'À apporter'
  ],
  ['boats', 'Nos bateaux', 'Monoplaces et biplaces.', 'Assez léger', 'choosing-a-boat', 'Choisir un bateau']
])('translates every part of %s', (name, title, description, words, id, heading) => {
  const {text, texts, values} = page(`fr/guides/${name}`)
  expect(text('h1')).toBe(title)
  expect(values('meta[name=description]', 'content')).toEqual([description])
  expect(values('main', 'lang')).toEqual(['fr'])
  expect(text('main')).toContain(words)
  expect(text('main')).toContain('Un bateau coûte 12 euros')
  expect(text('main')).not.toContain(notice)
  expect(text(`h2#${id}`)).toBe(heading)
  expect(texts(`starlight-toc a[href="#${id}"], starlight-toc a[href="#rates"]`)).toEqual([heading, 'Tarifs'])
  expect(text('.starlight-aside__title')).toBe('Astuce')
  expect(values('main img', 'src')).toEqual([expect.stringMatching(/^\/_astro\/kayak\./)])
  expect(texts('.sidebar-content ul a')).toEqual([
    'Bienvenue',
    'Bateaux',
    'Votre première sortie',
    'Écrit à la main',
    'In winter'
  ])
  expect(values('footer .meta a', 'href')).toEqual([
    `https://example.com/edit/main/i18n/fr/guides/${name}.po`
  ])
})

test('leaves the English pages in English', () => {
  for (const route of ['guides/first-trip', 'guides/boats']) {
    expect(page(route).text('main')).toContain('A boat is 12 euros')
    expect(page(route).text('.starlight-aside__title')).toBe('Tip')
  }
  expect([page('').text('h1'), page('fr').text('h1')]).toEqual(['Welcome', 'Bienvenue'])
})

test('keeps the notice on a page whose PO file is still empty', () => {
  expect(site.has('i18n/fr/guides/winter.po')).toBe(true)
  expect(page('fr/guides/winter').text('main')).toContain(notice)
})

test('translates the partials of a page that was written in French', () => {
  expect(page('fr/guides/own').text('main')).toContain('Un bateau coûte')
})

test('gives the same pages on a site that sets `unified()`', async () => {
  const sources = ['examples/starlight', 'test/hosts/fixtures/starlight', 'test/hosts/fixtures/astro-unified']
  const other = await Project.install('starlight-unified', ...sources)
  other.replace(
    'astro.config.mjs',
    'import quilt',
    "import {unified} from '@astrojs/markdown-remark'\nimport quilt"
  )
  other.replace('astro.config.mjs', 'integrations:', 'markdown: {processor: unified()},\n  integrations:')
  expect(await other.succeed('npm run build')).not.toContain('[remark-quilt]')
  for (const route of [...both, 'guides/first-trip', 'fr/guides/winter']) {
    const [ours, theirs] = [site, other].map((project) => {
      const {text, values} = query(project.read(`dist/${route}/index.html`))
      return [text('body').replace(/\s+/g, ''), values('main [id]', 'id'), values('main img', 'src')]
    })
    expect(theirs).toEqual(ours)
  }
})

test('lines up the columns and searches in French, in Chromium', async () => {
  const origin = await serveFolder(site.path('dist'))
  const {tab, errors} = await openTab()
  await tab.goto(`${origin}/fr/guides/first-trip/`)
  await expectSideBySide(tab, '#packing > [data-part]')
  const found = await tab.evaluate(`(async () => {
    const {results} = await (await import('/pagefind/pagefind.js')).search('serviette')
    return Promise.all(results.map(async (result) => (await result.data()).url))
  })()`)
  expect(found).toEqual(['/fr/guides/first-trip/'])
  expect(errors).toEqual([])
})

test('builds again after a translation has changed', async () => {
  site.writeForNow({
    ...changed('i18n/fr/shared/_rates.po', 'Un bateau', 'Un canot'),
    ...changed('i18n/fr/guides/boats.po', 'Nos bateaux', 'Nos canots'),
    ...changed('i18n/fr/guides/winter.po', /(msgid "In winter"\nmsgstr )""/, '$1"En hiver"')
  })
  await site.succeed('npm run build')
  for (const route of both) expect(page(route).text('main')).toContain('Un canot coûte')
  expect(page('fr/guides/boats').text('h1')).toBe('Nos canots')
  expect(page('fr/guides/winter').text('h1')).toBe('En hiver')
  expect(page('fr').text('h1')).toBe('Bienvenue')
})

test('shows the source of a stale block with a warning each time, and carries a changed address', async () => {
  site.writeForNow({
    ...changed(rates, '12 euros an hour', '15 euros a day'),
    ...changed(`${docs}/index.md`, './guides/first-trip/', './guides/boats/')
  })
  for (const _ of ['cold', 'warm']) {
    const output = await site.succeed('npm run build')
    expect(output.match(/guides\/first-trip\.md:\d+:\d+ {2}warning .*overlay-stale/g), output).toHaveLength(1)
    expect(occurrences(output, 'index.md')).toBe(0)
  }
  for (const route of both) expect(page(route).text('main')).toMatch(/Tarifs.*15 euros a day.*Le septième/)
  expect(page('fr').text('.sl-markdown-content a[href="./guides/boats/"]')).toBe('votre première sortie')
})

test('works listed first, with a folder for the default language, a hero and highlighted code', async () => {
  const folder = 'other/content/docs/en'
  site.writeForNow({
    'other.config.mjs': `
      import starlight from '@astrojs/starlight'
      import quilt from 'remark-quilt/astro'
      const locales = {en: {label: 'English'}, 'pt-br': {label: 'Português', lang: 'pt-BR'}}
      export default {srcDir: 'other', integrations: [
        quilt({overlay: {root: '${folder}', directory: 'other/[locale]'}}),
        starlight({title: 'Other', defaultLocale: 'en', locales, pagefind: false})
      ]}`,
    'other/content.config.js': site.read('src/content.config.js'),
    [`${folder}/index.md`]:
      '---\ntitle: Home\nhero:\n  tagline: Paddle\n  image:\n    file: ./kayak.svg\n---\n\n:::note\n::include[./a.js]\n:::\n',
    [`${folder}/kayak.svg`]: site.read(`${docs}/shared/kayak.svg`),
    [`${folder}/a.js`]: 'let boats\n',
    'other/pt-br/index.po': poFile(['Paddle', 'Reme', 'front matter: hero.tagline'])
  })
  expect(await site.succeed('npm run build -- --config other.config.mjs')).not.toContain('[remark-quilt]')
  const {text, values} = page('pt-br')
  expect([text('.tagline'), page('en').text('.tagline')]).toEqual(['Reme', 'Paddle'])
  expect(values('.hero img', 'src')).toEqual([expect.stringMatching(/^\/_astro\/kayak\./)])
  expect(text('.starlight-aside__title')).toBe('Nota')
  expect(text('.starlight-aside .expressive-code code')).toBe('let boats')
})

test('the dev server follows PO files, pages and partials', async () => {
  const port = await freePort()
  const output = site.serve(`npm run dev -- --host 127.0.0.1 --port ${port} --ignore-lock`)
  const served = (route) =>
    expect.poll(async () =>
      query(await (await fetch(`http://127.0.0.1:${port}/${route}/`)).text()).text('main')
    )
  for (const route of both) await served(route).toContain('Un bateau coûte')

  site.replace('i18n/fr/shared/_rates.po', 'Un bateau', 'Un esquif')
  for (const route of both) await served(route).toContain('Un esquif coûte')
  site.replace('i18n/fr/guides/first-trip.po', 'Votre première sortie', 'Votre baptême')
  await served('fr/guides/first-trip').toContain('Votre baptême')
  site.replace('i18n/fr/guides/boats.po', 'Nos bateaux', 'Notre flotte')
  await served('fr/guides/boats').toContain('Notre flotte')

  site.write({[rates]: `${site.read(rates)}\nDogs go free.\n`})
  for (const route of both) await served(route).toContain('Dogs go free.')
  for (const name of ['first-trip.md', 'boats.mdx']) {
    site.replace(`${docs}/guides/${name}`, '::include', 'A new line.\n\n::include')
    await served(`fr/guides/${name.replace(/\..*/, '')}`).toContain('A new line.')
  }

  site.write({[`${docs}/guides/maps.mdx`]: '---\ntitle: Maps\n---\n\nKeep left.\n'})
  await served('fr/guides/maps').toContain(notice)
  site.write({'i18n/fr/guides/maps.po': poFile(['Keep left.', 'Serrez à gauche.'])})
  await served('fr/guides/maps').toContain('Serrez à gauche.')
  site.remove('i18n/fr/guides/maps.po')
  await served('fr/guides/maps').toContain(notice)
  expect(output()).not.toMatch(/Error reading|Cannot reach/)
})
