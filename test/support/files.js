import {mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import {onTestFinished} from 'vitest'

/** A temporary folder that holds `files`, removed when the test ends. */
export function withFiles(files = {}) {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'quilt-')))
  onTestFinished(() => rmSync(root, {recursive: true, force: true}))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), {recursive: true})
    writeFileSync(path.join(root, name), content)
  }
  return root
}

/** The same, where `remark-quilt` and everything that it depends on can be imported. */
export function userFolder(files = {}) {
  const own = Object.entries({'package.json': '{"type": "module"}', ...files})
  const outer = withFiles(Object.fromEntries(own.map(([name, content]) => [`user/${name}`, content])))
  const cwd = path.join(outer, 'user')
  symlinkSync(path.resolve('node_modules'), path.join(outer, 'node_modules'), 'junction')
  mkdirSync(path.join(cwd, 'node_modules'))
  symlinkSync(process.cwd(), path.join(cwd, 'node_modules/remark-quilt'), 'junction')
  return cwd
}
