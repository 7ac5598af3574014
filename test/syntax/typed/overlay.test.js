import remarkQuilt from 'remark-quilt'
import {applyOverlay, diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {toHtml} from '../../support/pipeline.js'

const plugins = {
  blockdown: {},
  multidoc: {typedBlocks: {dialect: 'multidoc'}},
  keyed: {keyedBlocks: true}
}
const htmlOf = (dialect, text, overlays) =>
  toHtml([[remarkQuilt, {...plugins[dialect], overlay: {overlays}}]], text)

describe.each([
  [
    'blockdown',
    '---\ntitle: one\nlast: one\n---!mermaid#a[one]\n\npie one\n\n---!md[continued]\n\nText one.\n\n---!md#b\n\nEnd one.\n'
  ],
  ['multidoc', 'title: one\nlast: one\n--- code id:a caption:one\n# one\n\n--- markdown id:b\nEnd one.\n'],
  ['keyed', '@title "one"\nText one.\n---\n@id "b"\n@hint "one"\nLeft one.\n+++\nRight one.\n']
])('a %s page', (dialect, source) => {
  test('takes a stored overlay', () => {
    const copy = source.replaceAll('one', 'eins')
    const overlay = diffMarkdown(source, copy, dialect === 'blockdown' ? {} : {dialect})
    expect(applyOverlay(source, overlay)).toMatchObject({markdown: copy, conflicts: []})
    expect(htmlOf(dialect, source, overlay)).toBe(htmlOf(dialect, copy))
  })
})

test.each([
  [
    'blockdown',
    '---!mermaid#a[x]\npie\n---!md[continued]\nText.\n---!md#b\nEnd.\n',
    ':::replace{target="#a"}\ngraph {\n:::\n\n::set{target="#a" metadata=y}\n\n:::replace{target="#b"}\nFin.\n:::',
    '---!mermaid#a[y]\ngraph {\n---!md[continued]\nText.\n---!md#b\nFin.\n'
  ],
  [
    'multidoc',
    'title: a\n--- code id:a c:d\nx\n',
    '::set{title=b}\n\n::set{target="#a" c="e f"}',
    'title: b\n--- code id:a c:"e f"\nx\n'
  ],
  [
    'keyed',
    'A\n---\n@id "a"\n@c "d"\nx\n',
    '::set{target="#a" c="e f" z=1}\n\n:::replace{target="#a"}\ny\n:::',
    'A\n---\n@id "a"\n@c "e f"\n@z 1\ny\n'
  ]
])('a %s page takes an overlay written by hand', (dialect, source, overlay, expected) => {
  expect(htmlOf(dialect, source, [overlay])).toBe(htmlOf(dialect, expected))
})
