// A page whose partials and translation change while a host builds it again, and what must show before and after.
import {posix} from 'node:path'
import {expect} from 'vitest'
import {poFile} from '../../support/po.js'

/** The page at `path`, with its partials in `partials` and its overlays in `overlays`. */
export function changingPage(path) {
  const toPartials = posix.relative(posix.dirname(path), 'partials')
  const overlay = `overlays/${path.replace(/\.mdx?$/, '')}.po`
  const text = `---
title: Rates
---

## Hire

Boats are for hire.

::include{file="${toPartials}/price.md"}

::include{file="${toPartials}/later/notice.md" optional}

::include{glob="${toPartials}/news/*.md"}

±open
`
  const translated = (words) => poFile(['Boats are for hire.', words])
  return {
    files: {
      [path]: text,
      'partials/price.md': '## Price\n\nA boat is 12 euros.\n',
      'partials/news/1.md': 'The herons are back.\n',
      [overlay]: translated('Bateaux à louer.')
    },
    shown: ['A boat is 12 euros.', 'Bateaux à louer.'],
    warning: `${path}:15:1  warning  Unexpected \`±open\``,
    /** Each has the files to write, and the text that must then show. */
    changes: [
      [{'partials/price.md': '## Price\n\nA boat is 14 euros.\n'}, 'A boat is 14 euros.'],
      [{[overlay]: translated('Canots à louer.')}, 'Canots à louer.'],
      [{'partials/later/notice.md': 'Closed on Mondays.\n'}, 'Closed on Mondays.'],
      [{'partials/news/2.md': 'The otters are back.\n'}, 'The otters are back.'],
      [
        {'overlays/partials/price.overlay.md': ':::insert{into="#price"}\nTaxes comprises.\n:::\n'},
        'Taxes comprises.'
      ]
    ]
  }
}

/**
 * Writes a page of its own for each change, so that one build shows whether each change alone renews its page.
 * `pathOf` gives the path of a page by its name. Returns the names, and functions to change and to check all pages.
 */
export function changingPages(site, pathOf, {withNewMatch = true} = {}) {
  const all = changingPage('a.md').changes.map(([files], index) => ({
    index,
    isNewMatch: 'partials/news/2.md' in files
  }))
  const pages = all
    .filter(({isNewMatch}) => withNewMatch || !isNewMatch)
    .map(({index}) => {
      const name = `page-${index}`
      const {files, shown, changes} = changingPage(pathOf(name))
      const ownPartials = (value) => value.replaceAll('partials/', `partials/${name}/`)
      const write = (some) =>
        site.write(Object.fromEntries(Object.entries(some).map((entry) => entry.map(ownPartials))))
      write(files)
      return {name, shown, change: () => write(changes[index][0]), changed: changes[index][1]}
    })
  return {
    change() {
      for (const {change} of pages) change()
    },
    expectBefore(textOf) {
      for (const {name, shown} of pages)
        for (const words of shown) expect(textOf(name), name).toContain(words)
    },
    expectAfter(textOf) {
      for (const {name, changed} of pages) expect(textOf(name), name).toContain(changed)
    }
  }
}

/** Makes each change in turn, and then a fault that it mends, and waits each time until `read` gives the new text. */
export async function expectToFollow(site, path, {read, output}) {
  const {files, shown, changes} = changingPage(path)
  const shows = (words) => expect.poll(read).toContain(words)
  for (const words of shown) await shows(words)
  for (const [changed, words] of changes) {
    site.write(changed)
    await shows(words)
  }
  site.write({'partials/price.md': `${files['partials/price.md']}\n::include{file="./gone.md"}\n`})
  // Next.js compiles a page only when it is asked for.
  await expect.poll(() => read().then(output, output)).toContain('gone.md')
  site.write({'partials/gone.md': 'Found again.\n'})
  await shows('Found again.')
}

/** Takes away what an earlier test has changed, and writes the page. */
export function resetPage(site, path) {
  for (const folder of ['partials', 'overlays']) site.remove(folder)
  site.write(changingPage(path).files)
}
