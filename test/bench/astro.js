// A whole Astro build with the integration, against the same build without it. Each build is a process of its own.
import {execFile, execSync} from 'node:child_process'
import {randomUUID} from 'node:crypto'
import {appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {promisify} from 'node:util'
import {row} from './measure.js'
import {ordinaryPages} from './pages.js'

const repository = fileURLToPath(new URL('../..', import.meta.url))
const home = path.join(repository, 'node_modules/.cache/astro-site')

/** Astro, and a Node that can run it, are installed on first use from the lock file of the example. */
function install() {
  if (existsSync(path.join(home, 'node_modules/.bin/astro'))) return
  for (const name of ['package.json', 'package-lock.json'])
    cpSync(path.join(repository, 'examples/astro', name), path.join(home, name))
  execSync('npm ci --no-audit --silent', {cwd: home})
}

/** Writes a site in a folder of its own, below the one that has Astro. */
function writeSite(folder, config) {
  rmSync(folder, {recursive: true, force: true})
  // Pages from a folder could name images that are not there, so these are always the generated ones.
  const pages = ordinaryPages('')
  const files = {
    'package.json': readFileSync(path.join(home, 'package.json')),
    'astro.config.mjs': config,
    'time.mjs': `import fs from 'node:fs'\nprocess.on('exit', () => fs.writeFileSync('time.json', JSON.stringify(process.cpuUsage())))`,
    'src/content.config.js': `import {glob} from 'astro/loaders'\nexport const collections = {docs: {type: 'content_layer', loader: glob({base: 'src/docs', pattern: '*.md'})}}`,
    'src/pages/[id].astro': `---
import {getCollection, render} from 'astro:content'
export const getStaticPaths = async () => (await getCollection('docs')).map((entry) => ({params: {id: entry.id}, props: {entry}}))
const {Content} = await render(Astro.props.entry)
---
<html><head><title>{Astro.props.entry.data.title}</title></head><body><Content /></body></html>`
  }
  for (let number = 0; number < 200; number++)
    files[`src/docs/${number}.md`] = pages[number % pages.length].value
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), {recursive: true})
    writeFileSync(path.join(folder, name), text)
  }
}

/** The CPU time of a build with an empty cache. */
async function build(folder) {
  const inSite = (name) => path.join(folder, name)
  // Astro has Node keep compiled code, also that which holds the pages. A changed page keeps either side from reusing that.
  appendFileSync(inSite('src/docs/0.md'), `\n${randomUUID()}\n`)
  for (const name of ['dist', 'node_modules/.astro']) rmSync(inSite(name), {recursive: true, force: true})
  const astro = path.join(home, 'node_modules/astro')
  const {bin} = JSON.parse(readFileSync(path.join(astro, 'package.json'), 'utf8'))
  const command = ['--import', './time.mjs', path.join(astro, bin.astro), 'build', '--silent']
  await promisify(execFile)(path.join(home, 'node_modules/.bin/node'), command, {
    cwd: folder,
    env: {...process.env, ASTRO_TELEMETRY_DISABLED: '1', NODE_COMPILE_CACHE: inSite('compile-cache')}
  })
  if (!existsSync(inSite('dist/199/index.html'))) throw new Error('Cannot find the last page of the site')
  const {user, system} = JSON.parse(readFileSync(inSite('time.json'), 'utf8'))
  return user + system
}

install()
const builds = 25
const plain = 'export default {}'
const withQuilt = `import quilt from '${import.meta.resolve('remark-quilt/astro')}'\nexport default {integrations: [quilt(${process.env.BENCH_OPTIONS ?? ''})]}`
// `BENCH_CONTROL=1` leaves the integration out on both sides, which shows the error of the method.
const sides = [process.env.BENCH_CONTROL ? plain : withQuilt, plain].map((config, index) => ({
  config,
  folder: path.join(home, `site-${index}`),
  times: []
}))

// A machine's speed drifts by more than the limit from one build to the next. So the two sites are built at the same
// time, over and over, and each goes on until the other is done. The first build of each only warms up.
await Promise.all(
  sides.map(async ({config, folder, times}) => {
    writeSite(folder, config)
    await build(folder)
    while (sides.some((side) => side.times.length < builds)) times.push(await build(folder))
  })
)
const [ours, theirs] = sides.map(({times}) => times.slice(0, builds).reduce((sum, time) => sum + time))
row('Astro build of 200 pages without markers / without the integration', ours / theirs, 1.05)
