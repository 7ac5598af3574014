// A whole Astro build with the integration, against the same build without it. Each build is a process of its own.
import {execFileSync, execSync} from 'node:child_process'
import {randomUUID} from 'node:crypto'
import {appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {median, row} from './measure.js'
import {ordinaryPages} from './pages.js'

const repository = fileURLToPath(new URL('../..', import.meta.url))
const site = path.join(repository, 'node_modules/.cache/astro-site')
const inSite = (name) => path.join(site, name)

/** Astro, and a Node that can run it, are installed on first use from the lock file of the example. */
function install() {
  if (existsSync(inSite('node_modules/.bin/astro'))) return
  for (const name of ['package.json', 'package-lock.json'])
    cpSync(path.join(repository, 'examples/astro', name), inSite(name))
  execSync('npm ci --no-audit --silent', {cwd: site})
}

function writeSite() {
  // Pages from a folder could name images that are not there, so these are always the generated ones.
  const pages = ordinaryPages('')
  const files = {
    'plain.config.mjs': 'export default {}',
    'quilt.config.mjs': `import quilt from '${import.meta.resolve('remark-quilt/astro')}'\nexport default {integrations: [quilt()]}`,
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
    mkdirSync(path.dirname(inSite(name)), {recursive: true})
    writeFileSync(inSite(name), text)
  }
}

/** The CPU time of a build with an empty cache. */
function build(config) {
  // Astro has Node keep compiled code, also that which holds the pages. A changed page keeps either side from reusing that.
  appendFileSync(inSite('src/docs/0.md'), `\n${randomUUID()}\n`)
  for (const name of ['dist', 'node_modules/.astro']) rmSync(inSite(name), {recursive: true, force: true})
  const {bin} = JSON.parse(readFileSync(inSite('node_modules/astro/package.json'), 'utf8'))
  const command = ['--import', './time.mjs', path.join('node_modules/astro', bin.astro), 'build', '--silent']
  execFileSync(inSite('node_modules/.bin/node'), [...command, '--config', `${config}.config.mjs`], {
    cwd: site,
    env: {...process.env, ASTRO_TELEMETRY_DISABLED: '1'}
  })
  if (!existsSync(inSite('dist/199/index.html'))) throw new Error('Cannot find the last page of the site')
  const {user, system} = JSON.parse(readFileSync(inSite('time.json'), 'utf8'))
  return user + system
}

install()
writeSite()
for (const config of ['plain', 'quilt']) build(config)
// One build differs from the next by as much as the limit allows, so it takes many rounds to see the difference.
const ratios = Array.from({length: 25}, (_, round) => {
  const order = round % 2 ? ['quilt', 'plain'] : ['plain', 'quilt']
  const times = Object.fromEntries(order.map((config) => [config, build(config)]))
  return times.quilt / times.plain
})
row('Astro build of 200 pages without markers / without the integration', median(ratios), 1.05)
