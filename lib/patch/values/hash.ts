import {UnsupportedRuntimeValueError} from '../errors.js'
import {type Conversion, convert} from './copy.js'
import {digest} from './digest.js'
import {canonicalJson, isJson, isPlainObject, isScalar} from './json.js'
import {isWhole, type Rule} from './schema.js'

/** The hash that an `attrHash` guard holds. */
export function hashValue(value: unknown, rule?: Rule): string {
  if (rule && isWhole(rule)) return hashWhole(value, rule)
  if (isScalar(value)) return digest(['primitive', JSON.stringify(value)])
  if (Array.isArray(value)) {
    const parts = ['array']
    for (let index = 0; index < value.length; index++) {
      parts.push(hashValue(value[index], rule?.below.get(String(index))))
    }
    return digest(parts)
  }
  if (!isPlainObject(value)) throw unhashable()
  const parts = ['object']
  for (const key of Object.keys(value).sort()) {
    parts.push(digest(['entry', JSON.stringify(key), hashValue(value[key], rule?.below.get(key))]))
  }
  return digest(parts)
}

/** An adapter's value inside an atomic one has no JSON text, so its hash stands in. */
const hashingForeign: Conversion = {foreign: hashValue}

function hashWhole(value: unknown, rule: Rule): string {
  const {adapter} = rule
  if (adapter?.hash) return digest(['adapter', String(adapter.hash(value))])
  if (adapter?.codec)
    return digest(['codec', adapter.codec.codecId, canonicalJson(adapter.codec.serialize(value))])
  if (isJson(value)) return digest(['json', canonicalJson(value)])
  if (adapter || !(Array.isArray(value) || isPlainObject(value))) throw unhashable()
  return digest(['json', canonicalJson(convert(value, rule, [], hashingForeign))])
}

function unhashable(): Error {
  return new UnsupportedRuntimeValueError(
    'Cannot hash a value that is not JSON: give its adapter `hash` or `codec`'
  )
}
