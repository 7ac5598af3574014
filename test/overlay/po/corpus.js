// usage: node test/overlay/po/corpus.js FOLDER. Every PO file in it must parse, and say the same once rewritten.
import assert from 'node:assert/strict'
import {readdirSync, readFileSync} from 'node:fs'
import path from 'node:path'
import {readCatalog, writeCatalog} from '../../../dist/lib/overlay/index.js'
import {decodeFile} from '../../../dist/lib/text/decode-file.js'

const folder = process.argv[2]
const names = readdirSync(folder).filter((name) => name.endsWith('.po'))
assert.ok(names.length > 0)
for (const name of names) {
  const catalog = readCatalog(decodeFile(readFileSync(path.join(folder, name)), name), name)
  const again = readCatalog(writeCatalog({...catalog, file: undefined}), name)
  assert.deepEqual(again.entries, catalog.entries)
  console.log(`${name}: ${catalog.entries.length} entries`)
}
