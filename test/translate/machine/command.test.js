// Which entries `overlay translate` takes, and what it leaves in the files.
import {spawn} from 'node:child_process'
import {once} from 'node:events'
import {setTimeout} from 'node:timers/promises'
import {describe, expect, test} from 'vitest'
import {bin} from '../../support/cli.js'
import {en, page} from '../project.js'
import {machineProject, shout} from './support.js'

const loud = en.map(shout)

describe('empty entries', () => {
  test('machine text is marked and counted until a person changes it, even by a space', async () => {
    const site = machineProject({'docs/a.md': page('Dig deep.', 'Rest.')})
    const {calls} = await site.translate(shout, '--from en-GB')
    expect(calls.map(({options}) => options)).toEqual([{from: 'en-GB', to: 'es'}])
    expect(site.read('es/a.po').match(/^# machine: \w+$/gm)).toHaveLength(2)
    expect((await site.done('status docs es')).stdout).toContain('0 omitted, 2 machine')
    site.edit('es/a.po', 'DIG DEEP.', 'DIG DEEP .')
    expect(await site.status()).toMatchObject({current: 2, machine: 1, languages: [{machine: 1}]})
    const before = site.read('es/a.po')
    expect((await site.translate(shout, '--stale')).sent).toEqual([])
    await site.done('sync docs es --check')
    expect(site.read('es/a.po')).toBe(before)
  })

  test('identical text is sent once, also across pages and around different code', async () => {
    const site = machineProject({
      'docs/a.md': page('Use `a`.', 'Dig.', 'Dig.'),
      'docs/b.md': page('Use `b`.')
    })
    expect((await site.run('translate docs es --lang es --dry-run')).stdout).toBe(
      'es: 4 entries to translate, 2 words to send\n'
    )
    expect(site.has('es')).toBe(false)
    expect((await site.translate()).sent).toEqual(['Use <x id="1"/>.', 'Dig.'])
    expect([await site.shown(), await site.shown('b')]).toEqual([
      page('USE `a`.', 'DIG.', 'DIG.'),
      page('USE `b`.')
    ])
  })

  test('text that has moved to another page since the last sync keeps its translation', async () => {
    const site = machineProject({'docs/a.md': page(...en), 'docs/b.md': page('Rest.')})
    await site.done('sync docs es --lang es')
    site.fill('es/a.po', en[0], 'Rastrilla.')
    site.write({'docs/a.md': page(...en.slice(1)), 'docs/b.md': page('Rest.', en[0])})
    await site.translate()
    expect(await site.shown('b')).toBe(page('REST.', 'Rastrilla.'))
  })

  test('what other overlays translate is left to them', async () => {
    const site = machineProject({'docs/a.md': page('Dig.', 'Rest.'), 'copy.md': page('Cava.', 'Rest.')})
    await site.done('diff docs/a.md copy.md --out es/a.overlay.json')
    const alone = await site.translate()
    expect(alone.sent).toEqual([])
    expect(alone.stderr).toContain('sync --to po')
    site.write({'es/a.po': ''})
    expect((await site.translate()).sent).toEqual(['Rest.'])
  })

  test('a damaged file is reported once and stays, and the other pages go on', async () => {
    const site = machineProject({
      'docs/a.md': page('Dig.'),
      'docs/b.md': page('Rest.'),
      'es/a.po': 'msgid "Di'
    })
    const {status, stderr, sent} = await site.translate()
    expect({status, sent}).toEqual({status: 1, sent: ['Rest.']})
    expect(stderr.match(/overlay-damaged/g)).toHaveLength(1)
    expect(site.read('es/a.po')).toBe('msgid "Di')
  })

  test('`--pseudo` needs no engine, and `[locale]` serves several languages', async () => {
    const site = machineProject({'docs/a.md': page('Dig & [run](./a.md) `code`.')})
    await site.done('translate docs po/[locale] --lang en-XA,fr --pseudo')
    expect((await site.done('apply docs/a.md po/en-XA/a.po')).stdout).toBe(
      page('⟦Díg & [rúñ](./a.md) `code`.⟧')
    )
    expect((await site.done('status docs po/[locale]')).stdout).toMatch(
      /machine +done\n.* 1 +100\.0%\n.* 1 +100\.0%/
    )
  })
})

describe('stale entries', () => {
  const source = (depth) => page('# Beds', `Dig \`${depth}\` ${depth} feet [down](./a.md).`, 'Rest.')
  async function started(byPerson, flags) {
    const site = machineProject({'docs/a.md': source('two')})
    await site.done('sync docs es --lang es')
    if (byPerson)
      site.fill('es/a.po', 'Dig `two` two feet [down](./a.md).', '[Abajo](./a.md) cava `two` dos pies.')
    await site.translate(shout, flags)
    site.write({'docs/a.md': source('six')})
    return site
  }

  test('they are sent only with `--stale`, and an update of machine text is current', async () => {
    const site = await started(false)
    expect(await site.translate()).toMatchObject({
      sent: [],
      stdout: expect.stringContaining('1 stale entry not sent')
    })
    expect((await site.translate(shout, '--stale')).sent).toHaveLength(1)
    expect(await site.status()).toMatchObject({current: 3, stale: 0, machine: 3})
    expect(site.read('es/a.po')).not.toMatch(/earlier|written for|#\|/)
  })

  test('an update of a person’s text stays fuzzy with their wording, and is sent again only after a change', async () => {
    const site = await started(true)
    expect((await site.translate(shout, '--stale')).units).toEqual([
      {
        text: 'Dig <x id="1"/> six feet <g id="2">down</g>.',
        context: 'Beds',
        previous: {
          text: 'Dig <x id="3"/> two feet <g id="2">down</g>.',
          translation: '<g id="2">Abajo</g> cava <x id="3"/> dos pies.'
        }
      }
    ])
    const wording = '# earlier text: [Abajo](./a.md) cava `two` dos pies.\n'
    expect(site.read('es/a.po')).toContain(wording)
    expect(await site.status()).toMatchObject({current: 2, stale: 1, machine: 3})
    expect((await site.translate(shout, '--stale')).sent).toEqual([])

    // The text is now for "six", so the return of the old source must not make it current.
    site.write({'docs/a.md': source('two')})
    expect(await site.status()).toMatchObject({stale: 1})
    const [{previous}] = (await site.translate(shout, '--stale')).units
    expect(previous.translation).toContain('SIX FEET')
    expect(site.read('es/a.po')).toContain(wording)
    expect(await site.status()).toMatchObject({stale: 1})
  })

  test('`--review` makes text fuzzy, and a later update does not skip that review', async () => {
    const site = await started(false, '--review')
    expect((await site.translate(shout, '--stale')).sent).toHaveLength(1)
    expect(await site.status()).toMatchObject({current: 0, stale: 3, machine: 3})
  })

  test('a refused update leaves the entry as it was', async () => {
    const site = await started(true)
    await site.done('sync docs es')
    const before = site.read('es/a.po')
    expect((await site.translate(() => 'Cava.', '--stale')).stdout).toContain('1 refused')
    expect(site.read('es/a.po')).toBe(before)
  })

  test('a change that can be carried is not sent, and the text is still the machine’s', async () => {
    const site = await started(false)
    site.write({'docs/a.md': source('two').replace('a.md', 'b.md')})
    expect((await site.translate(shout, '--stale')).sent).toEqual([])
    expect(await site.shown()).toContain('[DOWN](./b.md)')
    expect(await site.status()).toMatchObject({current: 3, machine: 3})
  })

  test('a heading keeps its own id, and blocks that are left out or merged stay with people', async () => {
    const site = machineProject({'docs/a.md': page('## Dig the bed', ...en)})
    await site.done('sync docs es --lang es')
    const texts = ['::hide', 'Siembra y cubre.', '::joined', 'Riega.', 'Espera.']
    site.fill('es/a.po', 'Dig the bed', '### Cava {#cava}')
    for (const [index, text] of texts.entries()) site.fill('es/a.po', en[index], text)
    site.write({
      'docs/a.md': page('## Dig the big bed', 'Rake the big bed.', 'Sow in long rows.', ...en.slice(2))
    })
    const {units} = await site.translate(shout, '--stale')
    expect(units.map(({previous}) => previous)).toEqual([{text: 'Dig the bed', translation: 'Cava'}])
    expect(site.read('es/a.po')).toContain('msgstr "### DIG THE BIG BED {#cava}"')
  })

  test('a person’s text that a sync offers to a new place waits for a person, and machine text is not offered', async () => {
    const site = machineProject({'docs/a.md': page('Dig.', 'Rest.')})
    await site.done('sync docs es --lang es')
    site.fill('es/a.po', 'Dig.', 'Cava.')
    await site.translate()
    site.write({'docs/b.md': page('Dig.', 'Rest.', 'Go.')})
    expect((await site.translate(shout, '--stale')).sent).toEqual(['Rest.', 'Go.'])
    expect(await site.shown('b')).toBe(page('Dig.', 'REST.', 'GO.'))
    expect(await site.status()).toMatchObject({stale: 1, machine: 3})
  })
})

describe('a run', () => {
  test('keeps to the batch size and the number of requests at once', async () => {
    const site = machineProject({'docs/a.md': page(...en)})
    let [open, most] = [0, 0]
    const {calls} = await site.translateAll(async (units) => {
      most = Math.max(most, ++open)
      await setTimeout(5)
      open--
      return units.map(({text}) => shout(text))
    }, '--batch-size 30 --concurrency 2')
    expect({sizes: calls.map(({units}) => units.length), most}).toEqual({sizes: [2, 2, 1], most: 2})
    expect(await site.shown()).toBe(page(...loud))
  })

  test('stops when the engine fails, and the next run sends only the rest', async () => {
    const site = machineProject({'docs/a.md': page(...en)})
    const failing = (text) => {
      if (text === en[2]) throw new Error('No ink')
      return shout(text)
    }
    const {status, stdout, stderr} = await site.translate(failing, '--batch-size 1 --concurrency 1')
    expect(status).toBe(1)
    expect(stdout).toContain('2 entries translated, 3 left')
    expect(stderr).toContain('The engine has failed: No ink')
    expect((await site.translate()).sent).toEqual(en.slice(2))
  })

  test('has saved its work when it is interrupted', async () => {
    const site = machineProject({
      'docs/a.md': page(...en),
      'slow.mjs': `let count = 0
export default async () => count++ ? (console.error('waiting'), new Promise((done) => setTimeout(done, 1e6))) : ['Uno.']`
    })
    const flags = '--lang es --engine slow.mjs --batch-size 1 --concurrency 1'.split(' ')
    const child = spawn(process.execPath, [bin, 'overlay', 'translate', 'docs', 'es', ...flags], {
      cwd: site.cwd
    })
    await once(child.stderr, 'data')
    child.kill('SIGINT')
    await once(child, 'exit')
    expect(await site.shown()).toBe(page('Uno.', ...en.slice(1)))
  })

  test('keeps what a person writes meanwhile', async () => {
    const site = machineProject({'docs/a.md': page('Dig.', 'Rest.')})
    await site.translateAll((units) => {
      site.fill('es/a.po', 'Dig.', 'Cava.')
      return units.map(({text}) => shout(text))
    })
    expect(await site.shown()).toBe(page('Cava.', 'REST.'))
  })
})

describe('`--glossary`', () => {
  test.each([
    ['a.csv', '\uFEFFraised bed,"bancal, alto",a note\r\nVue\r\nhoe,azada\r\n'],
    ['a.csv', 'sep=;\n"raised bed";bancal, alto\n;\nVue;\nhoe;azada'],
    ['a.tsv', 'raised\u00A0bed\tbancal, alto\nVue\nhoe\tazada\n'],
    ['a.txt', '# Terms\nraised bed = bancal, alto\n\nVue\nhoe = azada\n'],
    ['a.json', '{"raised bed": "bancal, alto", "Vue": "Vue", "hoe": "azada"}'],
    ['a.yaml', 'raised bed: bancal, alto\nVue:\nhoe: azada\n']
  ])('%s gives the terms that a batch has', async (name, content) => {
    const site = machineProject({'docs/a.md': page('Raised *beds* in Vue.'), [`es-${name}`]: content})
    const {calls} = await site.translate(shout, `--glossary [locale]-${name}`)
    expect(calls[0].options.glossary).toEqual([
      {source: 'raised bed', translation: 'bancal, alto'},
      {source: 'Vue', translation: 'Vue'}
    ])
  })
})

test.each([
  ['', 'Expected one of'],
  ['--pseudo --engine engine.mjs', 'Expected one of'],
  ['--pseudo --model m', '`--url` and `--model` together'],
  ['--url nowhere', '`--url` and `--model` together'],
  ['--url nowhere --model m', 'starts with `https://`'],
  ['--engine none.mjs', 'Cannot find the engine'],
  ['--engine broken.mjs', 'Cannot load the engine'],
  ['--engine empty.mjs', 'default export'],
  ['--pseudo --from english', 'for `--from`'],
  ['--pseudo --batch-size 0', 'for `--batch-size`'],
  ['--pseudo --concurrency many', 'for `--concurrency`'],
  ['--pseudo --glossary none.csv', 'Cannot find the glossary'],
  ['--pseudo --glossary list.json', 'Expected a map'],
  ['--pseudo --glossary open.csv', 'Line 1']
])('`%s` is refused before anything is written', async (flags, message) => {
  const files = {'broken.mjs': '(', 'empty.mjs': '', 'list.json': '["a"]', 'open.csv': 'a,"b\nc"'}
  const site = machineProject({'docs/a.md': page('Dig.'), ...files})
  const {status, stderr} = await site.run(`translate docs es --lang es ${flags}`.trim())
  expect(status).toBe(2)
  expect(stderr).toContain(message)
  expect(site.has('es')).toBe(false)
})
