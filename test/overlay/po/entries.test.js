import {readFileSync} from 'node:fs'
import remarkMdx from 'remark-mdx'
import remarkOverlay, {applyOverlay, rebaseOverlay} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {
  catalogOfCopy,
  createCatalog,
  parsePage,
  readCatalog,
  updateCatalog,
  writeCatalog
} from '../../../dist/lib/overlay/index.js'
import {withFiles} from '../../support/files.js'
import {toHtml} from '../../support/pipeline.js'

const page = (...blocks) => `${blocks.join('\n\n')}\n`
const fixture = (name) => readFileSync(new URL(`fixtures/version-1/${name}`, import.meta.url), 'utf8')
const po = (...pairs) =>
  pairs
    .map(([source, text]) => `msgid ${JSON.stringify(source)}\nmsgstr ${JSON.stringify(text)}\n`)
    .join('\n')

function poOf(source, copy, syntax = {}) {
  const base = parsePage(source, syntax)
  const {catalog} = catalogOfCopy(base, parsePage(copy, base.syntax), createCatalog('fr'))
  return writeCatalog(updateCatalog(base, catalog, {name: 'page.md'}).catalog)
}

function apply(source, overlay, options) {
  const warnings = []
  return {
    ...applyOverlay(source, overlay, {...options, onWarning: ({ruleId}) => warnings.push(ruleId)}),
    warnings
  }
}

test('a stored file of version 1 opens, and needs no update', () => {
  const stored = fixture('page.po')
  expect(applyOverlay(fixture('page.md'), stored)).toEqual({markdown: fixture('copy.md'), conflicts: []})
  expect(rebaseOverlay(fixture('page.md'), stored).overlay).toBe(stored)
})

test('only prose has entries, without its syntax', () => {
  const source = page(
    '---\ntitle: Tea\nslug: tea\nsidebar:\n  buttonText: Go\n---',
    'Two\nlines\n===',
    '## `code()` {#id}',
    '> [!NOTE] Mind\n> 熱い\n> お茶  \n> now',
    ':::note[Title]\n1. Item\n:::',
    '| a \\| b | 2 |\n| - | - |',
    '<img src="/a.png" alt="A pot">',
    '<script>\nlet words\n</script>',
    '$$\nx\n$$',
    '::include[./a.md]'
  )
  expect(readCatalog(poOf(source, source)).entries.map(({source}) => source)).toEqual([
    'Tea',
    'Go',
    'Two lines',
    'Mind',
    '熱いお茶  \nnow',
    'Title',
    'Item',
    'a | b',
    'A pot'
  ])
})

test.each([
  ['a note before the title', page('# Tea', 'Boil.'), page('> Traduit.', '# Thé', 'Bouillir.')],
  ['new front matter', page('# Tea'), page('---\nlang: fr\n---', '# Thé')],
  ['no front matter', page('---\ndraft: true\n---', '# Tea'), page('# Thé')],
  [
    'TOML',
    page('+++\ntitle = "Tea"\n+++', 'Boil.'),
    page('+++\ntitle = "Le \\"thé\\""\nlang = "fr"\n+++', 'Bouillir.')
  ],
  ['a folded string', page('---\ntitle: >\n  Hot tea\n---'), page('---\ntitle: >\n  Thé: chaud\n---')],
  ['another level', page('## Tea'), page('### Thé {#tea}')],
  ['a list for a paragraph', page('Pour and wait.'), page('- Versez\n- Attendez')],
  ['a loose list from 3', page('1. One\n2. Two'), page('3. Un\n\n4. Deux')],
  ['another column', page('| A |\n| - |\n| b |'), page('| Á | C |\n| - | - |\n| é | d |')],
  [
    'a row more and one less',
    page('| A |\n| - |\n| `b` |\n| `c` |'),
    page('| Á |\n| - |\n| `c` |\n| Autre chose |')
  ],
  ['a container left out', page('Boil.', '::: tip Mind\nHot.\n:::'), page('Bouillir.')],
  ['swapped blocks', page('`a` one.', '`b` two.', '`c` three.'), page('`c` trois.', '`a` un.', '`b` deux.')],
  [
    'tags on lines of their own',
    page('Look:\n<Box>', '<Pot alt="Tea" />'),
    page('Voyez :\n<Box>', '<Pot alt="\nThé" />')
  ],
  ['an empty source', '', page('Seul.')]
])('a copy with %s comes back whole', (_, source, copy) => {
  expect(applyOverlay(source, poOf(source, copy))).toEqual({markdown: copy, conflicts: []})
})

describe('when the source has changed', () => {
  const source = page('## Cups', 'Serve.', '## Mugs', 'Serve.', '| Hot tea | Cold tea |\n| - | - |')
  const stored = poOf(
    source,
    page('## Tasses', 'Servez.', '## Chopes', 'Versez.', '| Chaud | Froid |\n| - | - |')
  )

  test('repeats keep to their sections', () => {
    const changed = page('## Bowls', 'Serve.', '## Mugs', 'Serve.', '## Cups', 'Serve.')
    expect(applyOverlay(changed, stored).markdown).toBe(
      page('## Bowls', 'Serve.', '## Chopes', 'Versez.', '## Tasses', 'Servez.')
    )
  })

  test('one stale cell leaves the others translated', () => {
    const changed = source.replace('Cold', 'Iced')
    expect(applyOverlay(changed, stored)).toMatchObject({
      markdown: expect.stringContaining('| Chaud | Iced tea |'),
      conflicts: [{kind: 'stale', was: '| Hot tea | Cold tea |', local: '| Chaud | Froid |'}]
    })
  })

  test('merged paragraphs are stale together', () => {
    const merged = po(['Warm the pot.', 'Chauffez la théière et videz-la.'], ['Empty it.', '::joined'])
    expect(applyOverlay(page('Warm the pot.', 'Empty it.'), merged).markdown).toBe(
      page('Chauffez la théière et videz-la.')
    )
    for (const changed of [
      page('Warm the pot.', 'Never empty it.'),
      page('Warm the pot.'),
      page('Empty it.')
    ])
      expect(applyOverlay(changed, merged).markdown).toBe(changed)
  })

  test('carrying is asked for, and never ends a fuzzy that a person set', () => {
    const linked = po(['See [pots](/a).', 'Voir [pots](/a).'], ['Gone.', 'Parti.'])
    expect(applyOverlay('See [pots](/b).\n', linked).conflicts.map(({suggestion}) => suggestion)).toEqual([
      'Voir [pots](/b).',
      ''
    ])
    expect(applyOverlay('See [pots](/b).\n', linked, {carry: true})).toMatchObject({
      markdown: 'Voir [pots](/b).\n',
      conflicts: []
    })
    expect(applyOverlay('See [pots](/b).\n', `#, fuzzy\n${linked}`, {carry: true}).markdown).toBe(
      'See [pots](/b).\n'
    )
  })
})

describe('a msgstr gains no power', () => {
  const mdx = {format: 'mdx'}
  test.each([
    ['Dig.', '::include[./secret.md]'],
    ['Dig.', 'Cava.\n\n@[snippet](secret)'],
    ['Dig.', "```js ::import('./secret.md')\n```"],
    ['Dig.', '<img src=x onerror="go()">'],
    ['Dig.', 'Cava {{ go() }}.'],
    ['Dig.', "import x from 'y'", mdx],
    ['Dig `{a}`.', 'Cava {a}.', mdx],
    ['Dig <B c="d" />.', 'Cava <B c={go()} />.', mdx],
    ['Dig {a["b"]}.', 'Cava {a["constructor"]}.', mdx],
    ['Dig {import("a")}.', 'Cava {import("b")}.', mdx]
  ])('%s → %s', (source, text, syntax) => {
    const stored = po([source, text], ['Rest.', 'Descansa.'])
    expect(apply(page(source, 'Rest.'), stored, syntax)).toMatchObject({
      markdown: page(source, 'Descansa.'),
      warnings: ['overlay-untrusted']
    })
    expect(apply(page(source, 'Rest.'), stored, {...syntax, trusted: true}).markdown).toBe(
      page(text, 'Descansa.')
    )
  })

  test('through front matter, a stale or orphaned entry, or a header that denies MDX', () => {
    expect(apply('---\ntitle: Tea\n---\n', po(['Tea', '${import:secret}'])).warnings).toEqual([
      'overlay-untrusted'
    ])
    const local = {onConflict: 'local', carry: true}
    for (const source of ['Dig.', 'Dig deep.', '::include[./secret.md]'])
      expect(apply('Dig.\n', `#, fuzzy\n${po([source, '::include[./secret.md]'])}`, local).markdown).toBe(
        'Dig.\n'
      )
    const overlays = po(['', 'X-Quilt-Format: md\n'], ['Dig.', 'Cava {go()}.'])
    expect(toHtml([remarkMdx, [remarkOverlay, {overlays}]], 'Dig.\n')).toBe('<p>Dig.</p>')
  })

  test('but the strings of an expression can be translated', () => {
    const [source, text] = ["Dig {n > 1 ? 'beds' : `bed`}.", "{n > 1 ? 'Bancales' : `Bancal`}{' '}cava."]
    expect(apply(page(source), po([source, text]), mdx).markdown).toBe(page(text))
  })

  test.each([
    ['Cava {.', mdx],
    ['Cava <b>ya.'],
    ['::: tip\nCava.'],
    ['- ::: tip\n  Cava.'],
    ['Cava.\n\n$$\nx'],
    ['```\nCava.'],
    ['<!-- Cava.']
  ])('%s would break the page', (text, syntax) => {
    expect(apply(page('Dig.', 'Rest.'), po(['Dig.', text], ['Rest.', 'Descansa.']), syntax)).toMatchObject({
      markdown: page('Dig.', 'Descansa.'),
      warnings: ['overlay-broken-entry']
    })
  })
})

test('a comment silences a warning', () => {
  const stored = po(['See [pots](/a).', 'Mira.'])
  expect(apply('See [pots](/a).\n', stored).warnings).toEqual(['overlay-lost-link'])
  expect(apply('See [pots](/a).\n', `# allow: overlay-lost-link\n${stored}`).warnings).toEqual([])
})

test('the plugin stacks PO first, and translates front matter that the host has taken off', () => {
  const cwd = withFiles({
    'fr/a.po': poOf(
      page('---\ntitle: Tea\n---', '# Tea'),
      page('---\ntitle: Thé\nlang: fr\n---', '# Le thé')
    ),
    'fr/a.overlay.md': ':::insert{into="#tea"}\nPlus.\n:::\n'
  })
  const plugins = [[remarkOverlay, {directory: 'fr'}]]
  const matter = {title: 'Tea'}
  expect(toHtml(plugins, {cwd, path: 'a.md', value: '# Tea\n', data: {matter}})).toBe(
    '<h1 id="tea">Le thé</h1><p>Plus.</p>'
  )
  expect(matter).toEqual({title: 'Thé', lang: 'fr'})
})

test.each(['{#tea}', '{/* #tea */}', '{/*tea*/}', '<!-- #tea -->'])(
  'the id %s of a heading never reaches a translator',
  (id) => {
    expect(apply(`# Tea ${id}\n`, po(['Tea', 'Thé']))).toMatchObject({
      markdown: `# Thé ${id}\n`,
      conflicts: []
    })
  }
)
