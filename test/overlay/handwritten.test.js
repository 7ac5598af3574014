import {applyOverlay, diffMarkdown, rebaseOverlay} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {readLayer} from '../../dist/lib/overlay/layer.js'
import {resolveConflicts} from '../../dist/lib/overlay/resolve.js'

const page = (...blocks) => `${blocks.join('\n\n')}\n`
const [matter, one, two] = [
  '---\ntitle: Shop\n---',
  '# Prices\n\nTen *euros*.\n\n## Tax\n\nIncluded.',
  '# Help {#faq}\n\nAsk.'
]
const offer = '<!-- block:id=offer -->\nHalf off.\n<!-- end-block:id=offer -->'
const section = '---\nlayout: feature-grid\nid: grid\ntitle: "1"\n---\n\nCells.'
const base = page(matter, offer, one, two)

test.each([
  [':::replace{target="#offer"}\nFree.\n:::', base.replace('\nHalf off.\n', '\n\nFree.\n\n')],
  [':::replace{target="#tax"}\nNone.\n:::', base.replace('Included', 'None')],
  [':::replace{target="#prices"}\n# Prix\n\nDix.\n:::', page(matter, offer, '# Prix\n\nDix.', two)],
  [
    '::::insert{after="#prices"}\n:::tip\nA\n:::\n::::\n:::insert{after="#prices"}\nB\n:::',
    page(matter, offer, one, ':::tip\nA\n:::', 'B', two)
  ],
  [':::insert{before="#faq"}\nA\n:::', page(matter, offer, one, 'A', two)],
  [':::insert{into="#offer"}\nA\n:::', base.replace('off.\n', 'off.\n\nA\n\n')],
  ['<!-- Not for Acme. -->\n\n::hide{target="#offer"}\n::hide{target="#prices"}', page(matter, two)],
  ['::hide{target="#prices"}\n::show{target="#tax"}', page(matter, offer, '## Tax\n\nIncluded.', two)],
  ['::move{target="#faq" before="#offer"}', page(matter, two, offer, one)],
  [
    ':::insert{into="#faq"}\nA\n:::\n::move{target="#faq" after="#offer"}',
    page(matter, offer, two, 'A', one)
  ],
  ['::set{title="a: b" order=2}', base.replace('title: Shop', 'title: "a: b"\norder: 2')],
  [':::set\ntags: [a]\n:::', base.replace('Shop', 'Shop\ntags:\n  - a')],
  ['\uFEFF::hide{target="#faq"\u00A0was="Ask."}  \r\n', page(matter, offer, one)],
  ['', base]
])('%j', (overlay, markdown) => expect(applyOverlay(base, overlay)).toEqual({markdown, conflicts: []}))

test('`set` changes a section’s keys, and keeps text as text', () => {
  const {markdown} = applyOverlay(page('a', section), '::set{target="#grid" columns="2" title=2}')
  expect(markdown).toBe(page('a', section.replace('"1"', '"2"\ncolumns: 2')))
})

test('`__proto__` is a key like any other', () => {
  expect(applyOverlay('a\n', ':::set\n__proto__: {polluted: true}\n:::').markdown).toBe(
    '---\n__proto__:\n  polluted: true\n---\n\na\n'
  )
  expect({}.polluted).toBeUndefined()
})

test('a heading’s section leaves the next region’s marker alone', () => {
  const source = page('# A', 'a', '---\nlayout: single\n---', '# B')
  expect(applyOverlay(source, '::hide{target="#a"}').markdown).toBe(page('\n---\nlayout: single\n---', '# B'))
})

test('in a stack, `show` undoes a removal, and an old slug still finds its heading', () => {
  const locale = diffMarkdown(base, page(matter, one.replace('Prices', 'Prix'), two))
  const {markdown, conflicts} = applyOverlay(base, [
    locale,
    '::show{target="#offer"}\n::hide{target="#prices"}'
  ])
  expect([markdown, conflicts]).toEqual([page(matter, offer, two), []])
})

describe('conflicts', () => {
  const guarded =
    '<!-- Why. -->\n\n:::replace{target="#tax" was="Not included."}\nNone.\n:::\n\n::set{title=A was=Store}\n'
  const resolve = (decision) =>
    resolveConflicts(
      base,
      readLayer(guarded),
      {},
      new Map([
        ['replace-tax', decision],
        ['set-matter', 'local']
      ])
    )

  test.each([
    [':::replace{target="#ofer"}\nFree.\n:::', 'did you mean `#offer`?'],
    ['::move{target="#prices" into="#tax"}', 'a part of it'],
    ['::set{target="#offer" a=b}', 'has no place for it']
  ])('%j', (overlay, words) => {
    expect(applyOverlay(base, overlay, {onConflict: 'local'})).toMatchObject({
      markdown: base,
      conflicts: [{kind: 'orphaned', message: expect.stringContaining(words)}]
    })
  })

  test('a guard holds for the old text in any spelling', () => {
    for (const was of ['Ten *euros*. ## Tax Included.', 'Ten euros. Tax Included.']) {
      expect(applyOverlay(base, `::hide{target="#prices" was="${was}"}`).conflicts).toEqual([])
    }
    expect(applyOverlay(base, guarded)).toMatchObject({
      markdown: base,
      conflicts: [
        {id: 'replace-tax', kind: 'stale', was: 'Not included.', now: 'Included.', local: 'None.'},
        {was: 'Store', now: 'title: Shop'}
      ]
    })
    expect(rebaseOverlay(base, guarded).overlay).toBe(guarded)
  })

  test('are resolved in the author’s own text', () => {
    const kept = guarded.replace('Not included', 'Included').replace('was=Store', 'was="Shop"')
    expect(resolve('local')).toBe(kept)
    expect(resolve('base')).toBe('<!-- Why. -->\n\n::set{title=A was="Shop"}\n')
    expect(resolve({text: ':::tip\nZero.\n:::'})).toBe(
      kept.replace(':::replace', '::::replace').replace('None.\n:::', ':::tip\nZero.\n:::\n::::')
    )
  })
})

test.each([
  [':::replac{target="#a"}\nb\n:::', 'Line 1: Unexpected directive `replac`, did you mean `replace`?'],
  ['\n::hide{traget="#a"}', 'Line 2: Unexpected attribute `traget`'],
  ['::hide {target="#a"}', 'expected a directive'],
  ['::hide', 'without a target'],
  [':::insert{after="#a" before="#b"}\nc\n:::', 'exactly one of'],
  [':::replace{target="#a"}\nb', 'expected a closing `:::`'],
  [':::replace{target="#a"}\nb\n\n::hide{target="#c"}\n:::', 'inside `replace`'],
  [':::replace{target="#a"}\n:::tip\nb\n:::\n:::', 'more colons'],
  ['# A whole translation', 'no directive']
])('%j is refused', (overlay, words) => expect(() => applyOverlay(base, overlay)).toThrow(words))

test('text outside directives warns', () => {
  const ruleIds = []
  applyOverlay(base, 'Forgotten.\n\n::hide{target="#faq"}', {onWarning: ({ruleId}) => ruleIds.push(ruleId)})
  expect(ruleIds).toEqual(['overlay-stray-text'])
})
