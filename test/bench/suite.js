// What the whole suite adds to a remark pipeline.
import {execFileSync} from 'node:child_process'
import Markdoc from '@markdoc/markdoc'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import remarkQuilt from 'remark-quilt'
import {markdownToMdast} from 'satteri'
import {unified} from 'unified'
import {VFile} from 'vfile'
import {median, ratio, row} from './measure.js'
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

/** Six markers for every four paragraphs, or the paragraphs alone. */
function densePage(sections, marked, seed = 0) {
  const lines = Array.from({length: sections}, (_, index) => {
    const text = (offset) => paragraph(seed + index * 4 + offset)
    const marker = (line) => (marked ? [line] : [])
    return [
      ...marker(`---\nlayout: two-column\ntitle: Section ${index}\n---`),
      text(0),
      ...marker(`<!-- block:id=b${index} -->`),
      text(1),
      ...marker(`<!-- end-block:id=b${index} -->`),
      ...marker('|||'),
      text(2),
      ...marker(`±s${index}`),
      text(3),
      ...marker(`±s${index}`)
    ]
  })
  return `# Dense\n\n${lines.flat().join('\n\n')}\n`
}
const densePages = (count, marked) =>
  Array.from({length: count}, (_, seed) => densePage(20, marked, seed * 80))

function heapAfter(count) {
  for (let seed = 0; seed < count; seed++) run(suite, densePage(5, true, seed))
  globalThis.gc()
  return process.memoryUsage().heapUsed
}

/** In a new process each time, as a module loads only once. */
function importTime(...names) {
  const code = `const start = performance.now(); ${names.map((name) => `await import('${name}');`).join('')} console.log(performance.now() - start)`
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', code], {encoding: 'utf8'}))
}

if (run(suite, densePage(20, true)).data.quilt.regions.length !== 20)
  throw new Error('The markers are not read')

const pages = ordinaryPages()
const eachText = (parse) => () => {
  for (const {value} of pages) parse(value)
}
row(
  `${pages.length} pages without markers / remark with GFM and front matter`,
  await ratio(over(suite, pages), over(stock, pages), 11),
  1.1
)
row(
  'Markdoc on those pages / the same',
  await ratio(
    eachText((text) => Markdoc.transform(Markdoc.parse(text))),
    over(stock, pages),
    3
  )
)
row(
  'Sätteri on those pages / the same',
  await ratio(
    eachText((text) => JSON.stringify(markdownToMdast(text))),
    over(stock, pages),
    3
  )
)
row(
  'Pages dense with markers / the same text without them',
  await ratio(over(suite, densePages(15, true)), over(suite, densePages(15, false)), 15),
  1.25
)
row(
  'Those marked pages / remark with GFM and front matter on the same',
  await ratio(over(suite, densePages(15, true)), over(stock, densePages(15, true)), 9)
)
row(
  '1,000 sections with their markers / 100',
  await ratio(over(suite, [densePage(1000, true)]), over(suite, [densePage(100, true)]), 5),
  13
)
row(
  '100 dense pages / 10',
  await ratio(over(suite, densePages(100, true)), over(suite, densePages(10, true)), 3),
  13
)
const heap = heapAfter(100)
row('Heap after 1,000 more pages / after 100', heapAfter(1000) / heap, 1.1)
const importRatios = Array.from(
  {length: 15},
  () => importTime('remark-quilt/sections') / importTime('remark-parse', 'yaml')
)
row('Importing remark-quilt/sections / remark-parse and yaml', median(importRatios), 1.5)
