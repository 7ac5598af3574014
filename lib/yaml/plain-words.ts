import type {Attributes} from '../values/attributes.js'

const line = /^([a-z][\w-]{0,99}): (\p{L}(?:[\p{L}\p{M}\p{N} !&'()+,./?_-]*[\p{L}\p{M}\p{N}!).?])?)$/iu
const keyword = /^(?:true|false|null)$/i

/**
 * Reads YAML in which every line is `key: Some plain words`, and gives nothing for any other. Most front matter and
 * most sections are of this kind, and the library takes as long to read them as the native parser takes for a page.
 */
export function readPlainWords(text: string): Attributes | undefined {
  const attributes: Attributes = {}
  for (const written of text.split('\n')) {
    const [, key, value] = line.exec(written) ?? []
    if (key === undefined || value === undefined || keyword.test(key) || key in attributes) return undefined
    if (value === 'true' || value === 'false') attributes[key] = value === 'true'
    else if (keyword.test(value)) return undefined
    else attributes[key] = value
  }
  return attributes
}
