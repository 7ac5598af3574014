import {reasonOf} from '../messages/problem.js'
import {withoutBom} from '../text/decode.js'
import type {Edit} from './edits/edit.js'
import {OverlayError} from './errors.js'
import {compile} from './handwritten/compile.js'
import {type Handwritten, readHandwritten} from './handwritten/directives.js'
import type {Aliases} from './handwritten/targets.js'
import type {BlockPage} from './page/block.js'
import {bindStored} from './recognise/bind.js'
import {type Overlay, readStored, type Stored} from './stored/format.js'

/** A patch, its JSON text, or the text of a hand-written overlay. */
export type OverlayInput = Overlay | string

/** One overlay of either kind, read and checked. `name` is its path, or empty. */
export type Layer = {name: string} & (
  | {stored: Stored; handwritten?: undefined}
  | {handwritten: Handwritten; stored?: undefined}
)

export function readLayer(input: OverlayInput, name = ''): Layer {
  if (typeof input !== 'string') return {name, stored: readStored(input, name)}
  const text = withoutBom(input)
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

export function bind(page: BlockPage, layer: Layer, aliases: Aliases = new Map()): Edit[] {
  return layer.stored ? bindStored(page, layer.stored) : compile(page, layer.handwritten, aliases)
}
