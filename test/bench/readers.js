import {mkdtempSync, rmSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import {createMarkdownParser, extractBlocks, readJsonWithImports, readSegments} from 'remark-quilt/readers'
import {builtInPageParserSchemas} from 'remark-quilt/schemas'
import {unified} from 'unified'
import {measure, ratio} from './measure.js'
import {ordinaryPages, paragraph} from './pages.js'

const repeat = (count, write) => Array.from({length: count}, (_, index) => write(index)).join('\n\n')
const block = (id, body) => `<!-- block:id=${id} -->\n${body}\n\n<!-- end-block:id=${id} -->`
const blocks = (count) =>
  repeat(count, (id) =>
    block(id, `## Block ${id}\n\n${paragraph(id)}\n\n![Boat](${id}.png)\n\n<video src="${id}.mp4">\n</video>`)
  )

const gfm = unified().use(remarkParse).use(remarkGfm).freeze()
const againstGfm = (texts) =>
  ratio(
    () => texts.map((text) => extractBlocks(text)),
    () => texts.map((text) => gfm.parse(text)),
    5
  )

await measure('extractBlocks on 500 blocks, against one parse with remark-gfm', 1, () =>
  againstGfm([blocks(500)])
)
await measure('extractBlocks on pages as one block each, against the same', 1, () =>
  againstGfm(ordinaryPages().map(({value}) => block('page', value)))
)

/** Ten small runs are timed together, so that both sides allocate as much and collect garbage as often. */
async function growth(name, count, write, read) {
  const [small, large] = [write(count), write(count * 10)]
  const tenSmall = async () => {
    for (let round = 0; round < 10; round++) await read(small)
  }
  await measure(
    `${name}: ${count * 10} against ${count}`,
    12,
    async () => 10 * (await ratio(() => read(large), tenSmall))
  )
}

await growth('extractBlocks, blocks', 100, blocks, extractBlocks)
await growth(
  'readSegments, segments',
  1000,
  (count) => repeat(count, (id) => `±s${id}\n${paragraph(id)}\n±s${id}`),
  readSegments
)
await growth(
  'createMarkdownParser, sections',
  200,
  (count) =>
    repeat(
      count,
      (id) => `---\nlayout: two-column\ntitle: T${id}\n---\n${paragraph(id)}\n|||\n${paragraph(id + 1)}`
    ),
  createMarkdownParser(builtInPageParserSchemas).parseMarkdownSections
)

const folder = mkdtempSync(path.join(tmpdir(), 'quilt-bench-'))
try {
  const write = (count) => {
    const macros = Array.from({length: count}, (_, id) => {
      writeFileSync(path.join(folder, `${id}.json`), JSON.stringify({id, text: paragraph(id)}))
      return `\${import:${id}.json}`
    })
    const file = path.join(folder, `main-${count}.json`)
    writeFileSync(file, JSON.stringify(macros))
    return file
  }
  await growth('readJsonWithImports, files', 100, write, readJsonWithImports)
} finally {
  rmSync(folder, {recursive: true})
}
