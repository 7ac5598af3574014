import {readdirSync} from 'node:fs'
import {setTimeout} from 'node:timers/promises'
import {beforeAll, beforeEach, describe, expect, test} from 'vitest'
import {changingPage, expectToFollow, resetPage} from './support/changing-page.js'
import {openTab} from './support/chromium.js'
import {occurrences, Project} from './support/project.js'
import {freePort} from './support/server.js'

const path = 'pages/rates.mdx'
let site

async function bundle() {
  const names = readdirSync(site.path('dist/assets'))
  return names.map((name) => site.read(`dist/assets/${name}`)).join('')
}

describe.each([
  {compiler: 'MDX', name: 'vite', additions: []},
  {compiler: 'Fumadocs', name: 'fumadocs-vite', additions: ['test/hosts/fixtures/fumadocs-vite']}
])('Vite with $compiler', ({name, additions}) => {
  beforeAll(async () => {
    site = await Project.install(name, 'test/hosts/fixtures/vite', ...additions)
  })

  beforeEach(() => resetPage(site, path))

  test('fits the types of Vite', () => site.checkTypes('types.mts'))

  test('builds again with a changed partial and translation, and prints a warning once', async () => {
    const {shown, changes, warning} = changingPage(path)
    expect(occurrences(await site.succeed('npm run build'), warning)).toBe(1)
    for (const words of shown) expect(await bundle()).toContain(words)
    for (const [files] of changes) site.write(files)
    await site.succeed('npm run build')
    for (const [, words] of changes) expect(await bundle()).toContain(words)
  })

  test('`build --watch` follows every change, through a fault and back', async () => {
    site.remove('dist')
    const output = site.serve('npm run build -- --watch')
    await expectToFollow(site, path, {read: bundle, output})
  })

  test('`build --watch` comes to rest when a missing file would lie beside the output', async () => {
    site.writeForNow({[path]: 'Boats are for hire.\n\n::include{file="../absent.md" optional}\n'})
    const output = site.serve('npm run build -- --watch')
    await expect.poll(output).toContain('built in')
    await setTimeout(2000)
    expect(occurrences(output(), 'built in')).toBe(1)
  })

  test('the dev server reloads the browser for every change, through a fault and back', async () => {
    const port = await freePort()
    const output = site.serve(`npm run dev -- --host 127.0.0.1 --port ${port}`)
    await expect.poll(output).toContain('ready in')
    const {tab} = await openTab()
    await tab.goto(`http://127.0.0.1:${port}`)
    await expectToFollow(site, path, {read: () => tab.locator('main').innerText(), output})
    expect(output()).toContain(changingPage(path).warning)
  })
})
