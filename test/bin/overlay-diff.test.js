import {readFileSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {describe, expect, test} from 'vitest'
import {withFiles} from '../support/files.js'
import {inProcess} from '../support/in-process.js'

const page = (...blocks) => `${blocks.join('\n\n')}\n`
const overlay = (cwd, line, ...rest) => inProcess(['overlay', ...line.split(' '), ...rest], {cwd})
const diff = (cwd, ...flags) => overlay(cwd, 'diff a.md copy.md --out a.json', ...flags)
const shown = async (cwd) => {
  await overlay(cwd, 'apply a.md a.json --out out.md')
  return readFileSync(path.join(cwd, 'out.md'), 'utf8')
}

describe('a copy that was made from an older source', () => {
  const filler = ['One.', 'Two.', 'Three.', 'Four.']
  const [base, copy] = ['# Garden', '# Huerto'].map((title) => page(title, ...filler, 'Dig first.', '- Rake'))

  async function changed(change) {
    const cwd = withFiles({'a.md': base, 'copy.md': copy})
    await diff(cwd)
    writeFileSync(path.join(cwd, 'a.md'), change(base))
    return cwd
  }

  test.each([
    ['adds a block', (text) => `${text}\nNever eat the leaves.\n`],
    ['adds an item', (text) => `${text}- Rest\n`],
    ['rewords a block', (text) => text.replace('Dig first.', 'Dig last.')],
    ['removes a block', (text) => text.replace('Dig first.\n\n', '')],
    ['moves a block', (text) => `${text.replace('Two.\n\n', '')}\nTwo.\n`]
  ])('does not undo it when the source %s, however often it is diffed', async (_, change) => {
    const cwd = await changed(change)
    for (const rebases of [false, true]) {
      if (rebases) await overlay(cwd, 'rebase a.md a.json')
      expect((await diff(cwd)).stderr).toContain('overlay-older-copy')
      expect(await shown(cwd)).toBe(change(copy))
    }
  })

  test('is doubted where the overlay has caught up with the source', async () => {
    const cwd = await changed((text) => text.replace('Garden', 'Roof garden'))
    await overlay(cwd, 'resolve a.md a.json --all --text', '# Azotea')
    expect((await diff(cwd)).stderr).toContain('older version of `# Roof garden`')
  })

  test('is doubted in a first diff, where a translation has a paragraph that is nearly its source', async () => {
    const advice = (word) => `You should ${word} water the young plants at noon in summer.`
    const cwd = withFiles({
      'a.md': page(...filler, advice('never')),
      'copy.md': page('Uno.', 'Dos.', 'Tres.', 'Cuatro.', advice('always'))
    })
    expect((await diff(cwd)).stderr.match(/overlay-older-copy/g)).toHaveLength(1)
  })

  test('a new copy gets no warning, and `--current` records a removal', async () => {
    const change = (text) => `${text}\nNever eat the leaves.\n`
    const fresh = await changed(change)
    writeFileSync(path.join(fresh, 'copy.md'), `${copy}\nNunca comas las hojas.\n`)
    expect((await diff(fresh)).stderr).toBe('a.json: 2 edits\n')

    const cwd = await changed(change)
    for (const flags of [['--current'], []])
      expect((await diff(cwd, ...flags)).stderr).toBe('a.json: 2 edits; the copy leaves out 1 block\n')
    expect(await shown(cwd)).toBe(copy)
  })
})

test('two pages that would share an overlay are refused', async () => {
  const cwd = withFiles({'docs/a.md': 'Tea.\n', 'copy/a.md': 'Thé.\n'})
  await overlay(cwd, 'diff docs copy --out fr')
  writeFileSync(path.join(cwd, 'docs/a.mdx'), 'Other.\n')
  expect(await overlay(cwd, 'resolve docs fr --all --take-base')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('a.mdx')
  })
  expect((await overlay(cwd, 'diff docs copy --out fr')).stderr).toContain('overlay-clash')
  expect(readFileSync(path.join(cwd, 'fr/a.overlay.json'), 'utf8')).toContain('Thé.')
})

test('`resolve --text` refuses text that would damage a hand-written overlay', async () => {
  const written = ':::replace{target="#a" was="Old."}\nVieux.\n:::\n'
  const cwd = withFiles({'a.md': '# A\n\nNew.\n', 'a.overlay.md': written})
  const resolve = (text) => overlay(cwd, 'resolve a.md a.overlay.md --all --text', text)
  expect(await resolve('Neuf.\n\n::hide{target="#b"}')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no overlay directive')
  })
  expect(readFileSync(path.join(cwd, 'a.overlay.md'), 'utf8')).toBe(written)
  expect((await resolve(':::tip\nNeuf.\n:::')).status).toBe(0)
})
