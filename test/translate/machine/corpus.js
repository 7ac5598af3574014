// node test/translate/machine/corpus.js PAGES [FOLDER]: translates a folder of Markdown into Spanish with Apertium, and
// checks that every page keeps its structure, code, addresses and anchors. FOLDER keeps the PO files for a later run.
import {execFileSync} from 'node:child_process'
import {existsSync, mkdtempSync, readFileSync, rmSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {globSync} from 'tinyglobby'
import {bin} from '../../support/cli.js'
import {beforeAndAfter} from './structure.js'

const [root, kept] = process.argv.slice(2).map((folder) => path.resolve(folder))
const directory = kept ?? mkdtempSync(path.join(tmpdir(), 'quilt-'))
if (!kept) process.on('exit', () => rmSync(directory, {recursive: true}))
const engine = fileURLToPath(new URL('../../../examples/apertium/engine.js', import.meta.url))
const flags = ['--lang', 'es', '--engine', engine, '--batch-size', '20000', '--concurrency', '2']
const printed = execFileSync(process.execPath, [bin, 'overlay', 'translate', root, directory, ...flags])
console.log(String(printed).trim().split('\n').at(-1))

const names = globSync('**/*.md', {cwd: root})
let [translated, changed] = [0, 0]
for (const name of names) {
  const [page, po] = [path.join(root, name), path.join(directory, name.replace(/md$/, 'po'))]
  if (!existsSync(po)) continue
  const file = {path: page, value: readFileSync(page, 'utf8')}
  const {isTranslated, before, after} = beforeAndAfter(file, readFileSync(po, 'utf8'), {root, directory})
  const index = [...before, undefined].findIndex((line, at) => line !== after[at])
  if (isTranslated) translated++
  if (index < 0) continue
  changed++
  console.log(`${name}:\n  was ${before[index]}\n  now ${after[index]}`)
}
console.log(
  `${names.length} pages, ${translated} translated, ${changed} with another structure, code, address or anchor`
)
if (changed > 0 || translated === 0) process.exitCode = 1
