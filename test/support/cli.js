import {spawnSync} from 'node:child_process'
import {fileURLToPath} from 'node:url'

export const bin = fileURLToPath(new URL('../../dist/bin/remark-quilt.js', import.meta.url))

/** Runs the built command line. */
export function cli(args, {cwd, input = '', env} = {}) {
  const {status, stdout, stderr} = spawnSync(process.execPath, [bin, ...args], {
    cwd,
    input,
    env: {...process.env, ...env},
    encoding: 'utf8'
  })
  return {status, stdout, stderr}
}
