import {quote} from '../../messages/wording.js'
import type {Edit} from '../edits/edit.js'
import {type BlockPage, isHeading, looseBlock, type PageBlock} from '../page/block.js'
import {type Binding, translationOf} from './bind.js'
import type {Translation} from './compose.js'
import {translationsOfRun} from './copy/read-run.js'
import {type Catalog, type Entry, isMark, withCurrentText} from './file/catalog.js'
import type {Match} from './judge.js'
import {matchEntries} from './match.js'
import {setTranslations} from './set-translations.js'
import {type Unit, unitsOf} from './units/units.js'
import {retire} from './update.js'

/**
 * The catalog with some conflicts decided. `texts` has the new text of each block, or `undefined` to take the source.
 * Text whose source is gone becomes obsolete, and if it is kept, it also joins the paragraph above it.
 */
export function resolveEntries(
  page: BlockPage,
  catalog: Catalog,
  troubled: Binding['troubled'] | undefined,
  texts: ReadonlyMap<Edit, string | undefined>,
  refuse: (edit: Edit, reason: string) => Error
): Catalog {
  const {matches} = matchEntries(page, catalog)
  const matchOf = new Map(Array.from(matches.values(), (match) => [match.entry, match]))
  const replaced = new Map<Entry, Entry>()
  const translations = new Map<Unit, Translation>()

  for (const [edit, text] of texts) {
    for (const entry of troubled?.get(edit.id) ?? []) {
      const match = matchOf.get(entry)
      const {context, source} = match?.unit ?? entry
      const kept = withCurrentText(entry, text === undefined ? '' : (match?.text ?? ''))
      replaced.set(entry, match ? {...kept, context, source, obsolete: false} : retire(entry))
      if (match || text === undefined) continue
      const above = catalog.entries
        .slice(0, catalog.entries.indexOf(entry))
        .findLast((other) => matchOf.has(other))
      const host = matchOf.get(above as Entry) as Match | undefined
      if (!host || host.isStale || edit.trouble?.hasNoPlace || !/^(?:p|h\d)$/.test(host.unit.kind))
        throw refuse(edit, `has no paragraph above it for ${quote(text)} to join: take the base`)
      const own = translations.get(host.unit) ?? translationOf(host)
      const start = isMark(own.text) ? '' : `${own.text || host.unit.source}\n\n`
      translations.set(host.unit, {...own, text: start + text})
    }
    if (edit.trouble?.kind !== 'stale' || text === undefined || text === edit.local) continue
    const block = edit.blocks[0] as PageBlock
    const given = translationsOfText(page, block, text)
    for (const unit of unitsOf(page).byBlock.get(block) ?? [])
      translations.set(unit, given.get(unit) ?? {text: '', layout: []})
  }
  const entries = catalog.entries.map((entry) => replaced.get(entry) ?? entry)
  return setTranslations(page, {...catalog, entries}, translations)
}

function translationsOfText(page: BlockPage, block: PageBlock, text: string): Map<Unit, Translation> {
  const [whole, title] = unitsOf(page).byBlock.get(block) as [Unit, ...Unit[]]
  if (!title || block.kind === 'p') return new Map([[whole, {text, layout: []}]])
  if (!isHeading(block)) return translationsOfRun(page, page, block, [looseBlock('', block.kind, text)])
  const marks = /^#{1,6}(?= )/.exec(text)?.[0]
  return marks && !text.includes('\n')
    ? translationsOfRun(page, page, block, [looseBlock('', `h${marks.length}`, text)])
    : new Map([[title, {text, layout: []}]])
}
