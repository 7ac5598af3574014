import {diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {cli} from '../support/cli.js'
import {adopted, en, es, page, project} from './project.js'

const sync = 'sync docs es'

describe('sync', () => {
  test('starts a language, and --check tells of work without doing it', async () => {
    const {run, done, write, has, status} = project({
      'docs/a.md': page(...en),
      'docs/code.md': '```\nx\n```\n'
    })
    expect(await run(sync)).toMatchObject({status: 2, stderr: expect.stringContaining('--lang')})
    expect((await done(`${sync} --lang es`)).stdout).toBe('es/a.po: 5 new\nes: 1 file changed\n')
    expect(await status()).toMatchObject({todo: 5, languages: [{language: 'es', percent: 0}]})
    expect((await done(`${sync} --check`)).stdout).toBe('es: up to date\n')
    write({'docs/b.md': 'New.\n'})
    expect([(await run(`${sync} --check`)).status, has('es/b.po')]).toEqual([1, false])
  })

  test('changes no byte for rewrapped source', async () => {
    const {done, edit} = await adopted()
    edit('docs/a.md', 'Rake the', 'Rake\nthe')
    await done(`${sync} --check`)
  })

  test('keeps the source that a stale text was written for, until that comes back', async () => {
    const {done, edit, read} = await adopted()
    const before = read('es/a.po')
    for (const [from, to] of [
      ['a week', 'two weeks'],
      ['two weeks', 'three weeks']
    ]) {
      edit('docs/a.md', from, to)
      await done(sync)
    }
    expect(read('es/a.po')).toContain(
      '#, fuzzy\n#| msgid "Wait a week."\nmsgid "Wait three weeks."\nmsgstr "Espera una semana."'
    )
    edit('docs/a.md', 'three weeks', 'a week')
    await done(sync)
    expect(read('es/a.po')).toBe(before)
  })

  test('keeps what other tools have added', async () => {
    const {done, edit, read} = await adopted()
    const added = '# Check the tense.\n#. Max 30 letters\n#: a.md screenshot.png\n#, fuzzy, read-only\n'
    edit('es/a.po', '#: a.md\nmsgid "Wait', `${added.replace('fuzzy, ', '')}msgid "Wait`)
    edit('es/a.po', '"MIME', '"X-Generator: Poedit 3.0\\n"\n"MIME')
    await done(`${sync} --check`)
    edit('docs/a.md', 'a week', 'two weeks')
    await done(sync)
    expect([read('es/a.po').includes(added), read('es/a.po').includes('X-Generator')]).toEqual([true, true])
  })

  test('remembers deleted text until --prune', async () => {
    const {done, write, read, status, shown} = await adopted()
    write({'docs/a.md': page(...en.slice(1))})
    expect(await status()).toMatchObject({orphaned: 1})
    await done(sync)
    expect(await status()).toMatchObject({orphaned: 0})
    write({'docs/a.md': page(...en)})
    expect(await shown()).toBe(page(...es))
    write({'docs/a.md': page(...en.slice(1))})
    await done(`${sync} --prune`)
    expect(read('es/a.po')).not.toContain(es[0])
  })

  test('follows a page that is renamed and changed at once', async () => {
    const {done, write, has, status} = await adopted()
    write({'docs/a.md': undefined, 'docs/deep/b.mdx': page(...en).replace('a week', 'two weeks')})
    expect((await done(sync)).stdout).toContain('es/deep/b.po: renamed from es/a.po, 1 stale')
    expect([has('es/a.po'), (await status()).current]).toEqual([false, 4])
  })

  test('moves text and code to a partial, and offers what still stands elsewhere', async () => {
    const code = (comment) => `\`\`\`js\n// ${comment}\n\`\`\``
    const {done, write, read, shown, status} = await adopted({
      'docs/a.md': page(...en, code('Dig')),
      'copy/a.md': page(...es, code('Cava'))
    })
    write({
      'docs/a.md': page(...en.slice(0, 4), 'Something else entirely.'),
      'docs/_b.md': page(en[4], en[0]),
      'docs/_c.md': page(code('Dig'))
    })
    await done(sync)
    expect([await shown('_b'), await shown('_c')]).toEqual([page(es[4], en[0]), page(code('Cava'))])
    expect(read('es/_b.po')).toContain(`#, fuzzy\nmsgid "${en[0]}"\nmsgstr "${es[0]}"`)
    expect(read('es/a.po')).not.toContain(es[4])
    expect(await status()).toMatchObject({stale: 1, todo: 1, orphaned: 0})
    await done(`${sync} --check`)
  })

  test('keeps the text of a deleted page, and leaves excluded pages and foreign PO files alone', async () => {
    const foreign = 'msgid "Menu"\nmsgstr "Menú"\n'
    const {done, write, read, has, status} = await adopted()
    write({'docs/b.md': 'Other.\n', 'es/menu.po': foreign})
    await done(`${sync} --exclude a.md`)
    expect(await status()).toMatchObject({current: 5})
    write({'docs/a.md': undefined})
    await done(sync)
    expect(read('es/a.po')).toContain(`#~ msgstr "${es[0]}"`)
    await done('status docs es')
    await done(`${sync} --prune`)
    expect([has('es/a.po'), read('es/menu.po')]).toEqual([false, foreign])
  })

  test('refuses a source folder that the translations do not mirror', async () => {
    const names = ['a', 'b', 'c']
    const {run, write} = await adopted(
      Object.fromEntries(
        names.flatMap((name, at) => [
          [`docs/${name}.md`, en[at]],
          [`copy/${name}.md`, es[at]]
        ])
      )
    )
    write({'blog/x.md': 'Other.\n'})
    expect(await run('sync blog es --prune')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('3 translations')
    })
  })

  test.each([
    ['cut off', (text) => text.slice(0, text.indexOf('una semana'))],
    ['conflict-marked', (text) => text.replace('msgstr "Cubre', '<<<<<<< HEAD\nmsgstr "Cubre')],
    ['later', (text) => text.replace('X-Quilt-Version: 1', 'X-Quilt-Version: 2')]
  ])('names a %s file, leaves it alone, and goes on', async (_, damage) => {
    const {run, write, read, has} = await adopted()
    const damaged = damage(read('es/a.po'))
    write({'es/a.po': damaged, 'docs/a.md': page(...en, 'More.'), 'docs/b.md': 'New.\n'})
    expect(await run(sync)).toMatchObject({status: 1, stderr: expect.stringContaining('`es/a.po`')})
    expect([read('es/a.po'), has('es/b.po')]).toEqual([damaged, true])
  })

  test('reads a declared charset, and writes UTF-8 when the file changes', async () => {
    const {done, write, read, shown} = await adopted({
      'docs/a.md': 'Five euros.\n',
      'copy/a.md': 'Cinco €.\n'
    })
    write({
      'es/a.po': Buffer.from(read('es/a.po').replace('UTF-8', 'ISO-8859-15').replace('€', '\u00A4'), 'latin1')
    })
    expect(await shown()).toBe('Cinco €.\n')
    await done(`${sync} --check`)
    write({'docs/a.md': page('Five euros.', 'More.')})
    await done(sync)
    expect(read('es/a.po')).toMatch(/charset=UTF-8.*Cinco €/s)
  })

  test('writes templates with every entry that any language has', async () => {
    const {done, read, has, write} = project({
      'docs/a.md': page('Dig.', '    // Deep'),
      'copy/a.md': page('Cava.', '    // Hondo')
    })
    await done('adopt docs copy --out po/es --lang es')
    await done('sync docs po/[locale] --lang fr,es --template pot')
    expect(read('pot/a.pot')).toMatch(/msgid "Dig\."\nmsgstr "".*msgid " +\/\/ Deep"\nmsgstr ""/s)
    await done('sync docs po/fr --template pot --check')
    write({'docs/a.md': undefined, 'docs/b.md': 'Other.\n'})
    await done('sync docs po/[locale] --template pot')
    expect([has('pot/a.pot'), has('pot/b.pot')]).toEqual([false, true])
  })

  test('a first template has the entries of the languages that are not synced', async () => {
    const {done, read} = project({
      'docs/a.md': page('Dig.', '    // Deep'),
      'copy/a.md': page('Cava.', '    // Hondo')
    })
    await done('adopt docs copy --out po/es --lang es')
    await done('sync docs po/[locale] --lang fr --template pot')
    expect(read('pot/a.pot')).toContain('// Deep')
  })

  test('does not call a folder up to date if a page has failed', async () => {
    const {run} = project({'docs/a.md': 'Dig.\n', 'es/a.po': 'msgid "Dig'})
    expect(await run(sync)).toMatchObject({status: 1, stdout: 'es: 1 page with errors\n'})
  })

  test.each([
    [
      'both',
      page('# Beans', 'Open.', '# Shop', 'Open.'),
      page('# Judías', 'Ábrelas.', '# Tienda', 'Abierta.')
    ],
    ['one', page('# Beans', 'Open.', '# Shop'), page('# Judías', 'Ábrelas.', '# Tienda')]
  ])(
    'repeated text gets the translation of its own section when %s of two come back',
    async (_, source, text) => {
      const {done, write, shown} = await adopted({
        'docs/a.md': page('# Beans', 'Open.', '# Shop', 'Open.'),
        'copy/a.md': page('# Judías', 'Ábrelas.', '# Tienda', 'Abierta.')
      })
      for (const next of [page('# Beans', '# Shop'), source]) {
        write({'docs/a.md': next})
        await done(sync)
      }
      expect(await shown()).toBe(text)
    }
  )

  test.each(['JSON', 'PO'])(
    'text that leaves a %s file keeps its translation in a JSON overlay',
    async (kind) => {
      const json = (source, copy) => JSON.stringify(diffMarkdown(page(...source), page(...copy)))
      const {done, write, read, status} = project({
        'docs/a.md': page('## Beds', ...en.slice(0, 3)),
        'es/a.overlay.json': json(['## Beds', ...en.slice(0, 3)], ['## Bancales', ...es.slice(0, 3)])
      })
      if (kind === 'PO') await done(`${sync} --lang es --to po`)
      write({
        'es/b.overlay.json': json(en.slice(3), es.slice(3)),
        'docs/a.md': page(en[0], en[2]),
        'docs/b.md': page(en[3], '## Beds', en[1], en[4])
      })
      await done(`${sync} --lang es`)
      expect((await done('apply docs/b.md es/b.overlay.json')).stdout).toBe(
        page(es[3], '## Bancales', es[1], es[4])
      )
      expect(JSON.parse(read('es/b.overlay.json')).ops.map(({value}) => value)).toEqual([
        es[3],
        '## Bancales',
        es[1],
        es[4]
      ])
      expect(await status()).toMatchObject({current: 6, stale: 0, orphaned: 0})
      await done(`${sync} --lang es --check`)
    }
  )

  test('text that leaves a JSON overlay keeps its translation in a partial, or after --to po', async () => {
    const overlayOf = (from, to) =>
      JSON.stringify(diffMarkdown(page(...en.slice(from, to)), page(...es.slice(from, to))))
    const {done, read, shown, status} = project({
      'docs/a.md': page(en[0], en[3]),
      'docs/b.md': page(en[4], en[2]),
      'docs/_c.md': page(en[1]),
      'es/a.overlay.json': overlayOf(0, 4),
      'es/b.overlay.json': overlayOf(4, 5)
    })
    await done(sync)
    expect(await shown('_c')).toBe(page(es[1]))
    expect(read('es/a.overlay.json')).not.toContain(es[1])
    await done(`${sync} --check`)
    await done(`${sync} --to po`)
    expect([await shown('b'), (await status()).todo]).toEqual([page(es[4], es[2]), 0])
    await done(`${sync} --check`)
  })

  test.each([
    [
      page('# Beans', 'Open.', '# Shop', 'Open.'),
      page('# Judías', 'Ábrelas.', '# Tienda', 'Abierta.'),
      false
    ],
    [page('Open.', 'Open.'), page('Ábrelas.', 'Abierta.'), false],
    [page('# Beans', 'Open.'), page('# Judías', 'Ábrelas.'), true]
  ])('repeated text that moves to another page keeps each translation: %j', async (source, text, isKept) => {
    const {done, write, read, shown} = await adopted({
      'docs/a.md': page(en[0], '# Beans', 'Open.', '# Shop', 'Open.'),
      'copy/a.md': page(es[0], '# Judías', 'Ábrelas.', '# Tienda', 'Abierta.')
    })
    write({'docs/a.md': page(en[0]), 'docs/b.md': source})
    await done(sync)
    expect([await shown('b'), read('es/a.po').includes('#~ msgstr "Abierta."')]).toEqual([text, isKept])
    await done(`${sync} --check`)
  })

  test.each([['b'], ['ba'], ['bc'], ['cab']])(
    'a repeated cell keeps the text of its row in the rows %s',
    async (keys) => {
      const texts = {a: 'Abierto', b: 'Abierta', c: 'Abiertos'}
      const table = (rows, cell) =>
        `| 1 | 2 |\n| - | - |\n${[...rows].map((key) => `| \`${key}\` | ${cell(key)} |\n`).join('')}`
      const {done, write, shown} = await adopted({
        'docs/a.md': table('abc', () => 'Open'),
        'copy/a.md': table('abc', (key) => texts[key])
      })
      write({'docs/a.md': table(keys, () => 'Open')})
      await done(sync)
      expect(await shown()).toBe(table(keys, (key) => texts[key]))
    }
  )

  test('takes the list of prose from --prose, and remembers it', async () => {
    const {done, status} = project({'docs/a.md': '---\ntitle: Dig\nmotto: Grow more\nbuttonText: Go\n---\n'})
    await done(`${sync} --lang es --prose motto`)
    await done(`${sync} --check`)
    expect((await status()).files[0].todoBlocks).toEqual([{line: 3, markdown: 'Grow more'}])
  })

  test('keeps JSON overlays up, and converts them with their conflicts', async () => {
    const link = (text, to) => `${text} [x](/${to}).`
    const overlay = diffMarkdown(page(...en, link('See', 'a')), page(...es, link('Mira', 'a')))
    const source = page(...en.slice(1), link('See', 'b')).replace('a week', 'two weeks')
    const {done, has, read, status} = project({
      'docs/a.md': source,
      'es/old.overlay.json': JSON.stringify(overlay)
    })
    expect((await done(sync)).stdout).toContain(
      'es/a.overlay.json: renamed from es/old.overlay.json, 1 carried'
    )
    expect(has('es/a.po')).toBe(false)
    await done(`${sync} --check`)
    await done(`${sync} --to po`)
    expect([has('es/a.overlay.json'), await status()]).toMatchObject([
      false,
      {current: 4, stale: 1, orphaned: 0}
    ])
    expect(read('es/a.po')).toMatch(
      /Language: es.*#\| msgid "Wait a week\.".*Mira \[x\]\(\/b\).*#~ msgstr "Rastrilla/s
    )
  })
})

describe('the other commands', () => {
  test('resolve decides entries', async () => {
    const {done, write, status, shown} = await adopted({
      'docs/a.md': page('## Bed {#bed}', ...en),
      'copy/a.md': page('## Bancal {#bed}', ...es)
    })
    write({
      'docs/a.md': page('## The bed {#bed}', 'Rake the bed well.', 'Sow in straight rows.', en[2], en[4])
    })
    const ids = (await status()).files[0].conflicts.map(({id}) => id)
    write({'new.txt': '## El bancal {#bed}'})
    await done(`resolve docs es --id ${ids[0]} --text-file new.txt`)
    await done(`resolve docs es --id ${ids[1]} --keep-local`)
    await done(`resolve docs es --id ${ids[2]} --take-base`)
    await done(`resolve docs es --id ${ids[3]} --keep-local`)
    expect(await shown()).toBe(
      page('## El bancal {#bed}', es[0], 'Sow in straight rows.', es[2], es[3], es[4])
    )
  })

  test('diff revises a PO file, but not from a copy of an older source', async () => {
    const {run, done, edit, write, shown} = await adopted()
    edit('copy/a.md', 'bancal', 'huerto')
    await done('diff docs copy --out es')
    expect(await shown()).toContain('huerto')
    write({'docs/a.md': page(...en, 'Never eat the leaves.')})
    expect(await run('diff docs copy --out es')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('older source')
    })
  })

  test('status has a table by language, and --min', async () => {
    const {run, done, fill, read} = project({'docs/a.md': page('Dig.', 'Rest.')})
    await done('sync docs po/[locale] --lang es --lang fr')
    fill('po/es/a.po', 'Dig.', 'Cava.')
    fill('po/fr/a.po', 'Dig.', 'Creusez.')
    fill('po/fr/a.po', 'Rest.', '::hide')
    expect((await done('status docs po/[locale] --todo --min 50')).stdout.split('\n')).toEqual([
      'docs/a.md (es): 1 current, 0 stale, 0 orphaned, 1 untouched, 1 todo, 0 omitted',
      '  3 todo Rest.',
      'language  pages  current  stale  orphaned  todo  omitted    done',
      'es            1        1      0         0     1        0   50.0%',
      'fr            1        1      0         0     0        1  100.0%',
      ''
    ])
    expect(await run('status docs po/[locale] --min 51')).toMatchObject({
      status: 1,
      stderr: 'es: 50% is current, expected at least 51%\n'
    })
    expect((await run('status docs po/es --min most')).status).toBe(2)
    expect((await run('apply docs po/[locale] --out out')).status).toBe(2)
    await done('apply docs po/[locale] --out out/[locale]')
    expect(read('out/fr/a.md')).toBe('Creusez.\n')
  })

  test('status gives the same with worker threads', async () => {
    const {cwd, write, read, status} = await adopted()
    const before = await status()
    const padding = `# ${'x'.repeat(3_100_000)}\n`
    write({
      'docs/b.md': page(...en),
      'es/a.po': padding + read('es/a.po'),
      'es/b.po': padding + read('es/a.po')
    })
    // The bundle has its own path to the worker, and fails if that does not start.
    const bundled = cli(['overlay', 'status', 'docs', 'es', '--json'], {cwd})
    expect(bundled).toMatchObject({status: 0, stderr: ''})
    for (const {files} of [JSON.parse(bundled.stdout), await status()])
      expect(files.map(({current}) => current)).toEqual([before.current, before.current])
  })
})
