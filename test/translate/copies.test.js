import {expect, test} from 'vitest'
import {adopted, en, es, page, project} from './project.js'

const sync = 'sync docs es --copies copy'

test('exchanges edits with the PO file, and touches no other byte', async () => {
  const copy = '\uFEFFHuerto\r\n======\r\n\r\nRastrilla\r\nel bancal.\r\n\r\n\r\n* Uno\r\n* Dos\r\n'
  const {done, edit, read, shown} = await adopted({
    'docs/a.md': page('# Garden', en[0], '- One\n- Two'),
    'copy/a.md': copy
  })
  await done(`${sync} --check`)
  edit('copy/a.md', 'Uno', 'Primero')
  edit('es/a.po', 'Dos', 'Segundo')
  edit('docs/a.md', 'Two\n', 'Two\n- Three\n')
  expect((await done(sync)).stdout).toContain('es/a.po: 1 new, 1 from the copy')
  expect(read('copy/a.md')).toBe(copy.replace('Uno', 'Primero').replace('Dos', 'Segundo\r\n* Three'))
  expect(await shown()).toContain('- Primero\n- Segundo\n- Three')
})

test('keeps a stale block until someone edits or accepts it', async () => {
  const {done, edit, read, status} = await adopted()
  edit('docs/a.md', 'a week', 'two weeks')
  edit('docs/a.md', 'in rows', 'in  long rows')
  await done(sync)
  expect([read('copy/a.md'), (await status()).stale]).toEqual([page(...es), 2])
  edit('copy/a.md', 'una semana', 'dos semanas')
  await done(sync)
  expect(await status()).toMatchObject({stale: 1})
  await done('resolve docs es --all --keep-local')
  await done(`${sync} --check`)
})

test.each([
  ['in the same sync', []],
  ['after a sync without the copies', ['sync docs es']]
])('an edit for the old source is stale %s', async (_, between) => {
  const {done, edit, read} = await adopted()
  edit('copy/a.md', 'Espera', 'Aguarda')
  edit('docs/a.md', 'a week', 'two weeks')
  for (const line of [...between, sync]) await done(line)
  expect(read('es/a.po')).toContain(
    '#| msgid "Wait a week."\nmsgid "Wait two weeks."\nmsgstr "Aguarda una semana."'
  )
})

test('an edit of what adoption found stale makes it current', async () => {
  const {commit, done, edit, status} = project({})
  commit({'docs/a.md': page(...en), 'copy/a.md': page(...es)})
  commit({'docs/a.md': page(...en, 'Rest.').replace('a week', 'two weeks')})
  await done('adopt docs copy --out es --lang es')
  edit('copy/a.md', 'una semana', 'dos semanas')
  await done(sync)
  expect(await status()).toMatchObject({stale: 0, todo: 1, omitted: 0})
})

test('a carried address is no edit of the PO file', async () => {
  const {done, edit, read} = await adopted({
    'docs/a.md': 'See [pots](/a).\n',
    'copy/a.md': 'Mira [macetas](/a).\n'
  })
  edit('docs/a.md', '/a', '/b')
  await done('sync docs es')
  edit('copy/a.md', 'Mira', 'Lee')
  await done(sync)
  expect(read('copy/a.md')).toBe('Lee [macetas](/b).\n')
})

test('overwrites neither side when both changed, until they agree', async () => {
  const {run, done, edit, read} = await adopted()
  edit('copy/a.md', 'bancal', 'huerto')
  edit('copy/a.md', 'hileras', 'filas')
  edit('es/a.po', 'bancal', 'jardín')
  for (let time = 0; time < 2; time++)
    expect(await run(sync)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('overlay-both-changed')
    })
  expect([read('copy/a.md'), read('es/a.po')]).toEqual([
    expect.stringContaining('huerto'),
    expect.stringMatching(/jardín.*filas/s)
  ])
  edit('copy/a.md', 'huerto', 'jardín')
  await done(sync)
})

test('makes a copy only for a page with a translation, and follows its rename', async () => {
  const {done, fill, has, read, write} = project({'docs/a.md': page('Dig.', 'Rest.'), 'docs/b.md': 'Eat.\n'})
  await done(`${sync} --lang es`)
  fill('es/a.po', 'Dig.', 'Cava.')
  await done(sync)
  expect([read('copy/a.md'), has('copy/b.md')]).toEqual([page('Cava.', 'Rest.'), false])
  write({'docs/a.md': undefined, 'docs/c.md': page('Dig.', 'Rest.'), 'copy/a.md': page('Cava.', 'Descansa.')})
  await done(sync)
  expect([read('copy/c.md'), has('copy/a.md')]).toEqual([page('Cava.', 'Descansa.'), false])
})

test('does not take what an unknown copy lacks as left out', async () => {
  const {done, read} = project({'docs/a.md': page('# Garden', '```sh\ndig\n```'), 'copy/a.md': '# Huerto\n'})
  expect((await done(`${sync} --lang es`)).stderr).toContain('the block that it lacks is put back')
  expect(read('copy/a.md')).toBe(page('# Huerto', '```sh\ndig\n```'))
})

test.each([
  ['overwritten by its source', page(...en), 'would drop 5 of its 5'],
  ['in a merge', `<<<<<<< HEAD\n${page(...es)}=======\n>>>>>>> other\n`, 'unfinished merge']
])('refuses a copy that is %s', async (_, copy, reason) => {
  const {run, write, shown} = await adopted()
  write({'copy/a.md': copy})
  expect(await run(sync)).toMatchObject({status: 1, stderr: expect.stringContaining(reason)})
  expect(await shown()).toBe(page(...es))
})

test('gets a deleted or cut PO file back from the copy, and refuses one that is emptied', async () => {
  const {run, done, write, read} = await adopted()
  const stored = read('es/a.po')
  for (const damaged of [undefined, stored.slice(0, stored.lastIndexOf('#:'))]) {
    write({'es/a.po': damaged})
    await done(sync)
    expect([read('es/a.po'), read('copy/a.md')]).toEqual([stored, page(...es)])
  }
  write({'es/a.po': stored.replace(/^msgstr ".+"$/gm, 'msgstr ""')})
  expect([(await run(sync)).status, read('copy/a.md')]).toEqual([1, page(...es)])
})

test('a branch that changes the source merges with one that edits the block before it', async () => {
  const {commit, done, edit, git, read} = await adopted()
  commit()
  git('branch', 'other')
  for (const [branch, ...change] of [
    ['other', 'docs/a.md', 'with soil', 'with sand'],
    ['main', 'copy/a.md', 'hileras', 'filas']
  ]) {
    git('checkout', '-q', branch)
    edit(...change)
    await done(sync)
    commit()
  }
  git('merge', '-q', '--no-edit', 'other')
  await done(`${sync} --check`)
  expect(read('es/a.po')).toMatch(/filas.*fuzzy/s)
})

test('keeps what a copy adds, but does not bring it in from a PO file', async () => {
  const {done, edit, read} = await adopted({
    'docs/a.mdx': page('Dig.', 'Rest.'),
    'copy/a.mdx': page('Cava {a()}.', 'Rest.')
  })
  edit('es/a.po', 'msgid "Rest."\nmsgstr ""', 'msgid "Rest."\nmsgstr "Descansa {b()}."')
  expect((await done(sync)).stderr).toContain('overlay-untrusted')
  expect(read('copy/a.mdx')).toBe(page('Cava {a()}.', 'Rest.'))
})

test.each([
  ['two paragraphs', [en[1], es[1]], [en[2], es[2]]],
  ['the last paragraph and the code after it', [en[4], es[4]], ['# wait', '# espera']],
  ['a note and a removal', [en[1], `${en[1]}\n\n> Nota.`], [`${en[3]}\n\n`, '']]
])('two branches merge with plain git if they edit %s', async (_, mine, yours) => {
  const code = '```sh\n# wait\n```'
  const start = page(es[0], ...en.slice(1), code)
  const {commit, done, edit, git, read, shown} = await adopted({
    'docs/a.md': page(...en, code),
    'copy/a.md': start
  })
  commit()
  git('branch', 'other')
  for (const [branch, change] of [
    ['other', yours],
    ['main', mine]
  ]) {
    git('checkout', '-q', branch)
    edit('copy/a.md', ...change)
    await done(sync)
    commit()
  }
  git('merge', '-q', '--no-edit', 'other')
  const wanted = start.replace(...mine).replace(...yours)
  expect([read('copy/a.md'), await shown()]).toEqual([wanted, wanted])
  await done(`${sync} --check`)
})

test('stale text is still stale when its PO file is made again from the copy', async () => {
  const {done, edit, write, status} = await adopted()
  edit('docs/a.md', 'a week', 'two weeks')
  edit('docs/a.md', 'in rows', 'in long rows')
  await done(sync)
  write({'es/a.po': undefined})
  edit('copy/a.md', 'hileras', 'hileras largas')
  await done(sync)
  expect((await status()).files[0]).toMatchObject({current: 4, conflicts: [{local: es[4]}]})
  await done(`${sync} --check`)
})

test('a second sync changes nothing after text has left a page that is gone', async () => {
  const {done, write, read} = await adopted({
    'docs/a.md': page(...en.slice(0, 3)),
    'docs/b.md': page(en[3]),
    'copy/a.md': page(...es.slice(0, 3)),
    'copy/b.md': page(es[3])
  })
  write({'docs/a.md': undefined, 'docs/b.md': page(en[3], en[0])})
  await done(sync)
  expect(read('copy/b.md')).toBe(page(es[3], es[0]))
  await done(`${sync} --check`)
})

test('two branches that each delete a block of the source merge', async () => {
  const {commit, done, edit, git, read} = await adopted()
  commit()
  git('branch', 'other')
  for (const [branch, text] of Object.entries({other: en[1], main: en[3]})) {
    git('checkout', '-q', branch)
    edit('docs/a.md', `${text}\n\n`, '')
    await done(sync)
    commit()
  }
  git('merge', '-q', '--no-edit', 'other')
  await done(`${sync} --check`)
  expect(read('es/a.po').match(/(?<=#~ msgstr ").*(?=")/g)).toEqual([es[1], es[3]])
})

test.each([
  [0, 'Rastrilla y siembra.'],
  [1, 'Rastrilla y siembra.'],
  [0, 'Rastrilla y siembra en hileras.']
])('paragraphs that an edit merges are not current once source %i goes: %s', async (index, merged) => {
  const {done, edit, read, shown} = await adopted()
  edit('copy/a.md', `${es[0]}\n\n${es[1]}`, merged)
  await done(sync)
  await done(`${sync} --check`)
  edit('docs/a.md', `${en[index]}\n\n`, '')
  await done(sync)
  expect(await shown()).toBe(page(en[1 - index], ...es.slice(2)))
  expect(read('es/a.po')).toContain(merged)
  await done(`${sync} --check`)
})

test.each([
  ['list', (...words) => words.map((word) => `- ${word}\n`).join('')],
  ['table', (...words) => `| 1 |\n| - |\n${words.map((word) => `| ${word} |\n`).join('')}`]
])('a %s that the copy sorts is one entry, so no item gets the text of another', async (_, of) => {
  const {done, write, read, status} = await adopted({
    'docs/a.md': of('Apples', 'Beans', 'Corn'),
    'copy/a.md': of('Manzanas', 'Judías', 'Elote')
  })
  for (const first of ['Elote', 'Choclo']) {
    write({'copy/a.md': of(first, 'Judías', 'Manzanas')})
    await done(sync)
    await done(`${sync} --check`)
  }
  write({'docs/a.md': of('Beans', 'Corn')})
  await done(sync)
  expect([read('copy/a.md'), (await status()).stale]).toEqual([of('Choclo', 'Judías', 'Manzanas'), 1])
  await done(`${sync} --check`)
})

test('an edit of one of two equal items is no new order', async () => {
  const {done, edit, read} = await adopted({
    'docs/a.md': '- Yes\n- No\n- Sure\n',
    'copy/a.md': '- Sí\n- Nunca\n- Sí\n'
  })
  edit('copy/a.md', 'Sí', 'Vale')
  await done(sync)
  expect(read('es/a.po')).toContain('msgid "Yes"\nmsgstr "Vale"')
})

test.each([
  ['emphasis', '*ya*', '_ya_', 2],
  ['quotes', '"hoy"', '“hoy”', 2],
  ['an address', '(/a)', '(/es/a)', 2],
  ['a heading id', '# Huerto', '# Huerto {#garden}', 2],
  ['a trailing space', '# Huerto', '# Huerto ', 2],
  ['a note', '"hoy".', '"hoy".\n\n> Nota.', 2],
  ['a word', 'Riega', 'Riega poco', 1]
])('only new words revise a stale block of a copy: %s', async (_, from, to, stale) => {
  const {done, edit, read, write, status} = await adopted({
    'docs/a.md': page('# Garden', 'Water [it](/a) *now* "today".'),
    'copy/a.md': page('# Huerto', 'Riega [eso](/a) *ya* "hoy".')
  })
  write({'docs/a.md': page('# My garden', 'Water [it](/a) a little *now* "today".')})
  await done(sync)
  edit('copy/a.md', from, to)
  await done(sync)
  expect([(await status()).stale, read('copy/a.md')]).toEqual([stale, expect.stringContaining(to)])
  expect(read('es/a.po')).not.toContain('Huerto "')
  await done(`${sync} --check`)
})

test('new code revises a stale block whose source changed only in its code', async () => {
  const {done, edit, status} = await adopted({'docs/a.md': 'Run `dig`.\n', 'copy/a.md': 'Ejecuta `cavar`.\n'})
  edit('docs/a.md', 'dig', 'sow')
  await done(sync)
  expect((await status()).stale).toBe(1)
  edit('copy/a.md', 'cavar', 'sembrar')
  await done(sync)
  expect((await status()).stale).toBe(0)
})

test('a copy that is renamed along with its page keeps its record', async () => {
  const {done, write, has, shown} = await adopted()
  const edited = page(...es).replace('Espera', 'Aguarda')
  write({'docs/a.md': undefined, 'copy/a.md': undefined, 'docs/b.md': page(...en), 'copy/b.md': edited})
  await done(sync)
  expect([await shown('b'), has('copy/.remark-quilt/a.md.txt')]).toEqual([edited, false])
  await done(`${sync} --check`)
})

test.each([
  ['a paragraph', '\n\nAdd compost.', '\n\nAñade abono.', 1],
  [
    'a section',
    '\n\n## Feed\n\nAdd `compost`.\n\n```\nfeed()\n```',
    '\n\n## Abona\n\nAñade `compost`.\n\n```\nfeed()\n```',
    2
  ],
  ['an item', '\n- Add compost.', '\n- Añade abono.', 1],
  ['a table', '\n\n| Food |\n| - |\n| Compost |', '\n\n| Comida |\n| - |\n| Abono |', 2]
])('%s that is added to both the source and the copy is paired', async (_, source, text, stale) => {
  const of = (own, added = '') => page(own[0], `- ${own[1]}${added}`, own[2])
  const {done, write, read, status, shown} = await adopted({'docs/a.md': of(en), 'copy/a.md': of(es)})
  write({'docs/a.md': of(en, source), 'copy/a.md': of(es, text)})
  await done(sync)
  expect([read('copy/a.md'), await status()]).toMatchObject([of(es, text), {current: 3, stale, todo: 0}])
  await done(`${sync} --check`)
  await done('resolve docs es --all --keep-local')
  expect(await shown()).toBe(of(es, text))
})

test('a container that is added to both is paired, although another has the same opening line', async () => {
  const tips = (...texts) => page(...texts.map((text) => `::: tip\n${text}\n:::`))
  const {done, write, read, status} = await adopted({'docs/a.md': tips(en[0]), 'copy/a.md': tips(es[0])})
  write({'docs/a.md': tips(en[0], en[1]), 'copy/a.md': tips(es[0], es[1])})
  await done(sync)
  expect([read('copy/a.md'), await status()]).toMatchObject([tips(es[0], es[1]), {current: 1, stale: 1}])
})

test('an element that is put around a block in both is no error', async () => {
  const card = (title, text) => `<Card title="${title}">\n  ${text}\n</Card>\n`
  const {done, write, read} = await adopted({'docs/a.mdx': page(en[0]), 'copy/a.mdx': page(es[0])})
  write({'docs/a.mdx': card('Beds', en[0]), 'copy/a.mdx': card('Bancales', es[0])})
  await done(sync)
  expect(read('es/a.po')).toMatch(/Bancales.*Rastrilla/s)
  await done(`${sync} --check`)
})
