// usage: node test/bench/translate.js. It runs `overlay status` and `overlay adopt` on generated sites.
import {execFileSync, spawnSync} from 'node:child_process'
import {mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {createCatalog, parsePage, updateCatalog, writeCatalog} from '../../dist/lib/overlay/index.js'
import {row} from './measure.js'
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
function measure(cwd, line, env = {}) {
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

const [small, large] = [site(100), site(1000)]
const [few, many] = [small, large].map((root) => measure(root, 'status docs po/[locale]'))
row('status in 5 languages: 1,000 pages against 100', many.cpu / few.cpu, 12)
row('status on 1,000 pages: 5 languages against 1', many.cpu / measure(large, 'status docs po/es').cpu)
row('status on 1,000 pages in 5 languages: CPU time against time on the clock', many.cpu / many.clock)
row('status on 1,000 pages in 5 languages: peak memory in MB', many.memory, 500)

const git = (...args) =>
  execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.org', ...args], {cwd: small})
git('init', '-q')
for (let revision = 0; revision < 5; revision++) {
  for (const [page, template] of templates.entries()) {
    const source = template.replace(`## Chapter ${revision}`, `$&\n\nNote on revision ${revision}.`)
    write(small, `docs/${page}.md`, source)
    if (revision < 4) write(small, `copy/${page}.md`, translate(source))
  }
  git('add', 'docs', 'copy')
  git('commit', '-qm', 'Change')
}
const trace = path.join(scratch, 'trace.txt')
measure(small, 'adopt docs copy --out adopted --lang es', {GIT_TRACE: trace})
row(
  'adopt on 100 pages with 5 revisions: git processes',
  readFileSync(trace, 'utf8').match(/built-in: git/g).length,
  5
)
