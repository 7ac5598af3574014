// usage: node test/bench/overlay.js [PAGES [TRANSLATED_PAGES]]
import {mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import rehypeStringify from 'rehype-stringify'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import remarkQuilt from 'remark-quilt'
import remarkOverlay, {applyOverlay, diffMarkdown} from 'remark-quilt/overlay'
import remarkRehype from 'remark-rehype'
import {unified} from 'unified'
import {measure, ratio} from './measure.js'
import {ordinaryPages, paragraph, translate} from './pages.js'

const remark = () => unified().use(remarkParse).use(remarkGfm).use(remarkFrontmatter)
const stock = remark().freeze()

function longPage(blocks) {
  const block = (index) => {
    if (index % 10 === 0) return `## Chapter ${index}`
    if (index % 100 === 55) return `- ${paragraph(index).split('\n')[0]}\n- Item ${index}`
    return index % 10 === 7 ? `\`\`\`js\nconst boat = ${index}\n\`\`\`` : paragraph(index)
  }
  return `${Array.from({length: blocks}, (_, index) => block(index)).join('\n\n')}\n`
}

const base = longPage(5000)
// Other spacing, so that the diff has to parse its result to check it.
const copy = translate(base).replace('\n\n', '\n\n\n(Note)\n\n')
const shuffled = base
  .split('\n\n')
  .map((_, index, all) => all[(index * 1999) % all.length])
  .join('\n\n')
const same = Array(5000).fill('The same paragraph.').join('\n\n')
for (const [name, left, right] of [
  ['translated', base, copy],
  ['shuffled', base, shuffled],
  ['all identical, translated', same, translate(same)]
]) {
  const parseBoth = () => [stock.parse(left), stock.parse(right)]
  await measure(`Diff 5,000 blocks, ${name}, against parsing both`, 3, () =>
    ratio(() => diffMarkdown(left, right), parseBoth, 3)
  )
}
const overlay = diffMarkdown(base, copy)
const revised = base.replace(/Note (\d*00)1:/g, 'Remark $1:')
await measure('Apply to 5,000 blocks, 49 of them changed, against one parse', undefined, () =>
  ratio(
    () => applyOverlay(revised, overlay),
    () => stock.parse(revised),
    3
  )
)

const [folder, translations] = process.argv.slice(2)
const root = path.resolve(folder ?? '.')
const directory = mkdtempSync(path.join(tmpdir(), 'quilt-bench-'))
const pages = ordinaryPages()
try {
  for (const page of pages) {
    const name = path.relative(root, page.path)
    const edited = translations ? readFileSync(path.join(translations, name), 'utf8') : translate(page.value)
    const target = path.join(directory, name.replace(/\.md$/, '.overlay.json'))
    mkdirSync(path.dirname(target), {recursive: true})
    writeFileSync(target, JSON.stringify(diffMarkdown(page.value, edited), undefined, 2))
  }
  // A new processor each time, so that every overlay is read and checked again.
  const build = (plugins) => () => {
    const processor = remark().use(plugins).use(remarkRehype).use(rehypeStringify)
    for (const page of pages) processor.processSync(page)
  }
  const overlaid = build([[remarkQuilt, {root, overlay: {directory}}]])
  await measure('Pages with a full overlay, to HTML, against the suite without it', 2.2, () =>
    ratio(overlaid, build([remarkQuilt]))
  )
  await measure('The same with only the overlay plugin, against plain remark', undefined, () =>
    ratio(build([[remarkOverlay, {root, directory}]]), build([]))
  )
} finally {
  rmSync(directory, {recursive: true})
}
