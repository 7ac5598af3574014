// npm run bench -- [--only TEXT] [folder]: the benchmarks, each file in a process of its own.
// TEXT is the name of a file here, such as `commands`, or a part of the name of a row.
import {spawnSync} from 'node:child_process'
import {readdirSync, readFileSync} from 'node:fs'
import {fileURLToPath} from 'node:url'
import {parseArgs} from 'node:util'

const shared = ['index.js', 'measure.js', 'pages.js', 'release.js']
const {values, positionals} = parseArgs({options: {only: {type: 'string'}}, allowPositionals: true})
const only = values.only?.toLowerCase() ?? ''

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url))
const all = readdirSync(pathOf('.')).filter((name) => !shared.includes(name))
const isFile = all.includes(`${only}.js`)
const chosen = isFile
  ? [`${only}.js`]
  : all.filter((name) => readFileSync(pathOf(name), 'utf8').toLowerCase().includes(only))

if (chosen.length === 0) {
  console.error(`No benchmark file or row is named \`${values.only}\``)
  process.exitCode = 2
}
for (const name of chosen) {
  console.log(`\n${name}`)
  const {status} = spawnSync(process.execPath, ['--expose-gc', pathOf(name), ...positionals], {
    stdio: 'inherit',
    env: {...process.env, BENCH_ONLY: isFile ? '' : only}
  })
  if (status !== 0) process.exitCode = 1
}
