import {execFileSync} from 'node:child_process'
import path from 'node:path'
import {expect, onTestFinished, test, vi} from 'vitest'
import {History} from '../../dist/lib/translate/adopt/history.js'
import {en, es, page, project} from './project.js'

const adopt = 'adopt docs copy --out es --lang es'
const both = {'docs/a.md': page(...en), 'copy/a.md': page(...es)}
const later = page(...en, 'Never eat the leaves.').replace('Water gently.', 'Water twice a day.')

function history(...commits) {
  const own = project({})
  for (const files of commits) own.commit(files)
  return own
}

test('dates each block by itself, so a correction does not make its neighbours current', async () => {
  const second = later.replace('a week', 'a month')
  const {done, status, shown} = history(
    both,
    {'docs/a.md': second},
    {
      'copy/a.md': page(...es)
        .replace('una semana', 'un mes')
        .replace('bancal', 'huerto')
    },
    {'docs/a.md': second.replace('in rows', 'in circles')}
  )
  await done(adopt)
  expect(await status()).toMatchObject({current: 3, stale: 2, todo: 1, omitted: 0})
  expect(await shown()).toBe(
    page(
      'Rastrilla el huerto.',
      'Sow in circles.',
      es[2],
      'Water twice a day.',
      'Espera un mes.',
      'Never eat the leaves.'
    )
  )
})

test('takes rewrapping and punctuation for no new translation', async () => {
  const {done, status} = history(
    both,
    {'docs/a.md': later},
    {'copy/a.md': page(...es).replace('con cuidado.', 'con\ncuidado!')}
  )
  await done(adopt)
  expect(await status()).toMatchObject({stale: 1, todo: 1})
})

test('lists what the copy left out from the start, and keeps its notes', async () => {
  const copy = page(es[0], '> Nota: en otoño.', es[1], es[3], es[4])
  const source = page(...en.with(2, '```sh\ncover\n```'))
  const {done, shown} = history(
    {'docs/a.md': source, 'copy/a.md': copy},
    {'docs/a.md': `${source}\nRest.\n\nEat.\n`},
    {'copy/a.md': `${copy}\nDescansa.\n`}
  )
  expect((await done(adopt)).stdout).toContain('1 todo, 1 omitted\n  5 left out: ```sh')
  expect(await shown()).toBe(`${copy}\nDescansa.\n\nEat.\n`)
})

test('follows renames of the folders, and of a source whose copy kept its name', async () => {
  const {done, status, git, commit, has} = history({'en/old.md': page(...en), 'spanish/old.md': page(...es)})
  git('mv', 'en', 'docs')
  git('mv', 'spanish', 'copy')
  commit()
  git('mv', 'docs/old.md', 'docs/a.md')
  commit()
  commit({'docs/a.md': later})
  await done(adopt)
  expect(await status()).toMatchObject({current: 4, stale: 1, todo: 1})
  await done('sync docs es --copies copy')
  expect([has('copy/a.md'), has('copy/old.md')]).toEqual([true, false])
})

test('dates a translation by its branch, not by the merge', async () => {
  const {done, status, git, commit} = history({'docs/a.md': page(...en)})
  git('checkout', '-qb', 'spanish')
  commit({'copy/a.md': page(...es)})
  git('checkout', '-q', 'main')
  commit({'docs/a.md': later})
  git('merge', '-q', '--no-edit', 'spanish')
  await done(adopt)
  expect(await status()).toMatchObject({stale: 1, todo: 1})
})

test('carries a changed address unless told not to', async () => {
  const {done, shown, status} = history(
    {'docs/a.md': 'See [pots](/a).\n', 'copy/a.md': 'Mira [macetas](/a).\n'},
    {'docs/a.md': 'See [pots](/b).\n'}
  )
  expect((await done(adopt)).stdout).toContain('1 carried')
  expect(await shown()).toBe('Mira [macetas](/b).\n')
  await done('adopt docs copy --out strict --lang es --no-carry')
  expect(await status('docs strict')).toMatchObject({stale: 1})
})

test('takes the revision from --at', async () => {
  const {done, run, status} = history(
    {'docs/a.md': page(...en)},
    {'docs/a.md': later, 'copy/a.md': page(...es)}
  )
  expect(await run(`${adopt} --at nowhere`)).toMatchObject({
    status: 2,
    stderr: 'Cannot find the revision `nowhere`'
  })
  await done(`${adopt} --at HEAD~1`)
  expect(await status()).toMatchObject({stale: 1, todo: 1})
})

test.each(['no repository', 'a shallow clone', 'no git'])('warns and goes on with %s', async (situation) => {
  const own = project(situation === 'a shallow clone' ? {} : both)
  if (situation === 'a shallow clone')
    own.git('clone', '-q', '--depth=1', `file://${history(both, {'notes.txt': ''}).cwd}`, '.')
  if (situation === 'no git') vi.stubEnv('PATH', path.join(own.cwd, 'nothing'))
  onTestFinished(() => vi.unstubAllEnvs())
  expect((await own.done(adopt)).stderr).toContain('every translation is taken as current')
  expect(await own.shown()).toBe(page(...es))
})

test('reads any number of files and revisions through two git processes', () => {
  const names = ['a', 'b', 'c', 'é d']
  const files = (text) =>
    Object.fromEntries(
      names.flatMap((name) => [
        [`docs/${name}.md`, name + text],
        [`copy/${name}.md`, text + name]
      ])
    )
  const {cwd} = history(files('1'), files('2'), files('3'))
  const git = vi.fn((args, input) => execFileSync('git', args, {cwd, input}))
  const pairs = names.map((name) => ({source: `docs/${name}.md`, copy: `copy/${name}.md`}))
  const all = [...new History(git).revisionsOf(pairs)]
  expect(all.at(-1)).toEqual(['1', '2', '3'].map((text) => ({source: `é d${text}`, copy: `${text}é d`})))
  expect(git).toHaveBeenCalledTimes(2)
})

test('adopts every language inside the source, and no other folder', async () => {
  const {done, status, has} = project({
    'docs/a.md': 'Dig.\n',
    'docs/api/b.md': 'Rest.\n',
    'docs/es/a.md': 'Cava.\n',
    'docs/fr/a.md': 'Creusez.\n',
    'docs/fr/own.md': 'Seul.\n',
    'docs/fr/api/b.md': 'Repos.\n'
  })
  expect((await done('adopt docs docs/[locale] --out po/[locale]')).stderr).toContain(
    'this copy is not adopted'
  )
  expect((await status('docs po/[locale]')).languages).toMatchObject([
    {language: 'es', pages: 2, percent: 50},
    {language: 'fr', pages: 2, percent: 100}
  ])
  expect(has('po/api')).toBe(false)
})

test('names the entries that need trust, and does not overwrite later work', async () => {
  const {done, run, edit, read} = project({
    'docs/a.mdx': 'Dig.\n\nRest.\n',
    'copy/a.mdx': 'Cava {now()}.\n\nDescansa.\n'
  })
  expect((await done(adopt)).stderr).toMatch(/`Dig\.` in `es\/a\.po`.*`now\(\)`.*overlay-untrusted/)
  edit('es/a.po', 'Descansa.', 'Reposa.')
  expect(await run(adopt)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('1 translation that the copy lacks')
  })
  expect(read('es/a.po')).toContain('Reposa.')
})
