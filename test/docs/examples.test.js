// Runs the manual. On each page, in order and in one folder, a fence marked `file=NAME` is saved, one marked `run`
// (JavaScript or shell) is run, and the next one marked `output` must be what it printed. TypeScript is compiled.
import {spawnSync} from 'node:child_process'
import {mkdirSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {pathToFileURL} from 'node:url'
import {selectAll} from 'unist-util-select'
import {expect, test} from 'vitest'
import {bin} from '../support/cli.js'
import {userFolder} from '../support/files.js'
import {typeCheck} from '../support/types.js'
import {trees} from './pages.js'

const pages = [...trees]
  .map(([name, tree]) => ({name, fences: selectAll('code', tree)}))
  .filter(({fences}) => fences.some(({meta}) => meta === 'run'))

function compile(value, cwd) {
  const compilerOptions = {target: 'es2023', module: 'nodenext', strict: true, noEmit: true, types: []}
  writeFileSync(path.join(cwd, 'example.ts'), value)
  writeFileSync(path.join(cwd, 'tsconfig.json'), JSON.stringify({files: ['example.ts'], compilerOptions}))
  const {status, output} = typeCheck(pathToFileURL(cwd))
  return {status, stdout: output, stderr: ''}
}

function execute({lang, value}, cwd) {
  if (lang === 'ts') return compile(value, cwd)
  const options = {cwd, encoding: 'utf8', env: {...process.env, NO_COLOR: '1'}}
  if (lang === 'js') return spawnSync(process.execPath, ['--input-type=module'], {...options, input: value})
  const commands = `npx() { "$@"; }; remark-quilt() { "${process.execPath}" "${bin}" "$@"; }; exec 2>&1`
  return spawnSync('bash', ['-c', `${commands}\n${value}`], options)
}

test.each(pages)('the examples in $name print what it shows', ({fences}) => {
  const cwd = userFolder()
  let printed
  for (const [index, fence] of fences.entries()) {
    const name = /^file=(\S+)/.exec(fence.meta ?? '')?.[1]
    if (name) {
      mkdirSync(path.dirname(path.join(cwd, name)), {recursive: true})
      writeFileSync(path.join(cwd, name), `${fence.value}\n`)
    } else if (fence.meta === 'run') {
      const {status, stdout, stderr} = execute(fence, cwd)
      printed = stdout + stderr
      if (fence.lang === 'js' || fences[index + 1]?.meta !== 'output') expect(status, printed).toBe(0)
    } else if (fence.meta === 'output') {
      expect(printed.replace(/ +$/gm, '').trim()).toBe(fence.value.trim())
    }
  }
})
