import {spawnSync} from 'node:child_process'
import {createRequire} from 'node:module'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {expect, test} from 'vitest'

test('right paths and values compile, and wrong ones do not', () => {
  const require = createRequire(import.meta.url)
  const manifest = require.resolve('typescript/package.json')
  const tsc = path.resolve(manifest, '..', require(manifest).bin.tsc)
  const project = fileURLToPath(new URL('types', import.meta.url))
  const {status, stdout, stderr} = spawnSync(process.execPath, [tsc, '-p', project], {encoding: 'utf8'})
  expect({status, output: stdout + stderr}).toEqual({status: 0, output: ''})
})
