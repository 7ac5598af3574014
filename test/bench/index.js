// npm run bench [folder]: every benchmark, each in a process of its own.
import {spawnSync} from 'node:child_process'
import {readdirSync} from 'node:fs'
import {fileURLToPath} from 'node:url'

const shared = ['index.js', 'measure.js', 'pages.js']

for (const name of readdirSync(new URL('.', import.meta.url)).filter((name) => !shared.includes(name))) {
  console.log(`\n${name}`)
  const script = fileURLToPath(new URL(name, import.meta.url))
  const {status} = spawnSync(process.execPath, ['--expose-gc', script, ...process.argv.slice(2)], {
    stdio: 'inherit'
  })
  if (status !== 0) process.exitCode = 1
}
