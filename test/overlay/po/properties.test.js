import fc from 'fast-check'
import {applyOverlay} from 'remark-quilt/overlay'
import {expect, test} from 'vitest'
import {
  catalogOfCopy,
  createCatalog,
  isMark,
  parsePage,
  readCatalog,
  updateCatalog,
  writeCatalog
} from '../../../dist/lib/overlay/index.js'
import {sayingOf} from '../../../dist/lib/overlay/po/copy/read-run.js'
import {runs} from '../../support/documents.js'
import {changes, edit, pages, write} from '../documents.js'

const versions = fc
  .tuple(pages, changes, changes)
  .map(([page, ours, theirs]) => [page, edit(page, ours), edit(page, theirs)].map(write))

const synced = (page, catalog) => writeCatalog(updateCatalog(page, catalog, {name: 'a.md'}).catalog)

function poOf(source, copy) {
  const page = parsePage(source, {})
  return synced(page, catalogOfCopy(page, parsePage(copy, page.syntax), createCatalog('fr')).catalog)
}

test('any copy fits a PO file', () => {
  const saying = (text) => sayingOf(parsePage(text, {}).tree)
  const property = fc.property(versions, ([source, copy]) => {
    const {markdown, conflicts} = applyOverlay(source, poOf(source, copy), {trusted: true})
    expect([saying(markdown), conflicts]).toEqual([saying(copy), []])
  })
  fc.assert(property, runs(60))
})

test('an update keeps every text, and a second one changes nothing', () => {
  const textsOf = (po) =>
    readCatalog(po).entries.flatMap(({text}) => (text && !isMark(text) ? text.replace(/^#+/, '') : []))
  const property = fc.property(versions, ([source, copy, next]) => {
    const [before, page] = [poOf(source, copy), parsePage(next, {})]
    const after = synced(page, readCatalog(before))
    expect(textsOf(after).sort()).toEqual(textsOf(before).sort())
    expect(synced(page, readCatalog(after))).toBe(after)
  })
  fc.assert(property, runs(60))
})
