// A site of 500 pages that each include 5 sections from 20 shared files of 10 kB, against fumadocs-mdx.
import assert from 'node:assert/strict'
import {execSync} from 'node:child_process'
import {existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import {fileURLToPath, pathToFileURL} from 'node:url'
import {toString as textOf} from 'mdast-util-to-string'
import remarkDirective from 'remark-directive'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import remarkQuilt from 'remark-quilt'
import {unified} from 'unified'
import {VFile} from 'vfile'
import {cpuTime, measure, ratio} from './measure.js'
import {paragraph} from './pages.js'

/** It brings some 200 packages, so it is installed on first use and not with the development tools. */
async function rival() {
  const folder = fileURLToPath(new URL('../../node_modules/.cache/rival', import.meta.url))
  const entry = path.join(folder, 'entry.mjs')
  if (!existsSync(entry)) {
    mkdirSync(folder, {recursive: true})
    writeFileSync(path.join(folder, 'package.json'), '{}')
    execSync('npm install --ignore-scripts --no-audit --silent fumadocs-mdx@15.6.0 fumadocs-core', {
      cwd: folder
    })
    writeFileSync(entry, "export {remarkInclude} from 'fumadocs-mdx/config'")
  }
  return (await import(pathToFileURL(entry))).remarkInclude
}

const cwd = mkdtempSync(path.join(tmpdir(), 'quilt-bench-'))
process.on('exit', () => rmSync(cwd, {recursive: true}))
mkdirSync(path.join(cwd, 'shared'))

const sections = 12
for (let file = 0; file < 20; file++) {
  const text = Array.from({length: sections}, (_, section) => {
    const seed = file * 100 + section * 3
    return `## Topic ${section}\n\n${[0, 1, 2].map((index) => paragraph(seed + index)).join('\n\n')}\n`
  })
  writeFileSync(path.join(cwd, `shared/${file}.md`), text.join('\n'))
}

const site = (count, includes = 5) =>
  Array.from({length: count}, (_, page) => {
    const lines = Array.from({length: includes}, (_, index) => {
      return `::include[./shared/${(page + index * 3) % 20}.md#topic-${(page + index) % sections}]`
    })
    return {
      cwd,
      path: path.join(cwd, `${page}.md`),
      value: `# Page ${page}\n\n${paragraph(page)}\n\n${lines.join('\n\n')}\n`
    }
  })

const processorOf = (plugins) => unified().use([remarkParse, remarkGfm, remarkFrontmatter, ...plugins])

async function build(processor, pages) {
  let tree
  for (const page of pages) {
    const file = new VFile(page)
    tree = await processor.run(processor.parse(file), file)
  }
  return tree
}

// The comparison starts with a cold cache. The rival is slow enough that one build of the site settles it.
const remarkInclude = await rival()
const ours = (pages) => build(processorOf([remarkQuilt]), pages)
const theirs = (pages) => build(processorOf([remarkDirective, remarkInclude]), pages)
assert.equal(textOf(await ours(site(5))), textOf(await theirs(site(5))))
const pages = site(500)
await measure(
  '500 pages with 5 included sections each / fumadocs-mdx',
  0.2,
  async () => (await cpuTime(() => ours(pages))) / (await cpuTime(() => theirs(pages)))
)

// Growth is measured with a warm cache, as parsing the shared files costs both sizes the same and would hide it.
const processor = processorOf([remarkQuilt])
const warm = (pages) => () => build(processor, pages)
await build(processor, site(20))
await measure('2,000 includes on a page / 200', 13, () => ratio(warm(site(1, 2000)), warm(site(1, 200)), 9))
await measure('1,000 pages with includes / 100', 13, () => ratio(warm(site(1000)), warm(site(100)), 3))

// Each run selects anew, because only the parse of the partial is cached.
const selecting = (count, times) => {
  const text = Array.from({length: count}, (_, index) => `## Topic ${index}\n\nText.\n`).join('\n')
  writeFileSync(path.join(cwd, `shared/long-${count}.md`), text)
  const value = `::include{file=shared/long-${count}.md select="heading ~ heading"}\n`
  return warm(Array.from({length: times}, () => ({cwd, path: path.join(cwd, 'select.md'), value})))
}
// One small page is over before any garbage is collected, so each side does the same amount of work in all.
await measure(
  '`select="a ~ b"` in 5,000 sections / 500',
  13,
  async () => 10 * (await ratio(selecting(5000, 3), selecting(500, 30), 7))
)
