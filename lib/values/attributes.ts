import {toJsonText} from './json.js'

export type Attributes = Record<string, unknown>

/** An id from an attribute. Accents are composed, so both spellings of `é` are one id. */
export function toId(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value).normalize() : undefined
}

const inputs = new WeakMap<Attributes, {input: Attributes; output: string}>()

export function rememberInput(output: Attributes, input: Attributes): void {
  inputs.set(output, {input, output: toJsonText(output)})
}

/**
 * Attributes without a schema's defaults and coercions, unless a plugin has edited them since.
 * Formatting a file must not write defaults into it, and a schema need not accept its own output.
 */
export function asWritten(attributes: Attributes): Attributes {
  const known = inputs.get(attributes)
  return known?.output === toJsonText(attributes) ? known.input : attributes
}
