import path from 'node:path'
import {pathToFileURL} from 'node:url'
import {expect, test} from 'vitest'
import {en, es, page, project} from '../translate/project.js'
import {openTab} from './support/chromium.js'

test('the status page opens with progress by language and page', async () => {
  const {cwd, done, run, edit} = project({
    'docs/a.md': page(...en),
    'docs/b.md': page('Type <script>throw new Error("ran")</script> here.'),
    'copy/es/a.md': page(...es),
    'copy/fr/a.md': page('Ratissez.', ...en.slice(1))
  })
  await done('adopt docs copy/[locale] --out po/[locale]')
  edit('docs/a.md', 'a week', 'two weeks')
  await run('status docs po/[locale] --html status.html')

  const {tab, errors} = await openTab()
  await tab.goto(pathToFileURL(path.join(cwd, 'status.html')).href)
  const rows = tab.locator('.languages tbody tr')
  const texts = (await rows.allInnerTexts()).map((text) => text.replace(/\s+/g, ' '))
  expect(texts).toEqual(['es 66% 4 1 0 1 0', 'fr 16% 1 0 0 5 0'])
  const [bar, current] = await Promise.all(
    ['.bar', '.bar .current'].map((part) => rows.first().locator(part).boundingBox())
  )
  expect(current.width / bar.width).toBeCloseTo(4 / 6, 1)
  expect(bar.y).toBeLessThan(300)

  await tab.getByRole('link', {name: 'docs/a.md'}).first().click()
  expect(await tab.locator('section:target h2').innerText()).toBe('docs/a.md (es)')
  expect(await tab.locator('section:target ins').allInnerTexts()).toEqual(['two weeks'])
  await tab.setViewportSize({width: 380, height: 700})
  expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(380)
  expect(errors).toEqual([])
})
