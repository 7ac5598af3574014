import remarkOverlay, {applyOverlay, diffMarkdown, rebaseOverlay} from 'remark-quilt/overlay'
import remarkStringify from 'remark-stringify'
import {describe, expect, test} from 'vitest'
import {remark} from '../support/pipeline.js'

const page = (...blocks) => `${blocks.join('\n\n')}\n`
const code = (...lines) => ['```js', ...lines, '```'].join('\n')
const matter = (...lines) => ['---', ...lines, '---'].join('\n')
const replay = (base, copy, next, options) =>
  applyOverlay(next, diffMarkdown(base, copy, options), {carry: true})

describe('a change that needs no translator', () => {
  test.each([
    ['an address', 'See [pots](/a).', 'Mira [macetas](/a).', 'See [pots](/b).', 'Mira [macetas](/b).'],
    [
      'addresses in another order',
      '[A](/a) or [B](/b)',
      '[Be](/b) o [Ah](/a)',
      '[A](/b) or [B](/c)',
      '[Be](/c) o [Ah](/b)'
    ],
    [
      'an image',
      '![Pot](a.png "Big")',
      '![Olla](a.png "Grande")',
      '![Pot](b.png "Big")',
      '![Olla](b.png "Grande")'
    ],
    [
      'a bare address',
      'See https://a.org/x.',
      'https://a.org/x を参照。',
      'See https://a.org/y.',
      'https://a.org/y を参照。'
    ],
    ['a definition', '[a]: /a "Pots"', '[a]: /a "Ollas"', '[a]: /b "Pots"', '[a]: /b "Ollas"'],
    ['inline code, rewrapped', 'Call `a` now.', 'Usa `a`, sí, `a`.', 'Call `b`\nnow.', 'Usa `b`, sí, `b`.'],
    ['a formula', 'Set ${x}$ is.', 'Es ${x}$.', 'Set $\\{x\\}$ is.', 'Es $\\{x\\}$.'],
    [
      'a change that the translator has made',
      'See [it](/a).',
      'Mira [eso](/b).',
      'See [it](/b).',
      'Mira [eso](/b).'
    ],
    ['quotes and dashes', 'Don\'t -- "ever"...', 'Nunca.', 'Don’t—“ever”…', 'Nunca.'],
    [
      'an attribute',
      'A <a href="/a" title="Pot">b</a>.',
      'Un <a title="Olla" href="/a">c</a>.',
      'A <a href="/b" rel="me" title="Pot">b</a>.',
      'Un <a title="Olla" href="/b" rel="me">c</a>.'
    ],
    ['a tag', 'A <b>pot</b>.', 'Una <b>olla</b>.', 'A <em>pot</em>.', 'Una <em>olla</em>.'],
    [
      'a line of HTML',
      '<div>\nPot\n</div>',
      '<div>\nOlla\n</div>',
      '<div>\n<img src="a.png">\nPot\n</div>',
      '<div>\n<img src="a.png">\nOlla\n</div>'
    ],
    ['a level and an id', '## Pots {#a}', '## Ollas {#a}', '### Pots {#b}', '### Ollas {#b}'],
    ['a new id', 'Pots\n---', 'Ollas\n---', '## Pots {/*pots*/}', '## Ollas {/*pots*/}'],
    [
      'a row',
      '| A |\n| - |\n| Use `a` |',
      '| A |\n| - |\n| Usa `a` |',
      '| A |\n| - |\n| Use `b` |',
      '| A |\n| - |\n| Usa `b` |'
    ],
    [
      'the type of a container',
      ':::tip Hot\nA\n:::',
      ':::tip Calor\nA\n:::',
      ':::danger Hot\nA\n:::',
      ':::danger Calor\nA\n:::'
    ],
    [
      'the line under a comment',
      code('// Dig', 'dig(1)'),
      code('// Cava', 'dig(1)'),
      code('// Dig', 'dig(2)', 'rest()'),
      code('// Cava', 'dig(2)', 'rest()')
    ],
    [
      'indentation',
      code('a()', '// Dig', 'b()'),
      code('a()', '// Cava', 'b()'),
      code('a()', '  // Dig', 'b()'),
      code('a()', '  // Cava', 'b()')
    ],
    [
      'a line of YAML',
      matter('a:', '  text: Hi', '  n: 1'),
      matter('a:', '  text: Hola', '  n: 1'),
      matter('a:', '  text: Hi', '  n: 2'),
      matter('a:', '  text: Hola', '  n: 2')
    ]
  ])('%s', (_, ...texts) => {
    const [base, copy, next, wanted] = texts.map((text) => page(text))
    expect(replay(base, copy, next)).toMatchObject({markdown: wanted, conflicts: []})
  })
})

describe('a change that needs a person', () => {
  test.each([
    ['a word', 'Do it.', 'Hazlo.', 'Do not do it.'],
    ['a capital', 'Tell us.', 'Dínoslo.', 'Tell US.'],
    ['a number beside an address', 'Wait 5, [see](/a).', 'Espera 5, [mira](/a).', 'Wait 6, [see](/b).'],
    ['a sign', 'Set it to 5.', 'Ponlo a 5.', 'Set it to –5.'],
    [
      'the indentation of a translated key',
      matter('a:', '  b:', '  c: Hi'),
      matter('a:', '  b:', '  c: Hola', '  d: 1'),
      matter('a:', '  b:', '    c: Hi')
    ],
    ['a question mark', 'It works.', 'Funciona.', 'It works?'],
    ['emphasis', 'Do it now.', 'Hazlo ya.', 'Do it ~~now~~.'],
    ['an address that the translator changed', '[A](/en/a)', '[Un](/es/a)', '[A](/en/b)'],
    ['one of two equal literals', 'Use `a`, then `a`.', 'Usa `a`, luego `a`.', 'Use `a`, then `b`.'],
    [
      'code that the translator also wrote bare',
      'Use `sow`, as `sow` is safe.',
      'Usa `sow`: sow es seguro.',
      'Use `dig`, as `dig` is safe.'
    ],
    ['the title of a link', '[A](/a "Old")', '[Un](/a "Old")', '[A](/a "New")'],
    [
      'an attribute that is prose',
      '<img src="a" alt="Cat"> Hi',
      '<img src="a" alt="Cat"> Hola',
      '<img src="a" alt="Dog"> Hi'
    ],
    ['a word in HTML', '<p>\nOne\nTwo\n</p>', '<p>\nUno\nTwo\n</p>', '<p>\nOne\nThree\n</p>'],
    ['an id that the translator changed', '# Pots {#a}', '# Ollas {#ollas}', '# Pots {#b}'],
    ['a type that the title translates', ':::tip\nA\n:::', ':::tip Consejo\nA\n:::', ':::danger\nA\n:::'],
    ['a translated line', code('dig(1) // Dig'), code('dig(1) // Cava'), code('dig(2) // Dig')],
    ['a translated line that is removed', code('// Dig', 'a()'), code('// Cava', 'a()'), code('a()')],
    [
      'a comment that goes on',
      code('// Dig', 'a()'),
      code('// Cava', 'a()'),
      code('// Dig', '// unless wet', 'a()')
    ],
    [
      'prose in YAML',
      matter('a: >', '  Dig here', 'b: 1'),
      matter('a: >', '  Cava aquí', 'b: 1'),
      matter('a: >', '  Dig here', '  never', 'b: 1')
    ]
  ])('%s', (_, ...texts) => {
    const {conflicts, carried} = replay(...texts.map((text) => page(text)))
    expect([conflicts.map(({kind, suggestion}) => [kind, suggestion]), carried]).toEqual([
      [['stale', undefined]],
      []
    ])
  })
})

describe('a deleted block', () => {
  const base = page('# Beds', 'Rake the bed.', 'Sow in rows.', '## Care')
  const overlay = diffMarkdown(base, page('# Bancales', 'Rastrilla.', 'Siembra en hileras.', '## Cuidado'))
  const without = base.replace('Sow in rows.\n\n', '')

  test('is carried, and its text stays in the overlay', () => {
    const rebased = rebaseOverlay(without, overlay, {carry: true})
    for (const each of [overlay, rebased.overlay])
      expect(applyOverlay(without, each, {carry: true, onConflict: 'local'})).toMatchObject({
        markdown: page('# Bancales', 'Rastrilla.', '## Cuidado'),
        conflicts: [],
        carried: [{kind: 'orphaned', local: 'Siembra en hileras.', suggestion: ''}]
      })
    expect(applyOverlay(base, rebased.overlay).markdown).toContain('Siembra en hileras.')
  })

  test.each([
    ['another block has its place', base.replace('Sow in rows.', '```\nsow\n```')],
    ['its neighbour has its words', without.replace('bed.', 'bed, and sow in rows.')]
  ])('is not carried if %s, also after a rebase', (_, next) => {
    for (const each of [overlay, rebaseOverlay(next, overlay).overlay])
      expect(applyOverlay(next, each, {carry: true}).carried).toEqual([])
  })
})

describe('the option', () => {
  const [base, copy, next, wanted] = ['See [a](/a).', 'Mira [a](/a).', 'See [a](/b).', 'Mira [a](/b).'].map(
    (text) => page('# A', text)
  )
  const overlay = diffMarkdown(base, copy)

  test('is off by default, and a conflict then has a suggestion', () => {
    const result = applyOverlay(next, overlay)
    expect(result).toEqual({
      markdown: next,
      conflicts: [expect.objectContaining({suggestion: 'Mira [a](/b).'})]
    })
    expect(rebaseOverlay(next, overlay).conflicts).toHaveLength(1)
  })

  test.each([
    ['stored', overlay],
    ['hand-written', ':::replace{target="#a" was="See [a](/a)."}\nMira [a](/a).\n:::\n']
  ])('makes a rebase store the new text of a %s overlay', (_, input) => {
    const rebased = rebaseOverlay(next, input, {carry: true})
    expect([rebased.conflicts, rebased.carried.length]).toEqual([[], 1])
    expect(applyOverlay(next, rebased.overlay)).toEqual({markdown: wanted, conflicts: []})
  })

  test('makes the plugin list what it carried', () => {
    const file = remark([remarkStringify, [remarkOverlay, {overlays: overlay, carry: true}]]).processSync(
      next
    )
    expect([String(file), file.messages, file.data.quilt.carried.length]).toEqual([wanted, [], 1])
  })
})
