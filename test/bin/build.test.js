import {spawn} from 'node:child_process'
import {once} from 'node:events'
import {existsSync, readdirSync, readFileSync, symlinkSync} from 'node:fs'
import path from 'node:path'
import {describe, expect, test, vi} from 'vitest'
import {startProgress} from '../../bin/progress.ts'
import {bin, cli} from '../support/cli.js'
import {withFiles} from '../support/files.js'

const read = (...parts) => readFileSync(path.join(...parts), 'utf8')
const list = (folder) =>
  readdirSync(folder, {recursive: true, withFileTypes: true})
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .sort()

test('--help and --version', () => {
  expect(cli(['--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/build.*extract.*Exit codes/s)
  })
  expect(cli(['--version']).stdout).toBe(`${JSON.parse(read('package.json')).version}\n`)
})

test.each([
  [[], /Usage/],
  [['build', '--outt', 'x'], /Did you mean --out/],
  [['build', 'gone.md'], /Cannot find a Markdown page at `gone.md`/],
  [['build', 'a.md', 'b.md'], /expected `--out/],
  [['build', 'a.md', '--to', 'markdown', '--standalone'], /--standalone/],
  [['build', 'a.md', '--config', 'bad.json'], /did you mean `sections`/],
  [['build', 'a.md', 'a.markdown', '--out', 'out'], /Both `a.md` and `a.markdown` would go there/],
  [['extract', 'gone.md#x'], /Cannot find `gone.md`/]
])('%j is wrong usage', (args, reason) => {
  const cwd = withFiles({'a.md': 'a', 'a.markdown': 'a', 'b.md': 'b', 'bad.json': '{"section": {}}'})
  expect(cli(args, {cwd})).toEqual({status: 2, stdout: '', stderr: expect.stringMatching(reason)})
})

describe('one page', () => {
  test('comes from standard input, in UTF-16 too', () => {
    expect(cli(['build'], {input: Buffer.from('\uFEFF±a\r\n~~é~~ <b>x</b>\r\n±a', 'utf16le')})).toEqual({
      status: 0,
      stdout: '<div data-segment="a"><p><del>é</del> <b>x</b></p></div>\n',
      stderr: ''
    })
  })

  test('is printed despite a warning, but not after an error', () => {
    expect(cli(['build', '-'], {input: '±a'})).toEqual({
      status: 0,
      stdout: '<p>±a</p>\n',
      stderr: expect.stringMatching(/1:1.*segment-unclosed/)
    })
    expect(cli(['build'], {input: '<!-- block:id=a -->'})).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/marker-unclosed/)
    })
  })

  test('can be flat Markdown, with imports from beside it although it is outside the current folder', () => {
    const root = withFiles({
      'a.md': '---\nt: 1\n---\n\n::include{file="./b.md#b"}\n\n|||\n',
      'b.md': '# A\n\n# B\n\n* b\n'
    })
    expect(cli(['build', path.join(root, 'a.md'), '--to', 'markdown']).stdout).toBe(
      '---\nt: 1\n---\n\n# B\n\n* b\n\n|||\n'
    )
  })

  test('cannot import from outside --root', () => {
    const cwd = withFiles({'site/a.md': '::include{file="../b.md"}', 'b.md': 'b'})
    expect(cli(['build', 'site/a.md'], {cwd}).stdout).toBe('<p>b</p>\n')
    expect(cli(['build', 'site/a.md', '--root', 'site'], {cwd})).toMatchObject({status: 1, stdout: ''})
  })

  test('can stand alone, where titles stay text and headings have anchors', () => {
    const input =
      '---\ntitle: </title><script>\n---\n\n---\nlayout: intro\ntitle: <b>T</b>\nsubTitle: S\n---\n## One {#x}\n## Two'
    const {stdout} = cli(['build', '--standalone'], {input})
    expect(stdout).toMatch(
      /^<!doctype html>.*<title>&#x3C;\/title>&#x3C;script><\/title>.*<style>.*two-column/s
    )
    expect(stdout).toContain(
      '<header><h1>&#x3C;b>T&#x3C;/b></h1><p data-sub-title="">S</p></header><h2 id="x">One</h2><h2 id="two">Two</h2>'
    )
  })

  test.each([
    ['c.json', '{"parts": {"separator": "%%"}}'],
    ['c.yaml', 'parts:\n  separator: "%%"'],
    ['c.mjs', 'export default {parts: {separator: "%%"}}']
  ])('takes options from %s', (name, config) => {
    expect(
      cli(['build', '--config', name], {cwd: withFiles({[name]: config}), input: 'a\n%%\nb'}).stdout
    ).toContain('data-part="2"')
  })
})

describe('a tree', () => {
  const site = {
    'docs/a.md': '[b](sub/b.md#x) [c](c.md)',
    'docs/sub/b.md': 'b',
    'docs/_part.md': 'p',
    'docs/a.overlay.md': '',
    'docs/x.txt': ''
  }

  test.each(['docs', 'docs/**/*.md'])('from %s has its pages, linked to each other', (input) => {
    const cwd = withFiles(site)
    expect(cli(['build', input, '--out', 'out'], {cwd})).toEqual({
      status: 0,
      stdout: '',
      stderr: 'Wrote 2 pages to out\n'
    })
    expect(list(path.join(cwd, 'out'))).toEqual(['a.html', 'sub/b.html'])
    expect(read(cwd, 'out/a.html')).toBe('<p><a href="sub/b.html#x">b</a> <a href="c.md">c</a></p>\n')
  })

  test('reports every bad page, and writes the good ones', () => {
    const cwd = withFiles({
      'a.md': '<!-- block:id=a -->',
      'b.md': Buffer.from('caf\xe9', 'latin1'),
      'c.md': 'c',
      'd.mdx': ''
    })
    const {status, stderr} = cli(['build', '.', 'd.mdx', '--out', 'out'], {cwd})
    expect(status).toBe(1)
    expect(stderr).toMatch(
      /a\.md.*marker-unclosed.*b\.md.*Windows-1252.*d\.mdx.*mdx-to-html.*Wrote 1 of 4 pages/s
    )
    expect(list(path.join(cwd, 'out'))).toEqual(['c.html'])
  })

  test('never replaces an input, through a link or as an import either', () => {
    const cwd = withFiles({'docs/a.md': '::include{file="../out/a.md"}', 'out/a.md': 'partial'})
    symlinkSync(path.join(cwd, 'docs'), path.join(cwd, 'link'), 'junction')
    const build = (out) => cli(['build', 'docs', '--to', 'markdown', '--out', out], {cwd})
    expect(build('link')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/overwrite the input/)
    })
    expect(build('out')).toMatchObject({status: 1, stderr: expect.stringMatching(/A page imports that file/)})
    expect([read(cwd, 'docs/a.md'), read(cwd, 'out/a.md'), list(path.join(cwd, 'out'))]).toEqual([
      '::include{file="../out/a.md"}',
      'partial',
      ['a.md']
    ])
  })

  test('does not read its own Markdown on the next run', () => {
    const cwd = withFiles({'a.md': 'a'})
    for (const _ of [1, 2])
      expect(cli(['build', '.', '--to', 'markdown', '--out', 'flat'], {cwd}).stderr).toBe(
        'Wrote 1 page to flat\n'
      )
  })

  test('leaves no file behind when it is interrupted', async () => {
    const schema =
      '{"~standard": {validate: (value) => (value.wait ? new Promise(() => setInterval(() => {}, 1000)) : {value})}}'
    const cwd = withFiles({
      'a.md': 'a',
      'b.md': '---\nwait: true\n---',
      'c.mjs': `export default {sections: {pageSchema: ${schema}}}`
    })
    const out = path.join(cwd, 'out')
    const child = spawn(process.execPath, [bin, 'build', '.', '--out', 'out', '--config', 'c.mjs'], {cwd})
    await vi.waitUntil(() => existsSync(out) && list(out).length > 0, {timeout: 60_000})
    child.kill('SIGINT')
    expect(await once(child, 'exit')).toEqual([130, null])
    expect(list(out)).toEqual([])
  })
})

test.each([
  [true, '\r\u001B[K2/2 b.md\r\u001B[K'],
  [false, '']
])('progress shows once a run is long, on a terminal: %s', (isTTY, expected) => {
  const now = vi.spyOn(performance, 'now').mockReturnValue(0)
  const written = []
  const progress = startProgress(2, {isTTY, columns: 80, write: (text) => written.push(text)})
  progress.step('a.md')
  now.mockReturnValue(1000)
  progress.step('b.md')
  progress.end()
  now.mockRestore()
  expect(written.join('')).toBe(expected)
})

test('the example site builds without a message', () => {
  const out = withFiles()
  const args = [
    'build',
    'examples/site/pages',
    '--config',
    'examples/site/quilt.config.js',
    '--standalone',
    '--out',
    out
  ]
  expect(cli(args)).toMatchObject({status: 0, stderr: `Wrote 2 pages to ${out}\n`})
  const page = read(out, 'index.html').split('<main>')[1]
  for (const layout of ['intro', 'single', 'two-column', 'three-column', 'feature-grid', 'steps'])
    expect(page).toContain(`data-layout="${layout}"`)
  expect(page).toMatch(
    /<td align="right">€12.*data-block="group-offer".*data-segment="directions".*href="(?:\.\/)?guide\/first-trip\.html#what-to-bring"/s
  )
})

test('an MDX syntax error in a partial is placed at its include, and names the partial', () => {
  const cwd = withFiles({'a.mdx': 'Text.\n\n::include[./b.mdx]\n', 'b.mdx': '{'})
  const {status, stderr} = cli(['build', 'a.mdx', '--to', 'markdown'], {cwd, env: {NO_COLOR: '1'}})
  expect([status, stderr]).toEqual([1, expect.stringMatching(/3:1.*Cannot parse b\.mdx:1:.*import-syntax/)])
})
