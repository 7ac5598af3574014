import {existsSync, readdirSync, readFileSync, rmSync} from 'node:fs'
import path from 'node:path'
import {PassThrough} from 'node:stream'
import {applyOverlay, diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {Prompt} from '../../dist/bin/overlay/prompt.js'
import {wordDiff} from '../../dist/lib/translate/word-diff.js'
import {cli} from '../support/cli.js'
import {withFiles} from '../support/files.js'
import {inProcess} from '../support/in-process.js'

const base = '# Tea\n\nBoil fresh water.\n\nWait a bit.\n\nServe.\n'
const french = '# Thé\n\nFaites bouillir.\n\nAttendez.\n\nServe.\n'
const changed = '# Tea\n\nBoil <b>cold</b> water.\n\nServe.\n'
const stored = JSON.stringify(diffMarkdown(base, french))
const [stale] = applyOverlay(changed, stored).conflicts

function site(files) {
  const cwd = withFiles(files)
  return {
    cwd,
    overlay: (line, run = inProcess) => run(['overlay', ...line.split(' ')], {cwd}),
    read: (name, encoding = 'utf8') => readFileSync(path.join(cwd, name), encoding)
  }
}

describe('diff and apply', () => {
  test('mirror folders, partials included, and skip pages with no edit', async () => {
    const {cwd, overlay, read} = site({
      'en/a.md': base,
      'en/_parts/b.mdx': '<A>\n  One\n</A>\n',
      'en/same.md': base,
      'copy/a.md': french,
      'copy/_parts/b.mdx': '<A>\n  Un\n</A>\n',
      'copy/same.md': base,
      'copy/extra.md': base
    })
    expect(await overlay('diff en copy --out fr')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('overlay-no-page')
    })
    expect(readdirSync(path.join(cwd, 'fr'), {recursive: true}).sort()).toEqual([
      '_parts',
      path.join('_parts', 'b.overlay.json'),
      'a.overlay.json'
    ])
    expect(JSON.parse(read('fr/_parts/b.overlay.json')).ops).toMatchObject([{value: 'Un'}])
    expect((await overlay('apply en fr --out out')).status).toBe(0)
    expect(['a.md', '_parts/b.mdx', 'same.md'].map((name) => read(`out/${name}`))).toEqual([
      french,
      '<A>\n  Un\n</A>\n',
      base
    ])
  })

  test('keep UTF-16, its mark and CRLF', async () => {
    const wide = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')
    const {overlay, read} = site({'a.md': wide(base), 'a.json': wide(stored)})
    await overlay('apply a.md a.json --out b.md')
    expect(read('b.md', null)).toEqual(wide(french))
  })

  test('write nothing under `--on-conflict fail`', async () => {
    const {cwd, overlay} = site({'a.md': changed, 'a.json': stored})
    expect(await overlay('apply a.md a.json --out b.md --on-conflict fail')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('overlay-stale')
    })
    expect(existsSync(path.join(cwd, 'b.md'))).toBe(false)
  })

  test('overwrite no input, and no overlay that they cannot read', async () => {
    const {overlay, read} = site({'a.md': base, 'b.md': french, 'a.json': `<<<<<<< ours\n${stored}`})
    expect((await overlay('apply a.md a.json --out a.md')).status).toBe(2)
    expect(await overlay('diff a.md b.md --out a.json')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/`a.json`.*unfinished merge/)
    })
    expect([read('a.md'), read('a.json')]).toEqual([base, `<<<<<<< ours\n${stored}`])
  })

  test('take `--format` and `--separator`', async () => {
    const {overlay} = site({'a.md': 'One\n%%\nTwo\n', 'b.md': 'One\n%%\nDeux\n'})
    expect(JSON.parse((await overlay('diff a.md b.md --format mdx --separator %%')).stdout)).toMatchObject({
      ops: [{value: 'Deux'}],
      metadata: {syntax: {format: 'mdx'}}
    })
  })
})

describe('status', () => {
  const files = {
    'en/a.md': changed,
    'en/new.md': 'New.\n',
    'fr/a.overlay.json': stored,
    'fr/gone.overlay.json': stored
  }

  test('counts by file, also for an overlay whose page is gone, as JSON', () => {
    const {status, stdout} = site(files).overlay('status en fr --json', cli)
    expect(status).toBe(1)
    expect(JSON.parse(stdout)).toMatchObject({
      orphaned: 4,
      files: [
        {
          current: 1,
          stale: 1,
          orphaned: 1,
          untouched: 1,
          conflicts: [{id: stale.id, diff: expect.arrayContaining([{type: 'removed', text: 'fresh'}])}, {}]
        },
        {current: 0, untouched: 1, untouchedBlocks: [{line: 1, markdown: 'New.'}]},
        {file: path.join('en', 'gone.md'), orphaned: 3}
      ]
    })
  })

  test('writes a review page in which all text stays text', async () => {
    const {overlay, read} = site(files)
    expect((await overlay('status en fr --untouched --html review.html')).stdout).toContain(
      '  1 untouched New.'
    )
    expect(read('review.html')).toContain(
      '<td dir="auto">Boil <del>fresh</del> water.</td><td dir="auto">Boil <ins>&#x3C;b>cold&#x3C;/b></ins> water.</td><td dir="auto">Faites bouillir.</td>'
    )
  })

  test('the word diff ignores wrapping, and finds words without spaces', () => {
    expect(wordDiff('a b\nc d', 'a\nb c e').map(({type}) => type)).toEqual(['same', 'removed', 'added'])
    expect(wordDiff('今日は晴れです', '今日は雨です').map(({text}) => text)).toEqual([
      '今日は',
      '晴れ',
      '雨',
      'です'
    ])
  })
})

describe('rebase and resolve', () => {
  test('rebase keeps conflicts, and resolve decides them by id or all', async () => {
    const {cwd, overlay, read} = site({'a.md': changed, 'a.json': stored, 'text.md': 'Eau froide.\n'})
    expect((await overlay('rebase a.md a.json --out b.json')).stderr).toBe(
      'b.json: rebased, 2 conflicts left to resolve\n'
    )
    rmSync(path.join(cwd, 'a.json'))
    expect((await overlay(`resolve a.md b.json --id ${stale.id} --text-file text.md`)).stderr).toBe(
      'b.json: 1 resolved, 1 left\n'
    )
    await overlay('resolve a.md b.json --all --keep-local')
    expect(applyOverlay(changed, read('b.json'))).toEqual({
      markdown: '# Thé\n\nEau froide.\n\nAttendez.\n\nServe.\n',
      conflicts: []
    })
  })

  test.each([
    [`--id ${stale.id}x --take-base`, `did you mean \`${stale.id}\``],
    ['--all --text x', 'one text for 2 conflicts'],
    ['--all', 'no terminal']
  ])('refuses %s', async (flags, words) => {
    const {overlay, read} = site({'a.md': changed, 'a.json': stored})
    expect(await overlay(`resolve a.md a.json ${flags}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(words)
    })
    expect(read('a.json')).toBe(stored)
  })

  test('the prompt takes letters and text, and asks again after a typo', async () => {
    const [input, output] = [new PassThrough(), new PassThrough()]
    const prompt = new Prompt(input, output)
    input.end('x\nl\ns\nn\nOne\n\nTwo\n.\nb\n')
    const decisions = []
    for (let index = 0; index < 5; index++)
      await prompt.ask('a.md', stale, (decision) => decisions.push(decision))
    expect([decisions, prompt.hasEnded]).toEqual([['local', {text: 'One\n\nTwo'}, 'base'], true])
    expect(String(output.read())).toContain('Boil [-fresh-]{+<b>cold</b>+} water.')
  })
})
