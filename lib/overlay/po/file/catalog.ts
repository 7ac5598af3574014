import type {PageSyntax} from '../../page/syntax.js'

/** One entry of a PO file. Entries are never changed in place. */
export interface Entry {
  /** The `msgctxt`. An empty one differs from none. */
  readonly context?: string | undefined
  /** The `msgid`. */
  readonly source: string
  /** The `msgstr`. */
  readonly text: string
  readonly fuzzy: boolean
  /** The `#| msgid`: the source that a fuzzy text was written for. */
  readonly previous?: string | undefined
  readonly previousContext?: string | undefined
  readonly obsolete: boolean
  /** The translator comments, `# …`. */
  readonly notes: readonly string[]
  /** The extracted comments, `#. …`. */
  readonly extracted: readonly string[]
  readonly references: readonly string[]
  /** The flags other than `fuzzy`. */
  readonly flags: readonly string[]
  /** Pages have no plurals, but an entry that another tool added is kept whole. `texts` are the later forms. */
  readonly plural?: {source: string; texts: readonly string[]} | undefined
}

/** The content of a PO file. */
export interface Catalog {
  /** The entry with the empty `msgid`, whose text holds the header fields. */
  readonly header: Entry
  readonly entries: readonly Entry[]
  /** How the file was written, so that an entry which does not change keeps its wrapping. */
  readonly file?: {text: string; entries: ReadonlyMap<Entry, string>; trailer: string} | undefined
}

export const emptyEntry: Entry = {
  source: '',
  text: '',
  fuzzy: false,
  obsolete: false,
  notes: [],
  extracted: [],
  references: [],
  flags: []
}

/** The version of the rules by which a page becomes entries. It is raised when an older release would misread a file. */
export const poVersion = 1

export const fields = {
  version: 'X-Quilt-Version',
  format: 'X-Quilt-Format',
  dialect: 'X-Quilt-Dialect',
  separator: 'X-Quilt-Separator',
  prose: 'X-Quilt-Prose'
}

/** The whole `msgstr` of a block that the translation leaves out. */
export const hideMark = '::hide'

/** The whole `msgstr` of a block whose translation is part of the entry before it. */
export const joinMark = '::joined'

export const isMark = (text: string): boolean => text.trim() === hideMark || text.trim() === joinMark

export const isFilled = ({text}: Entry): boolean => text.trim() !== ''

export const keyOf = ({context, source}: {context?: string | undefined; source: string}): string =>
  context === undefined ? source : `${context}\u0004${source}`

const isField = (line: string, name: string): boolean =>
  line.toLowerCase().startsWith(`${name.toLowerCase()}:`)

export function fieldOf({header}: Catalog, name: string): string | undefined {
  const line = header.text.split('\n').find((other) => isField(other, name))
  return line?.slice(name.length + 1).trim() || undefined
}

/** Sets header fields. The others, and their order, stay. A value of `undefined` changes nothing. */
export function withFields(catalog: Catalog, values: Record<string, string | undefined>): Catalog {
  const changed = Object.entries(values).filter(([name, value]) => value && value !== fieldOf(catalog, name))
  if (changed.length === 0) return catalog
  const lines = catalog.header.text.split('\n').filter(Boolean)
  for (const [name, value] of changed) {
    const index = lines.findIndex((line) => isField(line, name))
    lines[index < 0 ? lines.length : index] = `${name}: ${value}`
  }
  return {...catalog, header: {...catalog.header, text: `${lines.join('\n')}\n`}}
}

/** An empty catalog, whose header `msgfmt -c` accepts in silence. It has no date, so a sync has none to change. */
export function createCatalog(language = ''): Catalog {
  const lines = [
    'Project-Id-Version: docs',
    'PO-Revision-Date: ',
    'Last-Translator: ',
    'Language-Team: ',
    `Language: ${language.replace(/-(?=[A-Z]{2}$)/, '_')}`,
    'MIME-Version: 1.0',
    'Content-Type: text/plain; charset=UTF-8',
    'Content-Transfer-Encoding: 8bit'
  ]
  return {header: {...emptyEntry, text: `${lines.join('\n')}\n`}, entries: []}
}

/** How the catalog's page is read. Format 1 cuts a page as overlay version 2 does. */
export function syntaxIn(catalog: Catalog): PageSyntax {
  const [format, dialect, separator] = [fields.format, fields.dialect, fields.separator].map((name) =>
    fieldOf(catalog, name)
  )
  return {
    version: 2,
    ...((format === 'md' || format === 'mdx') && {format}),
    ...((dialect === 'multidoc' || dialect === 'keyed') && {dialect}),
    ...(separator && {separator})
  }
}

/** The values of an entry's translator comments of the form `name: value`. */
export function notesOf({notes}: Entry, name: string): string[] {
  return notes.flatMap((note) => (isField(note, name) ? note.slice(name.length + 1).trim() : []))
}

export function withNotes(entry: Entry, name: string, values: readonly string[]): Entry {
  if (notesOf(entry, name).join('\n') === values.join('\n')) return entry
  const others = entry.notes.filter((note) => !isField(note, name))
  return {...entry, notes: [...others, ...values.map((value) => `${name}: ${value}`)]}
}

/** The entry with text that is right for its `msgid`. */
export const withCurrentText = (entry: Entry, text: string): Entry => ({
  ...entry,
  text,
  fuzzy: false,
  previous: undefined,
  previousContext: undefined
})

/** Is equal for entries that give one source the same translation. */
export const pairKeyOf = ({source, text}: Entry): string => `${source}\0${text}`
