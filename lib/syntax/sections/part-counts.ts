import type {Validator} from '../../schemas/schema.js'
import type {Attributes} from '../../values/attributes.js'

export interface PartCount {
  min: number
  max: number
}

/** How many parts each built-in layout has. */
export const partCounts = new Map<unknown, PartCount>([
  ['intro', {min: 1, max: 1}],
  ['single', {min: 1, max: 1}],
  ['two-column', {min: 2, max: 2}],
  ['three-column', {min: 3, max: 3}],
  ['feature-grid', {min: 2, max: Number.POSITIVE_INFINITY}],
  ['steps', {min: 2, max: Number.POSITIVE_INFINITY}]
])

export function partCountFault(parts: number, {min, max}: PartCount, label: string): string | undefined {
  if (parts >= min && parts <= max) return undefined
  const expected =
    min === max ? `exactly ${min}` : Number.isFinite(max) ? `${min} to ${max}` : `${min} or more`
  return `Unexpected ${parts} ${parts === 1 ? 'part' : 'parts'} in ${label}, expected ${expected}`
}

/** A section schema may also say how many parts a section has, with a method `partCount`. */
export function partCountOf({schema}: Validator, attributes: Attributes): PartCount | undefined {
  const {partCount} = schema as {partCount?: unknown}
  return typeof partCount === 'function' ? partCount.call(schema, attributes) : undefined
}
