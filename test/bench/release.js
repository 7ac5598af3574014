import {execFileSync, execSync} from 'node:child_process'
import {existsSync, mkdirSync} from 'node:fs'
import path from 'node:path'
import {fileURLToPath} from 'node:url'

const firstRelease = '2117c90'
const root = fileURLToPath(new URL('../..', import.meta.url))

/** The command line of the first release. It is built from git on first use, unless `BENCH_RELEASE` names a built copy. */
export function releasedCommand() {
  const folder = process.env.BENCH_RELEASE ?? path.join(root, 'node_modules/.cache/release')
  const command = path.resolve(folder, 'dist/bin/remark-quilt.js')
  if (existsSync(command)) return command
  if (process.env.BENCH_RELEASE) throw new Error(`There is no built release in ${folder}`)
  mkdirSync(folder, {recursive: true})
  const input = execFileSync('git', ['archive', firstRelease], {cwd: root, maxBuffer: 2 ** 28})
  execFileSync('tar', ['-x'], {cwd: folder, input})
  execSync('npm ci --ignore-scripts --no-audit --silent && npm run --silent build', {
    cwd: folder,
    stdio: 'inherit'
  })
  return command
}
