import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync
} from 'node:fs'
import path from 'node:path'
import {applyOverlay, diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {OutputGuard} from '../../dist/bin/output/guard.js'
import {lossByRevising} from '../../dist/bin/output/losses.js'
import {DiskWorkspace} from '../../dist/bin/overlay/workspace.js'
import {readLayer} from '../../dist/lib/overlay/index.js'
import {withFiles} from '../support/files.js'
import {inProcess} from '../support/in-process.js'

const english = '# Tea\n\nBoil water.\n\nSteep two minutes.\n\nServe it hot.\n'
const french = '# Thé\n\nFaites bouillir.\n\nInfusez deux minutes.\n\nServez chaud.\n'
const german = '# Tee\n\nWasser kochen.\n\nZwei Minuten ziehen lassen.\n\nHeiß servieren.\n'
const overlayOf = (copy, base = english) => JSON.stringify(diffMarkdown(base, copy))
const stored = overlayOf(french)
const byHand = ':::replace{target="#tea"}\nÀ la main.\n:::\n'
const later = '{"format": "tree-patch/v1", "patchId": "a", "ops": [], "metadata": {"overlayVersion": 999}}'

function site(more, links = {}) {
  const cwd = withFiles({'docs/index.md': english, 'fr/index.overlay.json': stored, ...more})
  const at = (name) => path.join(cwd, name)
  for (const [name, target] of Object.entries(links)) symlinkSync(at(target), at(name))
  const snapshot = () =>
    readdirSync(cwd, {recursive: true}).flatMap((name) =>
      lstatSync(at(name)).isFile() ? [[name, readFileSync(at(name), 'utf8')]] : []
    )
  const run = (line) => inProcess(line.split(' '), {cwd})
  return {
    at,
    run,
    read: (name) => readFileSync(at(name), 'utf8'),
    async refuses(line, reason) {
      const before = snapshot()
      const {status, stderr} = await run(line)
      expect(stderr).toMatch(reason)
      expect(status).not.toBe(0)
      expect(snapshot()).toEqual(before)
    }
  }
}

describe('overlay diff', () => {
  test.each([
    ['an empty copy', '', 4],
    ['an untranslated copy', english, 4],
    ['a copy with one block left', english.replace('Tea', 'Thé'), 3],
    ['a copy that is cut off', '# Thé\n', 3]
  ])('needs --force for %s', async (_, copy, dropped) => {
    const {refuses, run, read} = site({'copy/index.md': copy})
    const reason = new RegExp(`drop ${dropped} of its 4 edits.*--force`)
    await refuses('overlay diff docs copy --out fr', reason)
    await refuses('overlay diff docs/index.md copy/index.md --out fr/index.overlay.json', reason)
    expect((await run('overlay diff docs copy --out fr --force')).status).toBe(0)
    expect(read('fr/index.overlay.json')).not.toContain('bouillir')
  })

  test('needs --force for a folder with itself, also where the edits only remove', async () => {
    await site().refuses('overlay diff docs docs --out fr', /drop 4 of its 4/)
    await site({'fr/index.overlay.json': overlayOf('# Tea\n')}).refuses(
      'overlay diff docs docs --out fr',
      /drop 3 of its 3/
    )
  })

  test('needs --force if added text gives way to a removal, or text to nothing', async () => {
    const noted = site({
      'fr/index.overlay.json': overlayOf(`${english}\nNote.\n`),
      'copy/index.md': '# Tea\n'
    })
    await noted.refuses('overlay diff docs copy --out fr', /drop 1 of its 1/)
    const blank = JSON.parse(stored)
    for (const op of blank.ops) op.value = ''
    expect(lossByRevising(readLayer(stored), readLayer(blank), english)).toEqual({dropped: 4, total: 4})
  })

  test.each([
    ['rewords every block', english, german],
    ['takes back half', english, english.replace('Tea', 'Thé').replace('Boil water', 'Faites bouillir')],
    ['is what the source has become', french, french]
  ])('takes a copy that %s', async (_, source, copy) => {
    const {run, read} = site({'docs/index.md': source, 'copy/index.md': copy})
    expect((await run('overlay diff docs copy --out fr')).status).toBe(0)
    expect(applyOverlay(source, read('fr/index.overlay.json')).markdown).toBe(copy)
  })
})

describe('overlay apply --out', () => {
  const guide = {'docs/guide/index.md': 'Guide.\n'}
  const translatedGuide = {...guide, 'fr/guide/index.overlay.json': overlayOf('Le guide.\n', 'Guide.\n')}

  test.each([
    ['docs/index.md fr/index.overlay.json --out docs/guide/index.md', translatedGuide, {}, /source page/],
    ['docs fr --out docs/guide', {...guide, 'docs/guide/index.overlay.md': byHand}, {}, /source page/],
    [
      'docs fr --out docs/guide',
      {...guide, 'docs/guide/a.md': 'A', 'docs/guide/b.md': 'B'},
      {},
      /folder of source pages/
    ],
    [
      'docs fr --out docs/guide',
      {...guide, 'docs/guide/a.md': english, 'fr/guide/a.overlay.json': stored},
      {},
      /folder of source pages/
    ],
    [
      'docs fr --out out',
      {'docs/.hidden/a.md': 'A', 'out/x': ''},
      {'out/index.md': 'docs/.hidden/a.md'},
      /link to a source page/
    ],
    ['docs/index.md fr/index.overlay.json --out a.overlay.md', {'a.overlay.md': byHand}, {}, /is an overlay/],
    ['docs/index.md fr/index.overlay.json --out de.json', {'de.json': later}, {}, /is an overlay/],
    [
      'docs/index.md fr/index.overlay.json --out a.md',
      {'de/a.po': 'msgid ""'},
      {'a.md': 'de/a.po'},
      /is an overlay/
    ]
  ])('%s needs --force: %#', async (line, files, links, reason) => {
    const {refuses, run, read, at} = site(files, links)
    await refuses(`overlay apply ${line}`, reason)
    await run(`overlay apply ${line} --force`)
    const out = line.split(' ').at(-1)
    expect(read(statSync(at(out)).isDirectory() ? `${out}/index.md` : out)).toBe(french)
  })

  test.each(['docs/guide', 'link'])('leaves the translated pages in %s alone', async (out) => {
    const {refuses} = site(translatedGuide, {link: 'docs/guide'})
    await refuses(`overlay apply docs fr --out ${out}`, /Cannot write .*index.md/)
  })

  test('never overwrites an input, under any name', async () => {
    const {refuses, at} = site(
      {'a/x': '', 'b/x': '', 'c/x': ''},
      {link: 'docs', 'a/index.md': 'docs/index.md', 'b/index.md': 'fr/index.overlay.json'}
    )
    linkSync(at('docs/index.md'), at('c/index.md'))
    for (const out of ['docs', 'link', 'a', 'b', 'c'])
      await refuses(`overlay apply docs fr --out ${out} --force`, /overwrite the input/)
  })

  test.each(['docs/fr', 'link', 'fr', 'copy'])('overwrites its earlier copies in %s', async (out) => {
    const {run, read} = site(
      {
        'docs/fr/x': '',
        [`${out.replace('link', 'docs/fr')}/index.md`]: 'Old.\n',
        [`${out.replace('link', 'docs/fr')}/gone.md`]: 'Old.\n'
      },
      {link: 'docs/fr'}
    )
    expect(await run(`overlay apply docs fr --out ${out}`)).toMatchObject({status: 0, stderr: ''})
    expect(read(`${out}/index.md`)).toBe(french)
  })

  test('writes nothing if two pages would go to one file', async () => {
    const {refuses} = site({'docs/a.md': 'A', 'out/a.md': 'Old'}, {'out/index.md': 'out/a.md'})
    await refuses('overlay apply docs fr --out out', /Both .* would go there/)
  })

  test.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
    ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16BE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()]
  ])('keeps %s, in a page and in a rewritten overlay', async (_, encode) => {
    const guarded = (was) => `:::replace{target="#tea" was="${was}"}\r\nThé.\r\n:::\r\n`
    const {run, at} = site({
      'docs/index.md': encode(english),
      'a.md': '# Tea\n\nNew.\n',
      'a.overlay.md': encode(guarded('Old.'))
    })
    await run('overlay apply docs fr --out out')
    expect(readFileSync(at('out/index.md'))).toEqual(encode(french))
    await run('overlay resolve a.md a.overlay.md --all --keep-local')
    expect(readFileSync(at('a.overlay.md'))).toEqual(encode(guarded('New.')))
  })
})

test('a rewritten guard may hold any character', async () => {
  const {run} = site({
    'a.md': '# Tea\n\nSay "hot" `&amp;` \'now\' {x} \\* \nthen stop.\n',
    'a.overlay.md': ':::replace{target="#tea" was="Old."}\nThé.\n:::\n'
  })
  await run('overlay resolve a.md a.overlay.md --all --keep-local')
  expect(await run('overlay apply a.md a.overlay.md')).toEqual({
    status: 0,
    stdout: '# Tea\n\nThé.\n',
    stderr: ''
  })
})

describe('overlay rebase --out', () => {
  test.each([
    [later, /version 999/],
    ['{"format": ', /damaged/]
  ])('never overwrites %s', async (text, reason) => {
    await site({'next/index.overlay.json': text}).refuses('overlay rebase docs fr --out next --force', reason)
  })

  test.each([
    ['next/index.overlay.json', overlayOf(german), /drop 4 of its 4/],
    ['next/index.overlay.json', overlayOf('# Tea\n'), /drop 3 of its 3/],
    ['a.overlay.md', byHand, /written by hand/],
    ['docs/a.md', 'A.\n', /is a page/],
    ['docs/a.mdx', 'A.\n', /is a page/],
    ['docs/a.MARKDOWN', 'A.\n', /is a page/],
    ['next/index.overlay.json', overlayOf(`${english}\nNote.\n`), /drop 1 of its 1/],
    ['package.json', '{}', /is no overlay/]
  ])('needs --force for %s: %#', async (name, text, reason) => {
    const {refuses, run, read} = site({[name]: text})
    const line = `overlay rebase docs/index.md fr/index.overlay.json --out ${name}`
    await refuses(line, reason)
    await run(`${line} --force`)
    expect(read(name)).toContain('bouillir')
  })

  test('replaces an empty file, and what it wrote before', async () => {
    const earlier = overlayOf(french.replace('Thé', 'Le thé'))
    const {run, read} = site({
      'fr/index.overlay.md': byHand,
      'a/index.overlay.json': '',
      'b/index.overlay.json': earlier
    })
    for (const out of ['a', 'b', 'b']) {
      expect((await run(`overlay rebase docs fr --out ${out}`)).status).toBe(0)
      expect(applyOverlay(english, read(`${out}/index.overlay.json`)).markdown).toBe(french)
      expect(read(`${out}/index.overlay.md`)).toBe(byHand)
    }
  })
})

test('a folder of source pages is no place for built pages or for the copies of `sync`', async () => {
  const {refuses, run} = site({
    'docs/guide/index.md': 'Guide.\n',
    'fr/guide/index.overlay.json': overlayOf('Le guide.\n', 'Guide.\n')
  })
  await refuses('build docs/index.md --to markdown --out docs/guide', /source page/)
  await refuses('overlay sync docs fr --copies docs/guide', /source page/)
  for (const round of [1, 2])
    expect([round, (await run('build docs/index.md --to markdown --out docs/flat')).status]).toEqual([
      round,
      0
    ])
})

test('a review page and a built page replace no page and no overlay', async () => {
  const {refuses} = site({'notes.md': 'Notes.\n', 'out/x': ''}, {'out/index.html': 'fr/index.overlay.json'})
  await refuses('overlay status docs fr --html notes.md', /is a page/)
  await refuses('overlay status docs fr --html docs/index.md --force', /overwrite the input/)
  await refuses('overlay status docs fr --html out', /is a folder/)
  await refuses('overlay status docs fr --html notes.md/a.html', /needs a folder/)
  await refuses('build docs --out out', /is an overlay/)
})

test('an overlay under any name is known in UTF-16 too', async () => {
  await site({'de.json': Buffer.from(`\uFEFF${stored}`, 'utf16le')}).refuses(
    'overlay status docs fr --html de.json',
    /is an overlay/
  )
})

test('an empty file, or one that would not change, needs no --force', () => {
  const {at, read} = site({'a.md': '', 'a.overlay.md': byHand})
  new OutputGuard().write(at('a.md'), 'New', {kind: 'other', from: []})
  new OutputGuard().write(at('a.overlay.md'), byHand, {kind: 'overlay', from: []})
  expect([read('a.md'), read('a.overlay.md')]).toEqual(['New', byHand])
})

test('two names for one new file are found through a linked folder', () => {
  const {at} = site({}, {link: 'docs'})
  const targets = ['docs/new/a', 'link/new/a'].map((name) => ({
    target: at(name),
    kind: 'other',
    from: [name]
  }))
  expect(() => new OutputGuard().plan(targets)).toThrow(/would go there/)
})

test('a PO file does not give way to one without its translations', async () => {
  const {run, refuses} = site({'copy/index.md': french})
  await run('overlay adopt docs copy --out po --lang fr')
  await run('overlay sync docs de --lang de')
  await refuses('overlay rebase docs de --out po', /drop 4 of its 4/)
  await refuses('overlay diff docs docs --out po', /drop 4 of its 4/)
})

test('a folder that `sync` has used takes its copies, however many others it holds', async () => {
  const {run, read, at} = site({'docs/fr/index.md': french})
  await run('overlay adopt docs docs/fr --out po --lang fr')
  for (const name of ['a', 'b']) writeFileSync(at(`docs/fr/${name}.md`), 'Ancienne page.\n')
  expect((await run('overlay sync docs po --copies docs/fr')).status).toBe(0)
  expect(read('docs/fr/index.md')).toBe(french)
})

describe('a file is left alone', () => {
  test('if it is the same overlay in another layout', async () => {
    const {run, read, at} = site({'copy/index.md': french})
    await run('overlay diff docs copy --out fr')
    const compact = JSON.stringify(JSON.parse(read('fr/index.overlay.json')))
    writeFileSync(at('fr/index.overlay.json'), compact)
    expect((await run('overlay diff docs copy --out fr')).status).toBe(0)
    expect(read('fr/index.overlay.json')).toBe(compact)
  })

  test('if a page imports it', async () => {
    const {refuses} = site({
      'docs/index.md': '::include{file="../out/index.md"}\n',
      'out/index.md': '::include{file="a.md"}\n',
      'out/a.md': 'A.\n'
    })
    await refuses('build docs --to markdown --out out --force', /A page imports that file/)
  })

  test('if someone has saved it since `sync` read it', () => {
    const {at, read} = site({'po/index.po': '# Old\n'})
    const workspace = new DiskWorkspace({
      base: at('docs'),
      folder: at('po'),
      language: 'fr',
      pages: ['index.md'],
      flags: {}
    })
    workspace.read('po', 'index.md')
    writeFileSync(at('po/index.po'), '# Just saved\n')
    const change = {place: 'po', name: 'index.md', text: '# Ours\n'}
    expect(() => workspace.write(new OutputGuard(), 'index.md', [change])).toThrow(/has changed/)
    expect(read('po/index.po')).toBe('# Just saved\n')
  })
})

describe('a file that is written', () => {
  const other = {kind: 'other', from: []}

  test.skipIf(process.platform === 'win32').each([0o600, 0o666, 0o755])(
    'keeps the mode %d and its link',
    (mode) => {
      const {at, read} = site({a: 'old'}, {link: 'a'})
      chmodSync(at('a'), mode)
      new OutputGuard().write(at('link'), 'new', other)
      expect([read('a'), statSync(at('a')).mode & 0o777, lstatSync(at('link')).isSymbolicLink()]).toEqual([
        'new',
        mode,
        true
      ])
    }
  )

  test('changes only on `commit`, and leaves no draft behind', () => {
    const {at, read} = site({'out/a': 'old', 'out/b': 'old', 'out/c': 'old'})
    const guard = new OutputGuard()
    const [a, b, c] = ['a', 'b', 'c'].map((name) => guard.draft(at(`out/${name}`), 'new', other))
    expect(read('out/a')).toBe('old')
    guard.protect([at('out/c')])
    a.commit()
    b.discard()
    expect(c.commit).toThrow(/overwrite the input/)
    expect(readdirSync(at('out')).map((name) => read(`out/${name}`))).toEqual(['new', 'old', 'old'])
  })

  test('can be removed, unless it is an input', () => {
    const {at} = site({a: '', b: ''})
    const guard = new OutputGuard({inputs: [at('a')]})
    expect(() => guard.remove(at('a'))).toThrow(/input/)
    guard.remove(at('b'))
    expect([existsSync(at('a')), existsSync(at('b'))]).toEqual([true, false])
  })
})
