import {spawn} from 'node:child_process'
import {once} from 'node:events'
import {readdirSync, watch} from 'node:fs'
import path from 'node:path'
import remarkImports from 'remark-quilt/imports'
import {diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, onTestFinished, test} from 'vitest'
import {bin, cli} from '../support/cli.js'
import {withFiles} from '../support/files.js'
import {inProcess} from '../support/in-process.js'
import {run} from '../support/pipeline.js'

const clear = '\x1b[2J\x9b2J'
const isPrintable = (text) => !/[^\P{Cc}\n\t]/u.test(text)

describe.skipIf(process.platform === 'win32')('control characters', () => {
  const page = `# A\n\nSome more words stand here, ${clear} and here.\n`
  const files = {
    [`docs/a${clear}.md`]: page,
    [`copy/a${clear}.md`]: page.replace('# A', '# B'),
    [`fr/a${clear}.overlay.json`]: JSON.stringify(
      diffMarkdown(page.replace('Some', 'Any'), `# B\n\nDu texte qui est ici ${clear}.\n`)
    ),
    [`bad/a${clear}.md`]: `The file is missing.\n\n::include{file="${clear}.md"}\n`,
    'a.md': `---\ntitle: Some words of a title, "${clear}"\n---\n`,
    'a.json': JSON.stringify({a: clear})
  }

  test.each([
    'build bad',
    `build docs --out out${clear}`,
    'build docs --to markdown --out docs',
    'extract a.md',
    'json a.json',
    'overlay diff docs copy --out de',
    'overlay status docs fr --untouched',
    'overlay status docs fr --json',
    'overlay rebase docs fr --out next',
    'overlay resolve docs fr --all --keep-local',
    'overlay apply docs fr --out out',
    'overlay adopt docs copy --out po --lang de',
    'overlay sync docs po --lang de'
  ])('do not reach the terminal through %j', async (line) => {
    const {stdout, stderr} = await inProcess(line.split(' '), {cwd: withFiles(files)})
    expect(stdout + stderr).toContain('2J')
    expect(stdout + stderr).toSatisfy(isPrintable)
  })

  test.each(['build a.md', 'overlay apply a.md a.overlay.md'])(
    'stay in what %j prints, unless that goes to a terminal',
    async (line) => {
      const cwd = withFiles({'a.md': page, 'a.overlay.md': ''})
      const {isTTY} = process.stdout
      onTestFinished(() => {
        process.stdout.isTTY = isTTY
      })
      for (const toTerminal of [false, true]) {
        process.stdout.isTTY = toTerminal
        const {stdout} = await inProcess(line.split(' '), {cwd})
        expect([stdout.includes('2J'), isPrintable(stdout)]).toEqual([true, toTerminal])
      }
    }
  )

  test('are in no message of a plugin', () => {
    const {reason} = run([[remarkImports, {load: () => JSON.parse(clear)}]], '::include{file="a.md"}').thrown
    expect(reason).toContain('2J')
    expect(reason).toSatisfy(isPrintable)
  })
})

test('a path that the system refuses is named on one line', () => {
  const {status, stderr} = cli(['build', 'a.md', '--root', `a.md/${clear}`], {cwd: withFiles({'a.md': 'A'})})
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: Cannot use `a.md\/.*\n$/)])
  expect(stderr).toSatisfy(isPrintable)
})

test.skipIf(process.platform === 'win32').each([
  ['overlay diff docs copy', 'SIGINT', 130],
  ['overlay apply docs fr', 'SIGINT', 130],
  ['build docs', 'SIGTERM', 143]
])('%s is stopped by %s, and leaves no draft', async (line, signal, status) => {
  const text = (word) => Array.from({length: 50}, (_, index) => `${word} ${index}.\n\n`).join('')
  const overlay = JSON.stringify(diffMarkdown(text('Step'), text('Étape')))
  const pages = Array.from({length: 200}, (_, name) => [
    [`docs/${name}.md`, text('Step')],
    [`copy/${name}.md`, text('Étape')],
    [`fr/${name}.overlay.json`, overlay]
  ])
  const cwd = withFiles({...Object.fromEntries(pages.flat()), 'out/keep': ''})
  const watcher = watch(path.join(cwd, 'out'))
  const child = spawn(process.execPath, [bin, ...line.split(' '), '--out', 'out'], {
    cwd,
    stdio: 'ignore'
  })
  await once(watcher, 'change')
  watcher.close()
  child.kill(signal)
  expect(await once(child, 'exit')).toEqual([status, null])
  const written = readdirSync(path.join(cwd, 'out'))
  expect(written.length).toBeLessThan(200)
  expect(written.filter((name) => name.endsWith('.tmp'))).toEqual([])
})
