// usage: node test/bench/translate.js. It runs `overlay status` and `overlay adopt` on generated sites.
import {execFileSync, spawnSync} from 'node:child_process'
import {mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {createCatalog, parsePage, updateCatalog, writeCatalog} from '../../dist/lib/overlay/index.js'
import {measure} from './measure.js'
import {ordinaryPages} from './pages.js'

const bin = fileURLToPath(new URL('../../dist/bin/remark-quilt.js', import.meta.url))
const scratch = mkdtempSync(path.join(tmpdir(), 'quilt-bench-'))
process.on('exit', () => rmSync(scratch, {recursive: true, force: true}))
const languages = ['de', 'es', 'fr', 'ja', 'pt']
const templates = ordinaryPages('').map(({value}) => value)
const translate = (text) => text.replace(/Note|Chapter|Page|Boat|Rate/g, (word) => `${word}o`)

function write(root, name, text) {
  mkdirSync(path.dirname(path.join(root, name)), {recursive: true})
  writeFileSync(path.join(root, name), text)
}

/** Translated pages, of which one in ten has changed since the last sync. */
function site(pages) {
  const root = path.join(scratch, String(pages))
  const stored = templates.map((source) => {
    const {catalog} = updateCatalog(parsePage(source, {}), createCatalog(), {name: 'page.md'})
    return writeCatalog({
      ...catalog,
      entries: catalog.entries.map((entry) => ({...entry, text: translate(entry.source)}))
    })
  })
  for (let page = 0; page < pages; page++) {
    const source = templates[page % templates.length]
    write(root, `docs/${page}.md`, page % 10 ? source : source.replace('Note', 'Another note'))
    for (const language of languages) write(root, `po/${language}/${page}.po`, stored[page % stored.length])
  }
  return root
}

/** The CPU time of all threads, the time on the clock, and the peak memory in MB. */
function run(cwd, line, env = {}) {
  const usage =
    'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))'
  const start = performance.now()
  const {stderr} = spawnSync(process.execPath, ['--import', usage, bin, 'overlay', ...line.split(' ')], {
    cwd,
    env: {...process.env, ...env},
    encoding: 'utf8',
    maxBuffer: 2 ** 30
  })
  if (/\berror\b/.test(stderr)) throw new Error(stderr)
  const {userCPUTime, systemCPUTime, maxRSS} = JSON.parse(stderr.trim().split('\n').at(-1))
  return {cpu: (userCPUTime + systemCPUTime) / 1000, clock: performance.now() - start, memory: maxRSS / 1024}
}

const sites = new Map()
const results = new Map()

/** Each run is made once, and only if a row that was asked for needs it. */
function status(pages, folder = 'po/[locale]') {
  if (!sites.has(pages)) sites.set(pages, site(pages))
  const key = `${pages} ${folder}`
  if (!results.has(key)) results.set(key, run(sites.get(pages), `status docs ${folder}`))
  return results.get(key)
}

await measure('status in 5 languages: 1,000 pages against 100', 12, () => status(1000).cpu / status(100).cpu)
await measure('status in 5 languages, 1,000 pages: peak memory in MB', 500, () => status(1000).memory)
await measure(
  'status in 5 languages, 1,000 pages: CPU time against time on the clock',
  undefined,
  () => status(1000).cpu / status(1000).clock
)

await measure('adopt on 100 pages with 5 revisions: git processes', 5, () => {
  const cwd = path.join(scratch, 'history')
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.org', ...args], {cwd})
  mkdirSync(cwd)
  git('init', '-q')
  for (let revision = 0; revision < 5; revision++) {
    for (const [page, template] of templates.entries()) {
      const source = template.replace(`## Chapter ${revision}`, `$&\n\nNote on revision ${revision}.`)
      write(cwd, `docs/${page}.md`, source)
      if (revision < 4) write(cwd, `copy/${page}.md`, translate(source))
    }
    git('add', '-A')
    git('commit', '-qm', 'Change')
  }
  const trace = path.join(scratch, 'trace.txt')
  run(cwd, 'adopt docs copy --out po --lang es', {GIT_TRACE: trace})
  return readFileSync(trace, 'utf8').match(/built-in: git/g).length
})
