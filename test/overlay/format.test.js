// Each fixture was written by the release that brought its version. Never write one again: users' files are not written again either.
import {readFileSync} from 'node:fs'
import {applyOverlay} from 'remark-quilt/overlay'
import {expect, test} from 'vitest'
import {fingerprint} from '../../dist/lib/overlay/page/identity.js'

const fixture = (version) =>
  ['base.md', 'page.overlay.json', 'applied.md'].map((name) =>
    readFileSync(new URL(`fixtures/format-${version}/${name}`, import.meta.url), 'utf8')
  )
const [base, stored, applied] = fixture(1)
const spoiled = (change) => {
  const overlay = JSON.parse(stored)
  change(overlay)
  return () => applyOverlay(base, overlay)
}

test('an overlay of format 1 applies, with its unresolved edits', () => {
  expect(applyOverlay(base, stored)).toMatchObject({
    markdown: applied,
    conflicts: [
      {id: 'p-01zge4q', kind: 'stale', local: 'Gare à la vapeur.'},
      {id: 'p-13ob7ex', kind: 'orphaned', local: 'Bientôt parti.'}
    ]
  })
})

test('also to a later source, and when saved with a BOM and CRLF', () => {
  const later = `${base.replace('hot steam', 'steam').replace('*fresh* water', '_fresh_\nwater')}\nSoon gone.\n`
  expect(applyOverlay(later, `\uFEFF${stored.replaceAll('\n', '\r\n')}`)).toEqual({
    markdown: `${applied.replace('Mind the hot steam', 'Gare à la vapeur')}\nBientôt parti.\n`,
    conflicts: []
  })
})

test('an overlay of format 2 applies, with its merged paragraphs, its deletion and its silenced warning', () => {
  const [base, stored, applied] = fixture(2)
  const warnings = []
  expect(
    applyOverlay(base, stored, {carry: true, onWarning: (warning) => warnings.push(warning)})
  ).toMatchObject({
    markdown: applied,
    conflicts: [],
    carried: [{local: 'Bientôt parti.', suggestion: ''}]
  })
  expect(warnings).toEqual([])
  expect(
    applyOverlay(base.replace('five minutes', 'six minutes'), stored, {carry: true}).conflicts
  ).toMatchObject([{kind: 'stale', local: expect.stringMatching(/^Versez.*minutes\.$/)}])
})

test.each([
  ['p', 'Boil _fresh_\nwater in a [pot](/pots)\\.', 'p-07rqq7j'],
  ['h1', 'Making tea {#tea}\n===', 'h1-06vkr3q'],
  ['row', 'Green | 2', 'row-1y60gmi'],
  ['code', '~~~js\n// Wait\nsleep(120)\n~~~', 'code-1at9s90'],
  ['html', '<p>Cafe\u0301</p>', 'html-08etjgj']
])('the fingerprint of a %s never changes', (kind, text, id) => expect(fingerprint(kind, text)).toBe(id))

test('a later version is refused, and unknown fields are not', () => {
  expect(spoiled(({metadata}) => Object.assign(metadata, {overlayVersion: 3}))).toThrow(
    expect.objectContaining({code: 'overlay-version', message: expect.stringContaining('version 3')})
  )
  expect(spoiled((overlay) => Object.assign(overlay, {format: 'tree-patch/v2'}))).toThrow('upgrade')
  expect(
    spoiled(({metadata, ops}) => [metadata, ops[0]].map((owner) => Object.assign(owner, {note: 'x'})))()
      .markdown
  ).toBe(applied)
})

test.each([
  ['`metadata.overlayVersion`', (overlay) => delete overlay.metadata],
  ['to be in the outline', ({metadata}) => metadata.outline.shift()],
  ['expected `)`', ({metadata}) => metadata.outline.push('(')],
  ['a guard with the old value', ({ops}) => delete ops[0].guards],
  ['Operation `key-0430wlh`: expected Markdown text', ({ops}) => Object.assign(ops[0], {value: 1})],
  ['unique in the patch', ({ops}) => ops.push(ops[0])]
])('a damaged overlay is refused: %s', (words, change) => {
  expect(spoiled(change)).toThrow(
    expect.objectContaining({code: 'overlay-damaged', message: expect.stringContaining(words)})
  )
})
