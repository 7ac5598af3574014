import {execFile, execFileSync} from 'node:child_process'
import {statSync} from 'node:fs'
import path from 'node:path'
import {promisify} from 'node:util'
import {expect, onTestFinished, test} from 'vitest'
import {cli} from '../support/cli.js'
import {withFiles} from '../support/files.js'

test.skipIf(process.platform === 'win32')('a pipe as the output is written to, not replaced', async () => {
  const cwd = withFiles({'a.md': 'a', 'out/other': ''})
  const pipe = path.join(cwd, 'out/a.html')
  execFileSync('mkfifo', [pipe])
  const reading = promisify(execFile)('cat', [pipe])
  onTestFinished(() => reading.child.kill())
  expect(cli(['build', 'a.md', '--out', 'out'], {cwd}).status).toBe(0)
  expect(statSync(pipe).isFIFO()).toBe(true)
  expect((await reading).stdout).toBe('<p>a</p>\n')
})
