import {applyOverlay, diffMarkdown, rebaseOverlay} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'

const page = (...blocks) => `${blocks.join('\n\n')}\n`
const drift = (base, edited, now, options) =>
  applyOverlay(now, JSON.stringify(diffMarkdown(base, edited)), options)
const clean = (markdown) => ({markdown, conflicts: []})

const base = page('# Tea', 'Boil *fresh* water in a pot.', 'Wait.', 'Serve.')
const french = page('# Tea', 'Faites bouillir\nde l’eau.', 'Wait.', 'Serve.')

describe('a block is recognised by its meaning', () => {
  test.each([
    [
      'rewrapped',
      page('# Tea', 'Boil *fresh*\nwater in a pot.'),
      page('# Tea', 'Faites bouillir\nde l’eau.')
    ],
    ['respelled', page('Boil _fresh_ w&#97;ter in a pot\\.'), page('Faites bouillir\nde l’eau.')],
    [
      'with a space that does not break',
      page('Boil *fresh* water in a\u00A0pot.'),
      page('Faites bouillir\nde l’eau.')
    ],
    [
      'moved',
      page('# Tea', 'Wait.', 'Serve.', 'Boil *fresh* water in a pot.'),
      page('# Tea', 'Wait.', 'Serve.', 'Faites bouillir\nde l’eau.')
    ],
    [
      'quoted',
      page('# Coffee', '> - Boil *fresh* water\nin a pot.'),
      page('# Coffee', '> - Faites bouillir\n>   de l’eau.')
    ]
  ])('%s', (_, now, markdown) => expect(drift(base, french, now)).toEqual(clean(markdown)))

  test('with other fences, pipes, quotes and accents', () => {
    const source = page('---\ntitle: "Café"\n---', '```js\na\n```', '| b | c |\n| - | - |')
    const now = page('---\ntitle: Cafe\u0301\n---', '~~~js\na\n~~~', 'b   | c\n--- | ---')
    const edited = source.replace('Café', 'Thé').replace('\na\n', '\nx\n').replace('b', 'y')
    expect(drift(source, edited, now)).toEqual(clean(edited.replace('| - | - |', '--- | ---')))
  })

  test('and all else keeps its bytes', () => {
    const now = '\uFEFF#  Tea ##\r\n\r\n\r\nBoil *fresh* water in a pot.\r\n\r\n*\tWait.  \r\n\r\nServe.'
    expect(drift(base, french, now)).toEqual(
      clean(now.replace(/Boil.*pot\./, 'Faites bouillir\r\nde l’eau.'))
    )
  })
})

describe('identical blocks follow their own sections', () => {
  const source = page('# A', 'Same.', '# B', 'Same.', '# C', 'Same.')
  const edited = page('# A', 'a', '# B', 'b', '# C', 'c')

  test.each([
    [
      'reordered',
      page('# C', 'Same.', '# A', 'Same.', '# B', 'Same.'),
      page('# C', 'c', '# A', 'a', '# B', 'b')
    ],
    ['one added', page('# N', 'Same.', source.trim()), page('# N', 'Same.', edited.trim())],
    ['one renamed', source.replace('# B', '# Bee'), edited.replace('# B', '# Bee')],
    [
      'renamed and reordered',
      page('# C', 'Same.', '# Bee', 'Same.', '# A', 'Same.'),
      page('# C', 'c', '# Bee', 'b', '# A', 'a')
    ]
  ])('%s', (_, now, markdown) => expect(drift(source, edited, now)).toEqual(clean(markdown)))

  test('one changed, one removed', () => {
    expect(drift(source, edited, page('# A', 'Not the same.', '# C', 'Same.'))).toMatchObject({
      markdown: page('# A', 'Not the same.', '# C', 'c'),
      conflicts: [
        {kind: 'stale', local: 'a'},
        {kind: 'orphaned', local: 'b'}
      ]
    })
  })

  test('an untouched twin never takes the edit', () => {
    const {markdown, conflicts} = drift(
      source,
      source.replace('Same.', 'a'),
      page('# A', '# B', 'Same.', '# C', 'Same.')
    )
    expect([markdown.includes('a\n'), conflicts.length]).toEqual([false, 1])
  })

  test('under identical headings, and in regions', () => {
    const chapter = (name, text) => page(`# ${name}`, '## Example', text).trim()
    const region = (name, text) =>
      page(`<!-- block:id=${name} -->`, text, `<!-- end-block:id=${name} -->`).trim()
    for (const part of [chapter, region]) {
      const result = drift(
        page(part('a', 'Same.'), part('b', 'Same.')),
        page(part('a', '1'), part('b', '2')),
        page(part('b', 'Same.'), part('a', 'Same.'))
      )
      expect(result).toEqual(clean(page(part('b', '2'), part('a', '1'))))
    }
  })
})

describe('conflicts', () => {
  const now = base.replace('a pot.', 'a pot!')

  test('a changed block never takes the old edit', () => {
    expect(drift(base, french, now)).toEqual({
      markdown: now,
      conflicts: [
        {
          id: expect.stringMatching(/^p-/),
          kind: 'stale',
          was: 'Boil *fresh* water in a pot.',
          now: 'Boil *fresh* water in a pot!',
          local: 'Faites bouillir\nde l’eau.',
          position: {start: {line: 3, column: 1, offset: 7}, end: {line: 3, column: 29, offset: 35}},
          message: expect.stringContaining('changed source')
        }
      ]
    })
  })

  test.each([
    ['[a](/b)', '[a](/c)'],
    ['*a*', '**a**'],
    ['a b', 'ab'],
    ['\\*a\\*', '*a*'],
    ['## a', '### a'],
    ['```\n a\n```', '```\n  a\n```']
  ])('%j is not %j', (was, other) => {
    expect(drift(was, was.replace('a', 'x'), other)).toMatchObject({
      markdown: other,
      conflicts: [{kind: 'stale', now: other}]
    })
  })

  test('the likely new source may have moved, or have a new neighbour', () => {
    for (const moved of [
      page('# Tea', 'Wait.', 'Serve.', 'Boil cold water in a pot.'),
      page('# Tea', 'Buy tea.', 'Boil cold water in a pot.', 'Wait.')
    ]) {
      expect(drift(base, french, moved).conflicts).toMatchObject([{now: 'Boil cold water in a pot.'}])
    }
  })

  test('a block that is gone has none', () => {
    const [conflict] = drift(base, french, page('# Tea', 'Wait.', 'Serve.')).conflicts
    expect([conflict.kind, 'now' in conflict, conflict.position.start.line]).toEqual(['orphaned', false, 1])
  })

  test('nor is it an unrelated block of a new section', () => {
    expect(drift(base, french, page('# Tea', '## New', 'Something else.', 'Wait.')).conflicts).toMatchObject([
      {kind: 'orphaned'}
    ])
  })

  test('a source that now says what the overlay does is none', () =>
    expect(drift(base, french, french)).toEqual(clean(french)))

  test('a removed block, list or section whose source has changed', () => {
    const source = page('a', 'Old price.', 'b', '- c\n- d', '# Plans', 'e', '# End')
    const edited = page('a', 'b', '# End')
    const conflictsOf = (from, to) => drift(source, edited, source.replace(from, to)).conflicts
    expect(conflictsOf('Old', 'New')).toMatchObject([
      {kind: 'stale', was: 'Old price.', now: 'New price.', local: ''}
    ])
    expect(conflictsOf('- d', '- d\n- x')).toMatchObject([{now: '- c\n- d\n- x'}])
    expect(conflictsOf('e\n\n# End', 'e\n\nx\n\n# End')).toMatchObject([
      {was: '# Plans\n\ne', now: '# Plans\n\ne\n\nx'}
    ])
    expect([conflictsOf('Old price.\n\n', ''), conflictsOf('- c\n- d', '* c\n* d')]).toEqual([[], []])
  })

  test('a key that both sides added', () => {
    const matter = (more) => `---\ntitle: a\n${more}---\n`
    expect(drift(matter(''), matter('lang: fr\n'), matter('lang: en\n'))).toMatchObject({
      markdown: matter('lang: en\n'),
      conflicts: [{now: 'lang: en', local: 'lang: fr'}]
    })
  })

  test('`local` keeps and marks the edit, and `fail` throws', () => {
    const marked = french.replace(/Faites[^.]*\./, '<div data-stale>\n\n$&\n\n</div>')
    expect(drift(base, french, now, {onConflict: 'local'}).markdown).toBe(marked)
    expect(drift(base, french, page('# Tea', 'Wait.', 'Serve.'), {onConflict: 'local'}).markdown).toBe(marked)
    expect(
      drift('# a {#x}\n\n| b |\n| - |\n', '# c {#x}\n\n| d |\n| - |\n', '# e {#x}\n\n| f |\n| - |\n', {
        onConflict: 'local'
      }).markdown
    ).toBe('# <span data-stale>c</span> {#x}\n\n| <span data-stale>d</span> |\n| - |\n')
    expect(() => drift(base, french, now, {onConflict: 'fail'})).toThrow(
      expect.objectContaining({code: 'overlay-conflict', conflicts: [expect.anything()]})
    )
  })
})

describe('an insertion', () => {
  const noted = base.replace('Wait.', 'Note.\n\nWait.')

  test.each([
    [
      'stays by a reworded neighbour',
      page('# Tea', 'Something else.', 'Wait a bit.', 'Serve.'),
      page('# Tea', 'Something else.', 'Note.', 'Wait a bit.', 'Serve.')
    ],
    [
      'follows one that moved',
      page('# Tea', 'Wait.', 'Boil *fresh* water in a pot.'),
      page('# Tea', 'Wait.', 'Boil *fresh* water in a pot.', 'Note.')
    ],
    [
      'stays out of its quote',
      page('> Boil *fresh* water in a pot.', 'Wait.'),
      page('> Boil *fresh* water in a pot.', 'Note.', 'Wait.')
    ]
  ])('%s', (_, now, markdown) => expect(drift(base, noted, now)).toEqual(clean(markdown)))

  test('is orphaned when its neighbour is gone', () => {
    expect(drift(base, noted, page('# Tea', 'Wait.', 'Serve.')).conflicts).toMatchObject([
      {kind: 'orphaned', local: 'Note.'}
    ])
  })

  test('of a section takes in nothing that the source adds', () => {
    expect(drift(page('a', '# B'), page('a', '# New', 'n', '# B'), page('a', 'more', '# B'))).toEqual(
      clean(page('a', 'more', '# New', 'n', '# B'))
    )
  })

  test('of an item takes the marker that the list has now', () => {
    expect(drift('- a\n- b\n', '- a\n- x\n  y\n- b\n', '1. a\n2. b\n')).toEqual(
      clean('1. a\n2. x\n   y\n3. b\n')
    )
  })
})

test('a removal joins no lists, and makes no front matter', () => {
  expect(drift(page('a', 'b', 'c'), page('a', 'c'), page('- a', 'b', '- c')).markdown).toBe(
    page('- a', '* c')
  )
  expect(drift(page('a', 'b'), page('b'), page('a', '---\nlayout: single\n---', 'b')).markdown).toBe(
    page('\n---\nlayout: single\n---', 'b')
  )
})

describe('a translator’s work is never lost', () => {
  const edited = page('# Thé', 'Faites bouillir.', 'Attendez.', 'Servez.')
  const previous = diffMarkdown(base, edited)
  const now = page('# Tea', 'Boil cold water in a pot.', 'Serve.')
  const {conflicts, markdown} = applyOverlay(now, previous)

  test('by a rebase, and comes back with its source', () => {
    const {overlay} = rebaseOverlay(now, rebaseOverlay(now, previous).overlay)
    expect(applyOverlay(now, overlay)).toEqual({conflicts, markdown})
    expect(applyOverlay(base, overlay)).toEqual(clean(edited))
  })

  test.each([
    ['shows the new source', markdown],
    ['has the marked edits', applyOverlay(now, previous, {onConflict: 'local'}).markdown],
    ['is the old one', edited]
  ])('by a diff of a copy that %s', (_, copy) => {
    const overlay = diffMarkdown(now, copy.replace('Servez', 'Buvez'), {previous})
    expect(applyOverlay(now, overlay)).toEqual({conflicts, markdown: markdown.replace('Servez', 'Buvez')})
  })

  const section = page('# A', 'One.', '# B', 'Two.')
  test.each([
    ['a removal', page('One.', 'Two is here.'), page('One.'), page('One.', 'Two is now here.')],
    ['a removed section', section, page('# A', 'One.'), section + page('\nThree.')],
    ['a heading of another level', page('### Tea'), page('### Thé'), page('# Green tea')],
    ['a first number', page('1. a\n2. b'), page('3. a\n4. b'), page('7. a\n8. b')]
  ])('when it is %s, whichever side the copy shows', (_, before, copy, after) => {
    const earlier = diffMarkdown(before, copy)
    const waiting = applyOverlay(after, earlier)
    expect(waiting.conflicts).toHaveLength(1)
    for (const onConflict of ['base', 'local']) {
      const next = `${applyOverlay(after, earlier, {onConflict}).markdown}\n***\n`
      const result = applyOverlay(after, diffMarkdown(after, next, {previous: earlier}))
      expect(result.conflicts).toMatchObject(waiting.conflicts.map(({id, was, local}) => ({id, was, local})))
      expect(result.markdown).toBe(`${waiting.markdown}\n***\n`)
    }
  })

  test('when its section is gone, and the next one has the same key', () => {
    const layout = (...keys) => `---\nlayout: single\n${keys.map((key) => `${key}\n`).join('')}---`
    const rest = layout('title: a', 'lang: a')
    const [before, copy] = ['lang: a', 'lang: b'].map((key) => page('Top.', layout(key), rest, 'End.'))
    const after = page('Top.', rest, 'End.')
    const overlay = diffMarkdown(before, copy)
    const waiting = applyOverlay(after, overlay)
    expect(waiting.conflicts).toMatchObject([{local: 'lang: b'}])
    expect(applyOverlay(after, rebaseOverlay(after, overlay).overlay)).toEqual(waiting)
    const second = (text) => text.replace('a\nlang: a', 'a\nlang: c')
    expect(drift(before, second(before), after)).toEqual(clean(second(after)))
    expect(applyOverlay(after, overlay, {onConflict: 'local'}).markdown.match(/lang:/g)).toHaveLength(1)
  })

  test('when the copy only puts the new source in a quote', () => {
    const copy = markdown.replace('Boil', '> Boil')
    const result = applyOverlay(now, diffMarkdown(now, copy, {previous}))
    expect(result.markdown).toBe(copy)
    expect(result.conflicts.map(({local}) => local)).toEqual(['Faites bouillir.', 'Attendez.'])
  })

  test('while a translation that the page has twice resolves its conflict', () => {
    const overlay = diffMarkdown(now, markdown.replace(/Boil.*/, 'Servez.'), {previous})
    expect(applyOverlay(now, overlay).conflicts).toMatchObject([{local: 'Attendez.'}])
  })

  test('while a new translation resolves its conflict', () => {
    const overlay = diffMarkdown(now, markdown.replace(/Boil.*/, 'Eau froide.'), {previous})
    expect(applyOverlay(now, overlay).conflicts).toMatchObject([{local: 'Attendez.'}])
  })
})

test('`onWarning` hears of a lost link', () => {
  const warnings = []
  drift('[a](/b)', 'x', '[a](/b)', {onWarning: (warning) => warnings.push(warning)})
  expect(warnings).toMatchObject([{ruleId: 'overlay-lost-link', reason: expect.stringContaining('`/b`')}])
})

describe('the numbers of a list', () => {
  test.each(['1. a\n2. b\n3. c\n', '01. a\n02. b\n03. c\n', '1. a\n1. b\n1. c\n', '3) a\n007) b\n5)   c\n'])(
    'keep their bytes in %j when an item is only edited',
    (now) => {
      expect(drift('1. a\n2. b\n3. c\n', '1. a\n2. B\n3. c\n', now)).toEqual(clean(now.replace('b', 'B')))
    }
  )

  test.each([
    ['1. a\n2. b\n3. c\n', '1. a\n2. c\n'],
    ['01. a\n02. b\n03. c\n', '01. a\n02. c\n'],
    ['1. a\n1. b\n1. c\n', '1. a\n1. c\n']
  ])('follow the style of %j when an item is removed', (before, after) => {
    expect(drift(before, after, before)).toEqual(clean(after))
  })
})

test('spaces in inline code count, but not a line that is wrapped there', () => {
  const [before, edited] = ['Type `a b`.\n', 'Tapez `a b`.\n']
  expect(drift(before, edited, 'Type `a\n  b`.\n')).toEqual(clean(edited))
  expect(drift(before, edited, 'Type `a  b`.\n').conflicts).toMatchObject([{kind: 'stale'}])
})
