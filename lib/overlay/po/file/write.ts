import {type Catalog, type Entry, fieldOf, keyOf, withFields} from './catalog.js'
import {escapeString} from './scan.js'

/**
 * The text of a PO file, in UTF-8. A catalog that says what its file did gives that file back. In one that has
 * changed, the other entries keep the wrapping that an editor gave them. New strings are not wrapped.
 * The library's own writer would sort the entries by context.
 */
export function writeCatalog(catalog: Catalog): string {
  const {file} = catalog
  const written = new Map([...(file?.entries ?? [])].map(([entry, text]) => [formatEntry(entry), text]))
  const entries = withUniqueKeys(catalog.entries).map(formatEntry)
  if (file && [formatEntry(catalog.header), ...entries].join('\n') === [...written.keys()].join('\n'))
    return file.text

  const isUtf8 = /charset=utf-8/i.test(fieldOf(catalog, 'Content-Type') ?? '')
  const {header} = withFields(catalog, isUtf8 ? {} : {'Content-Type': 'text/plain; charset=UTF-8'})
  // Numeric escapes are bytes of the old charset.
  const parts = [formatEntry(header), ...entries].map((text) => (isUtf8 && written.get(text)) || text)
  // With a blank last line, git can merge an entry that is added at the end with an edit of the one before it.
  const end = !file?.text || /\n\r?\n$/.test(file.text) ? '\n\n' : '\n'
  const text = `${[...parts, ...(file?.trailer ? [file.trailer] : [])].join('\n\n')}${end}`
  return file?.text.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text
}

/** gettext refuses a repeated key, also when one of the two entries is obsolete. */
function withUniqueKeys(entries: readonly Entry[]): Entry[] {
  const taken = new Set(['', ...entries.filter(({obsolete}) => !obsolete).map(keyOf)])
  return entries.map((entry) => {
    if (!entry.obsolete) return entry
    let unique = entry
    for (let count = 1; taken.has(keyOf(unique)); count++) unique = {...entry, context: `earlier ${count}`}
    taken.add(keyOf(unique))
    return unique
  })
}

function formatEntry(entry: Entry): string {
  const {plural} = entry
  const flags = [...(entry.fuzzy ? ['fuzzy'] : []), ...entry.flags]
  const previous = [...field('msgctxt', entry.previousContext), ...field('msgid', entry.previous)]
  const strings = [
    ...field('msgctxt', entry.context),
    ...field('msgid', entry.source),
    ...field('msgid_plural', plural?.source),
    ...[entry.text, ...(plural?.texts ?? [])].flatMap((text, index) =>
      field(plural ? `msgstr[${index}]` : 'msgstr', text)
    )
  ]
  const comments = (mark: string, texts: readonly string[]): string[] =>
    texts.flatMap((text) => text.split(/\r\n?|\n/)).map((line) => `${mark} ${line}`.trimEnd())
  return [
    ...comments('#', entry.notes),
    ...comments('#.', entry.extracted),
    ...comments('#:', entry.references),
    ...(flags.length > 0 ? [`#, ${flags.join(', ')}`] : []),
    ...previous.map((line) => `${entry.obsolete ? '#~|' : '#|'} ${line}`),
    ...strings.map((line) => (entry.obsolete ? `#~ ${line}` : line))
  ].join('\n')
}

/** Text of several lines gets a string for each. */
function field(keyword: string, text: string | undefined): string[] {
  if (text === undefined) return []
  const strings = text.split(/(?<=\n)/).map((line) => `"${escapeString(line)}"`)
  return strings.length > 1 ? [`${keyword} ""`, ...strings] : [`${keyword} ${strings[0]}`]
}
