// node test/bench/machine.js FILE.json.gz: the words that `overlay translate --stale` sends after a source change,
// against the words of the changed pages. The file is a list of `{base, copy, next}`: a source page, its translation,
// and the next version of the source. Each is measured alone, so no text is shared between them.
import {readFileSync} from 'node:fs'
import {gunzipSync} from 'node:zlib'
import {catalogOfCopy, createCatalog, parsePage, updateCatalog} from '../../dist/lib/overlay/index.js'
import {countWords, shareUnits} from '../../dist/lib/translate/machine/batches.js'
import {fillCatalog} from '../../dist/lib/translate/machine/fill.js'
import {jobsOf} from '../../dist/lib/translate/machine/jobs.js'
import {row} from './measure.js'

const [file] = process.argv.slice(2).filter((name) => name.endsWith('.json.gz'))
const synced = (page, catalog) => updateCatalog(page, catalog, {carry: true}).catalog

if (file) {
  const merges = JSON.parse(gunzipSync(readFileSync(file)))
  const sum = {page: 0, prose: 0, sent: 0, oldSource: 0, oldTranslation: 0, context: 0}
  for (const {base, copy, next} of merges) {
    const [before, after] = [parsePage(base, {}), parsePage(next, {})]
    const adopted = synced(
      before,
      catalogOfCopy(before, parsePage(copy, before.syntax), createCatalog('xx')).catalog
    )
    // What the copy had left untranslated was sent by an earlier run.
    const earlier = new Map(jobsOf('', before, adopted, false).jobs.map((job) => [job, job.unit.source]))
    const catalog = synced(after, fillCatalog(adopted, earlier, false).catalog)
    const units = shareUnits(jobsOf('', after, catalog, true).jobs).map(({unit}) => unit)
    sum.page += countWords([next.replace(/[<>]/g, ' ')])
    sum.prose += countWords(
      jobsOf('', after, synced(after, createCatalog('xx')), false).jobs.map(({request}) => request.text)
    )
    sum.sent += countWords(units.map(({text}) => text))
    sum.oldSource += countWords(units.map(({previous}) => previous?.text ?? ''))
    sum.oldTranslation += countWords(units.map(({previous}) => previous?.translation ?? ''))
    sum.context += countWords([...new Set(units.map(({context}) => context))])
  }
  console.log(`${merges.length} changed pages, in words: ${JSON.stringify(sum)}`)
  row('Words sent to be translated / words of the changed pages', sum.sent / sum.page, 0.05)
  row('Words sent to be translated / words of their prose alone', sum.sent / sum.prose)
  row(
    'Words sent with context and old pairs / words of the changed pages',
    (sum.sent + sum.oldSource + sum.oldTranslation + sum.context) / sum.page
  )
} else console.log('Skipped: it needs a `.json.gz` file of merges as its argument')
