import {spawn} from 'node:child_process'
import {once} from 'node:events'
import {existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {expect, onTestFinished, test, vi} from 'vitest'
import {bin} from '../support/cli.js'
import {withFiles} from '../support/files.js'

const patience = {timeout: 30_000, interval: 20}

test('--watch rebuilds the pages that a change reaches, and no others', {timeout: 180_000}, async () => {
  const cwd = withFiles({
    'd/a.md': '::include[../shared/p.md]\n',
    'd/b.md': '[n](new.md) ![](i.png)\n\n::include[../later/o.md]{optional}\n',
    'd/still.md': 'Still\n%%\n',
    'd/i.png': '1',
    'shared/p.md': 'One\n',
    'c.mjs': 'export default {}'
  })
  const at = (name) => path.join(cwd, name)
  const write = (name, text) => {
    mkdirSync(path.dirname(at(name)), {recursive: true})
    writeFileSync(at(name), text)
  }
  const child = spawn(process.execPath, [bin, 'build', 'd', '-o', 'out', '-c', 'c.mjs', '--watch'], {cwd})
  onTestFinished(() => child.kill())
  let log = ''
  child.stderr.on('data', (chunk) => {
    log += chunk
  })
  const prints = (text) => vi.waitFor(() => expect(log).toContain(text), patience)
  const shows = (name, text) =>
    vi.waitFor(() => expect(readFileSync(at(`out/${name}`), 'utf8')).toContain(text), patience)
  const versionOf = (name) => statSync(at(`out/${name}`), {bigint: true}).ctimeNs

  await prints('Watching for changes')
  const still = versionOf('still.html')

  // Many editors save by renaming.
  write('shared/.p.tmp', 'Two\n')
  renameSync(at('shared/.p.tmp'), at('shared/p.md'))
  await shows('a.html', 'Two')

  rmSync(at('shared'), {recursive: true})
  await prints('file-missing')
  write('shared/p.md', 'Three\n')
  await shows('a.html', 'Three')

  write('later/o.md', 'Optional\n')
  await shows('b.html', 'Optional')

  write('d/i.png', '2')
  await shows('i.png', '2')

  write('d/sub/deep.md', 'Deep\n')
  write('d/new.md', 'New\n')
  await shows('sub/deep.html', 'Deep')
  await shows('b.html', 'new.html')

  rmSync(at('d/new.md'))
  await shows('b.html', 'new.md')
  expect(existsSync(at('out/new.html'))).toBe(false)
  expect(versionOf('still.html')).toBe(still)

  write('c.mjs', 'export default {part: {}}')
  await prints('did you mean `parts`')
  write('c.mjs', 'export default {parts: {separator: "%%"}}')
  await shows('still.html', 'data-part')

  child.kill('SIGINT')
  expect(await once(child, 'exit')).toEqual([130, null])
})
