import remarkQuilt from 'remark-quilt'
import {applyOverlay, diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {toHtml} from '../support/pipeline.js'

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
