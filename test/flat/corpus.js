// Checks `build --to markdown` on real documents that have none of our imports. usage: node test/flat/corpus.js FOLDER
// It takes the `.md` files in the folder, and the texts in its `.json.gz` and `.jsonl.gz` files.
// Each must come out byte for byte in each encoding, and must keep its bytes when it is imported and beside an import.
import {spawnSync} from 'node:child_process'
import {existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import {gunzipSync} from 'node:zlib'
import {globSync} from 'tinyglobby'
import {bin} from '../support/cli.js'

const corpus = process.argv[2]
const filesOf = (pattern) => globSync(pattern, {cwd: corpus, absolute: true}).sort()
const textsIn = (value) => (typeof value === 'object' ? Object.values(value ?? {}).flatMap(textsIn) : [value])
const packed = filesOf('**/*.{json,jsonl}.gz').flatMap((file) => {
  const text = String(gunzipSync(readFileSync(file)))
  return (file.endsWith('.jsonl.gz') ? text.trim().split('\n') : [text]).flatMap((json) =>
    textsIn(JSON.parse(json))
  )
})
const pages = filesOf('**/*.md').map((file) => readFileSync(file, 'utf8'))
const texts = [...new Set([...pages, ...packed.filter((text) => String(text).includes('\n'))])]

const encodings = [
  (text) => Buffer.from(`\uFEFF${text.replace(/\r?\n/g, '\r\n')}`),
  (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text) => Buffer.from(`\uFEFF${text.replace(/\r?\n/g, '\r')}`, 'utf16le').swap16()
]
const same = (content) => ({content, isRight: (output) => output.equals(Buffer.from(content))})
const withoutMatter = (text) => text.replace(/^\uFEFF?(?:---\n[\s\S]*?\n---\n)?/, '')
const linesOf = (text) =>
  String(text)
    .split('\n')
    .filter((line) => line.trim())
    .sort()
    .join('\n')
const cases = [
  ...texts.map(same),
  ...pages.map((text, index) => same(encodings[index % encodings.length](text))),
  ...pages.map((text) => ({
    content: `${text}\n\n::include[_end.md]\n`,
    isRight: (output) => String(output) === `${text}\n\nEnd\n`
  })),
  // Definitions move to the end of the page, so only the lines are compared.
  ...pages.map((text, index) => ({
    content: `::include[_${index}.md]\n`,
    isRight: (output) => linesOf(output) === linesOf(withoutMatter(text))
  }))
]

const cwd = mkdtempSync(path.join(tmpdir(), 'quilt-corpus-'))
mkdirSync(path.join(cwd, 'in'))
writeFileSync(path.join(cwd, 'in/_end.md'), 'End\n')
for (const [index, text] of pages.entries()) writeFileSync(path.join(cwd, `in/_${index}.md`), text)
for (const [index, {content}] of cases.entries()) writeFileSync(path.join(cwd, `in/${index}.md`), content)
const {stderr} = spawnSync(process.execPath, [bin, 'build', 'in', '--to', 'markdown', '--out', 'out'], {
  cwd,
  encoding: 'utf8',
  maxBuffer: 2 ** 28
})
const wrong = [...cases.keys()].filter((index) => {
  const output = path.join(cwd, `out/${index}.md`)
  return !existsSync(output) || !cases[index].isRight(readFileSync(output))
})

console.log(`flat: ${texts.length} documents, ${cases.length} pages built, ${wrong.length} wrong`)
if (wrong.length > 0 || pages.length === 0 || stderr.includes('flat-inexact')) {
  console.log(`${stderr}\nIn ${cwd}, see the pages ${wrong.join(' ')}`)
  process.exitCode = 1
} else rmSync(cwd, {recursive: true})
