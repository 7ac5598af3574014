import {applyOverlay, diffMarkdown, rebaseOverlay} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'

const page = (...blocks) => `${['# Beans', ...blocks, '## Serve'].join('\n\n')}\n`
const [soak, boil] = ['Soak the beans for twelve hours.', 'Then boil them in fresh water for an hour.']
const [remoja, hierve] = ['Remoja las judías doce horas.', 'Luego hiérvelas una hora en agua limpia.']

describe('a split paragraph', () => {
  const [base, copy] = [page(`${soak} ${boil}`), page(remoja, hierve)]
  const overlay = diffMarkdown(base, copy)
  const next = page('Do not soak the beans.')

  test('is one edit', () => {
    expect(applyOverlay(base, overlay).markdown).toBe(copy)
    expect(applyOverlay(next, overlay)).toMatchObject({
      markdown: next,
      conflicts: [{local: `${remoja}\n\n${hierve}`}]
    })
  })

  test('stays unresolved when a copy still shows it', () => {
    const again = diffMarkdown(next, copy, {previous: overlay})
    expect(applyOverlay(next, again)).toMatchObject({
      markdown: next,
      conflicts: [{local: `${remoja}\n\n${hierve}`}]
    })
  })

  test('is not a paragraph with a note', () => {
    const noted = diffMarkdown(page(soak), page(remoja, 'Nota: en España se usan alubias.'))
    expect(noted.ops.map(({kind}) => kind)).toEqual(['setAttr', 'insertNode'])
  })
})

describe('merged paragraphs', () => {
  const local = `${remoja} ${hierve}`
  const overlay = diffMarkdown(page(soak, boil), page(local))

  test.each([
    ['the first changes', page('Soak the beans for two hours.', boil)],
    ['the second changes', page(soak, 'Then boil them in salt water for an hour.')],
    ['the first is gone', page(boil)],
    ['the second is gone', page(soak)]
  ])('are one conflict when %s, also after a rebase or a diff', (_, next) => {
    for (const each of [
      overlay,
      rebaseOverlay(next, overlay).overlay,
      diffMarkdown(next, next, {previous: overlay})
    ])
      expect(applyOverlay(next, each, {carry: true})).toMatchObject({markdown: next, conflicts: [{local}]})
    expect(applyOverlay(next, overlay, {onConflict: 'local'}).markdown).not.toMatch(/Soak|boil/)
  })

  test('may be a long and a short one', () => {
    const long = `${soak} ${boil} Skim off the foam, add a bay leaf, and keep the pot covered.`
    const merged = `${local} Retira la espuma, añade laurel y mantén la olla tapada. Déjalas reposar.`
    const uneven = diffMarkdown(page(long, 'Let them rest.'), page(merged))
    const next = page(long, 'Drain them at once.')
    expect(applyOverlay(next, uneven)).toMatchObject({markdown: next, conflicts: [{local: merged}]})
  })

  test('are carried as one', () => {
    const linked = diffMarkdown(page(soak, `${boil} [A](/a)`), page(`${local} [A](/a)`))
    const next = page(soak, `${boil} [A](/b)`)
    expect(applyOverlay(next, rebaseOverlay(next, linked, {carry: true}).overlay)).toEqual({
      markdown: page(`${local} [A](/b)`),
      conflicts: []
    })
  })

  test('are not a paragraph that the copy leaves out', () => {
    expect(diffMarkdown(page(soak, boil), page(remoja)).ops.map(({mergedInto}) => mergedInto)).toEqual([
      undefined,
      undefined
    ])
  })
})

test('an unresolved edit keeps its place among the operations', () => {
  const previous = diffMarkdown(
    page('One `a`.', 'Two `b`.', 'Three `c`.'),
    page('Uno `a`.', 'Dos `b`.', 'Tres `c`.')
  )
  const overlay = diffMarkdown(
    page('One `a`.', 'Two more `b`.', 'Three `c`.'),
    page('Uno `a`.', 'Two more `b`.', 'Tres `c`.'),
    {previous}
  )
  expect(overlay.ops.map(({value}) => value)).toEqual(['Uno `a`.', 'Dos `b`.', 'Tres `c`.'])
})

test('a heading pairs with the one whose anchor is its id', () => {
  const overlay = diffMarkdown(
    '## Hoses, and how to coil them\n\n## Hoses\n',
    '## Les tuyaux du potager {#hoses}\n'
  )
  expect(overlay.ops.find(({value}) => value).guards[0].value).toBe('## Hoses')
})

test('a last line without an end does not make the page one edit', () => {
  const overlay = diffMarkdown('Dig.\n\n* More\n</Draft>', 'Cava.\n\n* Más\n</Draft>\n')
  expect(overlay.ops.map(({value}) => value)).toEqual(['Cava.', 'Más'])
})
