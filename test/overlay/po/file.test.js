import {expect, test} from 'vitest'
import {readCatalog, withCurrentText, writeCatalog} from '../../../dist/lib/overlay/index.js'
import {parseMessages as inBrowser} from '../../../dist/lib/platform/gettext-bundled.js'
import {parseMessages as inNode} from '../../../dist/lib/platform/gettext-lazy.js'

const saved = String.raw`# A team's file.
msgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\n"
"X-Generator: Poedit 3.0\n"

#   Indented note
#. type: heading 2
#, fuzzy, max-length:20
#| msgctxt "old"
#| msgid ""
#| "Old "
#| "\"tea\""
msgctxt "2"
msgid "Tea"
msgstr ""
"Le "
"thé"

msgctxt "1"
msgid "Tea"
msgstr "\303\251 \x41 \* \\n"

msgctxt ""
msgid "Tea"
msgstr "Vide"

msgid "Tea"
msgid_plural "Teas"
msgstr[0] "Thé"
msgstr[1] "Thés"

#~| msgid "Older"
#~ msgid "constructor"
#~ msgstr "Parti"
`

test('keeps the order, the contexts, the escapes and the previous source', () => {
  expect(readCatalog(saved).entries).toMatchObject([
    {
      context: '2',
      text: 'Le thé',
      fuzzy: true,
      previous: 'Old "tea"',
      previousContext: 'old',
      notes: ['  Indented note']
    },
    {context: '1', text: 'é A \\* \\n'},
    {context: '', text: 'Vide'},
    {context: undefined, text: 'Thé', plural: {source: 'Teas', texts: ['Thés']}},
    {source: 'constructor', obsolete: true, previous: 'Older'}
  ])
})

test.each([
  ['a byte order mark', `\uFEFF${saved}`],
  ['CRLF', saved.replaceAll('\n', '\r\n')],
  ['no blank lines', saved.replaceAll('\n\n', '\n')],
  ['indentation', saved.replace(/^(?=["m])/gm, '  ')],
  ['other wrapping', saved.replace('"Vide"', '""\n"Vi" "d"\n"e"')]
])('reads the same with %s', (_, text) => {
  expect(readCatalog(text).entries).toEqual(readCatalog(saved).entries)
})

test('rewrites only the entry that changed', () => {
  const catalog = readCatalog(saved)
  expect(writeCatalog(catalog)).toBe(saved)
  const entries = catalog.entries.with(2, withCurrentText(catalog.entries[2], 'Un\n"deux"'))
  expect(writeCatalog({...catalog, entries})).toBe(saved.replace('"Vide"', '""\n"Un\\n"\n"\\"deux\\""'))
  expect(readCatalog(writeCatalog({...catalog, file: undefined})).entries).toEqual(catalog.entries)
})

test('gives an obsolete entry another key than a live one', () => {
  const catalog = readCatalog('msgid "a"\nmsgstr "b"\n\n#~ msgid "a"\n#~ msgstr "c"\n')
  expect(writeCatalog(catalog)).toContain('#~ msgctxt "earlier 1"\n#~ msgid "a"')
})

test.each([
  ['inside a string', 'msgid "a"\nmsgstr "b', /Line 2.*cut off/],
  ['after an escaped quote', 'msgid "a"\nmsgstr "b\\"', /Line 2.*cut off/],
  ['after a msgid', 'msgid "a"\nmsgstr "b"\n\nmsgid "c"\n', /Line 4.*cut off/],
  ['after a comment', 'msgid "a"\nmsgstr "b"\n\n#: a.md\n', /Line 4.*cut off/],
  ['by a merge', 'msgid "a"\n<<<<<<< HEAD\nmsgstr "b"\n', /Line 2.*unfinished merge/],
  ['by a repeat', 'msgid "a"\nmsgstr "b"\nmsgid "a"\nmsgstr "c"\n', /Line 3.*second entry/],
  ['by a missing msgstr', 'msgid "a"\nmsgid "b"\nmsgstr "c"\n', /Line 2.*`msgid`/]
])('refuses a file that is damaged %s', (_, text, reason) => {
  expect(() => readCatalog(text, 'fr/a.po')).toThrow(new RegExp(`\`fr/a\\.po\`.*${reason.source}`))
})

test('a browser reads messages as the library does', () => {
  const text = 'msgctxt "entry 0 é"\nmsgid "a\\n\t\\"b\\\\"\nmsgid_plural "c"\nmsgstr[0] "😀"\nmsgstr[1] ""'
  expect(inBrowser(text)).toEqual(inNode(text))
})
