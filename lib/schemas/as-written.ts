import type {Attributes} from '../regions/nodes.js'
import {toJsonText} from './json.js'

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
