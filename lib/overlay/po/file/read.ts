import {parseMessages} from '#gettext'
import {quote, reasonOf} from '../../../messages/wording.js'
import {withoutBom} from '../../../text/decode.js'
import {declaredCharset} from '../../../text/decode-file.js'
import {OverlayError} from '../../errors.js'
import {type Catalog, createCatalog, type Entry, fieldOf, fields, keyOf, poVersion} from './catalog.js'
import {scanEntries, type WrittenEntry, withPlainEscapes} from './scan.js'

/** Whether text that has no file name is PO: its first line that is no comment starts an entry. */
export const looksLikePo = (text: string): boolean =>
  /^msg(?:id|ctxt)[ \t]*"/.test(/^[ \t]*([^#\s].*)/m.exec(text)?.[1] ?? '')

/** Throws an `OverlayError` for a file that is damaged or from a later release. `name` is its path, or empty. */
export function readCatalog(input: string, name = ''): Catalog {
  const text = withoutBom(input)
  let catalog: Catalog
  try {
    catalog = parseCatalog(text)
  } catch (thrown) {
    throw new OverlayError('overlay-damaged', name, reasonOf(thrown), thrown)
  }
  const version = fieldOf(catalog, fields.version) ?? String(poVersion)
  if (version === String(poVersion)) return catalog
  throw new OverlayError(
    'overlay-version',
    name,
    `It has version ${quote(version)}, and this release reads up to version ${poVersion}: upgrade remark-quilt`
  )
}

function parseCatalog(text: string): Catalog {
  const {entries: written, trailer} = scanEntries(text)
  const declared = declaredCharset(text.slice(0, 16_384))
  const charset = !declared || declared === 'CHARSET' ? 'utf-8' : declared
  const messages = written.flatMap(({strings, previous}, index) => [
    ...linesOf(`entry ${index} `, strings),
    ...(previous.has('msgid') ? linesOf(`previous ${index} `, new Map([...previous, ['msgstr', '']])) : [])
  ])
  const parsed = new Map(
    (messages.length > 0 ? parseMessages(withPlainEscapes(messages.join('\n'), charset)) : []).map(
      ({msgctxt = '', ...message}) => {
        const [label = ''] = /^\w+ \d+ /.exec(msgctxt) ?? []
        return [label, {...message, context: msgctxt.slice(label.length)}]
      }
    )
  )

  const byKey = new Map<string, Entry>()
  const texts = new Map<Entry, string>()
  for (const [index, own] of written.entries()) {
    const {msgid = '', msgid_plural, msgstr = [], context} = parsed.get(`entry ${index} `) ?? {}
    const previous = parsed.get(`previous ${index} `)
    const entry: Entry = {
      context: own.strings.has('msgctxt') ? context : undefined,
      source: msgid,
      text: msgstr[0] ?? '',
      previous: previous?.msgid,
      previousContext: own.previous.has('msgctxt') ? previous?.context : undefined,
      obsolete: own.obsolete,
      plural: msgid_plural === undefined ? undefined : {source: msgid_plural, texts: msgstr.slice(1)},
      ...commentsOf(own)
    }
    const twin = entry.obsolete ? undefined : byKey.get(keyOf(entry))
    // A merge can repeat an entry. That is harmless only if both say the same.
    if (twin && twin.text !== entry.text)
      throw new Error(
        `Line ${own.line}: Unexpected second entry for ${quote(msgid)}, with another \`msgstr\``
      )
    if (twin) continue
    if (!entry.obsolete) byKey.set(keyOf(entry), entry)
    texts.set(entry, own.lines.join('\n'))
  }
  const header = byKey.get('') ?? createCatalog().header
  const entries = [...texts.keys()].filter((entry) => entry !== header)
  return {header, entries, file: {text, entries: texts, trailer}}
}

/** The label goes before the context, which keeps each message apart from all others. */
function linesOf(label: string, strings: ReadonlyMap<string, string>): string[] {
  const lines = [`msgctxt "${label}${strings.get('msgctxt') ?? ''}"`]
  for (const [keyword, value] of strings) if (keyword !== 'msgctxt') lines.push(`${keyword} "${value}"`)
  return lines
}

function commentsOf({
  comments
}: WrittenEntry): Pick<Entry, 'notes' | 'extracted' | 'references' | 'flags' | 'fuzzy'> {
  const marked = (mark: string): string[] =>
    comments.filter((line) => line[1] === mark).map((line) => line.slice(2).trim())
  const flags = marked(',').flatMap((line) => line.split(/\s*,\s*/).filter(Boolean))
  return {
    notes: comments.filter((line) => !/^#[.:,]/.test(line)).map((line) => line.replace(/^# ?/, '')),
    extracted: marked('.'),
    references: marked(':'),
    flags: flags.filter((flag) => flag !== 'fuzzy'),
    fuzzy: flags.includes('fuzzy')
  }
}
