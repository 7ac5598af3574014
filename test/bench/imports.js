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
import {ratio, row} from './measure.js'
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

/** Parses and runs every page on a new processor, so each round starts with a cold cache. */
async function build(plugins, pages) {
  const processor = unified().use([remarkParse, remarkGfm, remarkFrontmatter, ...plugins])
  let tree
  for (const page of pages) {
    const file = new VFile(page)
    tree = await processor.run(processor.parse(file), file)
  }
  return tree
}

const ours = (pages) => () => build([remarkQuilt], pages)
const remarkInclude = await rival()
const theirs = (pages) => () => build([remarkDirective, remarkInclude], pages)

assert.equal(textOf(await ours(site(2))()), textOf(await theirs(site(2))()))
row(
  '500 pages with 5 included sections each / fumadocs-mdx',
  await ratio(ours(site(500)), theirs(site(500)), 1),
  0.2
)
row('2,000 includes on a page / 200', await ratio(ours(site(1, 2000)), ours(site(1, 200)), 3), 13)
row('2,000 pages with includes / 200', await ratio(ours(site(2000)), ours(site(200)), 3), 13)
