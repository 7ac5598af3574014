import {spawnSync} from 'node:child_process'
import {createRequire} from 'node:module'
import path from 'node:path'
import {fileURLToPath} from 'node:url'

/** Runs the compiler on the folder at this URL. */
export function typeCheck(folder) {
  const require = createRequire(import.meta.url)
  const manifest = require.resolve('typescript/package.json')
  const tsc = path.resolve(manifest, '..', require(manifest).bin.tsc)
  const {status, stdout, stderr} = spawnSync(process.execPath, [tsc, '-p', fileURLToPath(folder)], {
    encoding: 'utf8'
  })
  return {status, output: stdout + stderr}
}
