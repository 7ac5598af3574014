// What the whole suite adds to a remark pipeline.
import {execFileSync} from 'node:child_process'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import remarkQuilt from 'remark-quilt'
import {unified} from 'unified'
import {VFile} from 'vfile'
import {measure, median, ratio} from './measure.js'
import {ordinaryPages, paragraph} from './pages.js'

// Made twice, because a copy of a frozen processor has each syntax extension twice.
const remark = () => unified().use(remarkParse).use(remarkGfm).use(remarkFrontmatter)
const stock = remark().freeze()
const suite = remark().use(remarkQuilt).freeze()

function run(processor, page) {
  const file = new VFile(page)
  processor.runSync(processor.parse(file), file)
  return file
}
const over = (processor, pages) => () => {
  for (const page of pages) run(processor, page)
}

/** Six markers for every four paragraphs. */
function densePage(sections, seed = 0) {
  const lines = Array.from({length: sections}, (_, index) => {
    const text = (offset) => paragraph(seed + index * 4 + offset)
    return [
      `---\nlayout: two-column\ntitle: Section ${index}\n---`,
      text(0),
      `<!-- block:id=b${index} -->`,
      text(1),
      `<!-- end-block:id=b${index} -->`,
      '|||',
      text(2),
      `±s${index}`,
      text(3),
      `±s${index}`
    ]
  })
  return `# Dense\n\n${lines.flat().join('\n\n')}\n`
}
const densePages = (count) => Array.from({length: count}, (_, seed) => densePage(20, seed * 80))

function heapAfter(count) {
  for (let seed = 0; seed < count; seed++) run(suite, densePage(5, seed))
  globalThis.gc()
  return process.memoryUsage().heapUsed
}

/** In a new process each time, as a module loads only once. */
function importTime(...names) {
  const code = `const start = process.cpuUsage(); ${names.map((name) => `await import('${name}');`).join('')} const {user, system} = process.cpuUsage(start); console.log(user + system)`
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', code], {encoding: 'utf8'}))
}

if (run(suite, densePage(20)).data.quilt.regions.length !== 20) throw new Error('The markers are not read')

const pages = ordinaryPages()
const againstRemark = (texts, rounds) => () => ratio(over(suite, texts), over(stock, texts), rounds)

/** The whole blocks of a page that fit in 1 kB, with its front matter. */
const small = pages.map((page) => ({
  ...page,
  value: page.value.slice(0, page.value.lastIndexOf('\n\n', 1024) + 1)
}))

await measure('Pages without markers / remark with GFM and front matter', 1.1, againstRemark(pages, 21))
await measure('Pages of 1 kB without markers / the same', 1.1, againstRemark(small, 31))
await measure('Pages dense with markers / remark on the same text', 1.25, againstRemark(densePages(15), 9))
await measure('1,000 sections with their markers / 100', 13, () =>
  ratio(over(suite, [densePage(1000)]), over(suite, [densePage(100)]), 5)
)
await measure('100 dense pages / 10', 13, () =>
  ratio(over(suite, densePages(100)), over(suite, densePages(10)), 3)
)
await measure('Heap after 1,000 more pages / after 100', 1.1, () => {
  const heap = heapAfter(100)
  return heapAfter(1000) / heap
})
for (const [entry, limit] of [['remark-quilt/sections', 1.5], ['remark-quilt']]) {
  await measure(`Importing ${entry} / remark-parse and yaml`, limit, () =>
    median(Array.from({length: 11}, () => importTime(entry) / importTime('remark-parse', 'yaml')))
  )
}
