import fs, {existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync} from 'node:fs'
import {syncBuiltinESMExports} from 'node:module'
import path from 'node:path'
import {describe, expect, onTestFinished, test, vi} from 'vitest'
import {withFiles} from '../support/files.js'
import {inProcess} from '../support/in-process.js'

function site(files) {
  const cwd = withFiles(files)
  return {
    cwd,
    run: (line) => inProcess(['build', ...line.split(' ')], {cwd}),
    read: (name) => readFileSync(path.join(cwd, name), 'utf8'),
    write: (name, text) => writeFileSync(path.join(cwd, name), text),
    list: (folder) =>
      readdirSync(path.join(cwd, folder), {recursive: true, withFileTypes: true})
        .filter((entry) => entry.isFile())
        .map((entry) =>
          path.relative(path.join(cwd, folder), path.join(entry.parentPath, entry.name)).replaceAll('\\', '/')
        )
        .sort()
  }
}

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()]
])('flat Markdown stays in %s', async (_, encode) => {
  const same = encode('*  é \\,\r\n\r\n[[😀]]')
  const {cwd, run} = site({
    'd/a.md': same,
    'd/b.md': encode('é\r\n\r\n::include[_c.md]\r\n'),
    'd/_c.md': '\uFEFFç\nd\n'
  })
  await run('d --to markdown -o out')
  expect(readFileSync(path.join(cwd, 'out/a.md'))).toEqual(same)
  expect(readFileSync(path.join(cwd, 'out/b.md'))).toEqual(encode('é\r\n\r\nç\r\nd\r\n'))
})

test('a heading gets its explicit id, which is not printed', async () => {
  const {run} = site({'a.md': '## Fees {#cost}\n\n> # A <!-- #b -->\n\n## `{#if}`\n\n## Plain\n'})
  expect((await run('a.md')).stdout).toBe(
    '<h2 id="cost">Fees</h2>\n<blockquote>\n<h1 id="b">A <!-- #b --></h1>\n</blockquote>\n<h2><code>{#if}</code></h2>\n<h2>Plain</h2>\n'
  )
})

test('a link to a page leads to its file, in raw HTML and with other accents too', async () => {
  const {run, read} = site({
    'd/a.md': '[x](caf\u00e9.md#a) <a href="./b.md">b</a>',
    'd/b.md': '',
    'd/cafe\u0301.md': ''
  })
  await run('d -o out')
  expect(read('out/a.html')).toBe('<p><a href="cafe%CC%81.html#a">x</a> <a href="./b.html">b</a></p>\n')
})

describe('linked files', () => {
  const files = {
    'd/a.md':
      '![](i/k%20l.png?v=1) [f][f] [p](_p/b.md) [no](gone.zip) [dir](i) <video poster="v.jpg">\n\n::include[_p/b.md]\n\n[f]: f.pdf\n',
    'd/_p/b.md': '![](b.svg)',
    'd/_p/b.svg': 'svg',
    'd/i/k l.png': Buffer.from([0, 255]),
    'd/f.pdf': 'pdf',
    'd/v.jpg': 'jpg',
    'd/unlinked.txt': ''
  }

  test.each([
    ['html', 'a.html'],
    ['markdown', 'a.md']
  ])('are copied with %s, once', async (to, page) => {
    const {cwd, run, list} = site(files)
    expect(await run(`d -o out --to ${to}`)).toMatchObject({
      status: 0,
      stderr: 'Wrote 1 page and 4 linked files to out\n'
    })
    expect(list('out')).toEqual(['_p/b.svg', page, 'f.pdf', 'i/k l.png', 'v.jpg'])
    expect(readFileSync(path.join(cwd, 'out/i/k l.png'))).toEqual(files['d/i/k l.png'])
    expect((await run(`d -o out --to ${to}`)).stderr).toBe('Wrote 1 page to out\n')
  })

  test('are not copied with --no-assets', async () => {
    const {run, list} = site(files)
    await run('d -o out --no-assets')
    expect(list('out')).toEqual(['a.html'])
  })

  test('from above the pages get a folder in HTML, and a warning in Markdown that cannot reach them', async () => {
    const {run, read, list} = site({'d/s/a.md': '![](../../art/l.png)', 'd/b.md': '', 'art/l.png': 'png'})
    await run('d -o out')
    expect([read('out/s/a.html'), read('out/linked-files/art/l.png')]).toEqual([
      '<p><img src="../linked-files/art/l.png" alt=""></p>\n',
      'png'
    ])
    expect((await run('d -o flat --to markdown')).stderr).toBe('Wrote 2 pages to flat\n')
    expect((await run('d -o deep/flat --to markdown')).stderr).toMatch(
      /1:1.*above the folder.*asset-not-copied/
    )
    expect(list('deep')).toEqual(['flat/b.md', 'flat/s/a.md'])
  })

  test('stay behind if they are outside the root, also through a link, or hidden', async () => {
    const {cwd, run, list} = site({
      'd/a.md': '[a](../private.txt) [b](link.txt) [c](.env) ![](.art/l.png)',
      'd/.env': 'x',
      'd/.art/l.png': 'png',
      'private.txt': 'x'
    })
    symlinkSync(path.join(cwd, 'private.txt'), path.join(cwd, 'd/link.txt'))
    const {status, stderr} = await run('d -o out --root d')
    expect([status, list('out')]).toEqual([0, ['.art/l.png', 'a.html']])
    expect(stderr).toMatch(/private\.txt.*outside `root`.*link\.txt.*outside `root`.*\.env.*hidden/s)
  })

  test('do not replace a page, or a file of the project around the sources', async () => {
    const {run, read} = site({
      'd/a.md': '[l](LICENSE) [b](b.html)',
      'd/b.md': 'b',
      'd/b.html': 'old',
      'd/LICENSE': 'docs',
      LICENSE: 'code'
    })
    expect(await run('d -o .')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Cannot write `LICENSE`.*--force/)
    })
    expect([read('LICENSE'), read('b.html')]).toEqual(['code', '<p>b</p>\n'])
    await run('d -o . --force')
    expect(read('LICENSE')).toBe('docs')
  })
})

describe('--check', () => {
  const files = {'d/a.md': '::include[_p.md]\n', 'd/b.md': '![](i.png)\n', 'd/_p.md': 'P\n', 'd/i.png': '1'}

  test.each(['html', 'markdown'])(
    'names each file that a build of %s would change, and writes nothing',
    async (to) => {
      const {cwd, run, read, write, list} = site(files)
      const check = () => run(`d -o out --to ${to} --check`)
      expect(await check()).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/missing output `out.a\./)
      })
      expect(existsSync(path.join(cwd, 'out'))).toBe(false)
      await run(`d -o out --to ${to}`)
      expect(await check()).toMatchObject({status: 0, stderr: 'Found 2 pages up to date in out\n'})

      write('d/i.png', '2')
      expect(await check()).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/outdated output `out.i\.png/)
      })
      write('d/i.png', '1')
      write('d/_p.md', 'Q\n')
      const {status, stderr} = await check()
      expect([status, stderr.match(/outdated output `out.\w/g).length]).toEqual([1, 1])
      expect(stderr).toContain('Found 1 of 2 pages up to date')
      expect(read(`out/${list('out')[0]}`)).toContain('P')
    }
  )

  test.each(['d --check', 'd --watch', 'd -o out --check --watch'])('%s is wrong usage', async (line) => {
    expect((await site(files).run(line)).status).toBe(2)
  })
})

describe('flat Markdown among the sources', () => {
  test('hides only the pages that were written', async () => {
    const {run, write, list} = site({'d/a.md': 'A', 'd/guide/b.md': 'B', 'd/guide/c.md': 'C'})
    for (const _ of [1, 2]) expect((await run('d/a.md --to markdown -o d/guide')).status).toBe(0)
    write('d/guide/new.md', 'N')
    await run('d -o out')
    expect(list('out')).toEqual(['a.html', 'guide/b.html', 'guide/c.html', 'guide/new.html'])
  })

  test('does not overwrite a source page there', async () => {
    const {run, read} = site({'d/a.md': 'A', 'd/guide/a.md': 'Own', 'd/guide/b.md': 'B', 'd/guide/c.md': 'C'})
    expect((await run('d/a.md --to markdown -o d/guide')).status).toBe(2)
    expect(read('d/guide/a.md')).toBe('Own')
  })

  test('is hidden whole by the empty marker that version 0.1.0 wrote', async () => {
    const {run} = site({'a.md': 'A', 'flat/.remark-quilt-output': '', 'flat/a.md': 'A', 'flat/old.md': 'O'})
    for (const _ of [1, 2])
      expect((await run('. --to markdown -o flat')).stderr).toBe('Wrote 1 page to flat\n')
  })
})

test('a folder that cannot be read is an error, and the other pages are built', async () => {
  const {run, list} = site({'d/a.md': 'A', 'd/locked/b.md': 'B', 'd/_locked/c.md': 'C'})
  // A mode would not stop a test that runs as root, or on Windows.
  const real = fs.readdirSync
  const spy = vi.spyOn(fs, 'readdirSync').mockImplementation((folder, options) => {
    if (String(folder).includes('locked')) throw Object.assign(new Error('denied'), {code: 'EACCES'})
    return real(folder, options)
  })
  syncBuiltinESMExports()
  onTestFinished(() => {
    spy.mockRestore()
    syncBuiltinESMExports()
  })
  const {status, stderr} = await run('d -o out')
  expect([status, list('out')]).toEqual([2, ['a.html']])
  expect(stderr).toMatch(/^error: Cannot read the folder `d.locked` \(EACCES\).*\nWrote 1 page/)
})
