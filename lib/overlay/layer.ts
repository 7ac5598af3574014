import {reasonOf} from '../messages/wording.js'
import {withoutBom} from '../text/decode.js'
import type {Edit} from './edits/edit.js'
import {OverlayError} from './errors.js'
import {compile} from './handwritten/compile.js'
import {type Handwritten, readHandwritten} from './handwritten/directives.js'
import type {Aliases} from './handwritten/targets.js'
import type {BlockPage} from './page/block.js'
import {parsePage} from './page/read-page.js'
import type {PageSyntax} from './page/syntax.js'
import {bindPo, type PoOverlay} from './po/bind.js'
import {syntaxIn} from './po/file/catalog.js'
import {looksLikePo, readCatalog} from './po/file/read.js'
import {bindStored} from './recognise/bind.js'
import {type Overlay, readStored, type Stored} from './stored/format.js'

/** A patch, its JSON text, or the text of a PO file or a hand-written overlay. */
export type OverlayInput = Overlay | string

/** One overlay of any kind, read and checked. `name` is its path, or empty. */
export type Layer = {name: string} & (
  | {stored: Stored; handwritten?: undefined; po?: undefined}
  | {handwritten: Handwritten; stored?: undefined; po?: undefined}
  | {po: PoOverlay; stored?: undefined; handwritten?: undefined}
)

/** `trusted` lets the text of a PO file add imports, ESM and expressions. */
export function readLayer(input: OverlayInput, name = '', trusted = false): Layer {
  if (typeof input !== 'string') return {name, stored: readStored(input, name)}
  const text = withoutBom(input)
  if (/\.pot?$/i.test(name) || (!/\.(?:json|mdx?)$/i.test(name) && looksLikePo(text)))
    return {name, po: {catalog: readCatalog(text, name), trusted}}
  const isJson = /\.json$/i.test(name) || (!/\.mdx?$/i.test(name) && /^\s*[[{]/.test(text))
  if (!isJson) return {name, handwritten: readHandwritten(text, name)}
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (error) {
    const cause = /^(?:<{7}|>{7}) /m.test(text)
      ? 'It has the markers of an unfinished merge'
      : `It is damaged, or not JSON: ${reasonOf(error)}`
    throw new OverlayError('overlay-damaged', name, cause, error)
  }
  return {name, stored: readStored(value, name)}
}

/** The syntax that an overlay names, or nothing for a hand-written one. `given` fills what a PO header lacks. */
export function syntaxOf({stored, po}: Layer, given: PageSyntax = {}): PageSyntax | undefined {
  return po ? {...given, ...syntaxIn(po.catalog)} : stored?.syntax
}

let lastRead: {text: string; settings: string[]; page: BlockPage} | undefined

/** `parsePage`, which remembers its last result, so that the languages of one page share a parse. */
export function parseShared(text: string, syntax: PageSyntax, bare = false): BlockPage {
  const settingsOf = ({format, dialect, separator, version = 2}: PageSyntax): string =>
    [format, dialect, separator, version, bare].join('\n')
  if (lastRead?.text !== text || !lastRead.settings.includes(settingsOf(syntax))) {
    const page = parsePage(text, syntax, bare)
    // The page names the format that was detected, which is how an overlay made from it will ask.
    lastRead = {text, settings: [syntax, page.syntax].map(settingsOf), page}
  }
  return lastRead.page
}

export function bind(page: BlockPage, layer: Layer, aliases: Aliases = new Map()): Edit[] {
  if (layer.po) return bindPo(page, layer.po).edits
  return layer.stored ? bindStored(page, layer.stored) : compile(page, layer.handwritten, aliases)
}
