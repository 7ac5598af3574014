import {MalformedPatchError, MissingCodecError, UnsupportedRuntimeValueError} from '../errors.js'
import type {JsonValue, ValueAdapter} from '../types/tree.js'
import {type Conversion, cloneValue, convert, describeValue} from './copy.js'
import {equalValues} from './equal.js'
import {canonicalJson, isJson} from './json.js'
import {pathToPointer} from './pointer.js'
import type {Rule} from './schema.js'

const encoding: Conversion = {
  foreign(value, rule, keys) {
    const codec = rule?.adapter?.codec
    const path = pathToPointer(keys)
    if (!codec) {
      throw new MissingCodecError(`Cannot write ${describeValue(value, keys)} into a patch without a codec`, {
        path
      })
    }
    const json = codec.serialize(value)
    if (!isJson(json)) {
      throw new UnsupportedRuntimeValueError(`Expected the codec \`${codec.codecId}\` to give JSON`, {path})
    }
    return {$codec: codec.codecId, value: cloneValue(json)}
  }
}

const encodingData: Conversion = {
  ...encoding,
  envelope(_value, _rule, keys) {
    const path = pathToPointer(keys)
    throw new UnsupportedRuntimeValueError(
      `Cannot write the data at \`${path}\` into a patch, which reserves the shape \`{$codec, value}\``,
      {path}
    )
  }
}

const decoding: Conversion = {
  freeze: true,
  foreign(value, _rule, keys) {
    throw new MalformedPatchError(`Unexpected ${describeValue(value, keys)}, expected JSON`)
  },
  envelope({$codec: codecId, value}, rule, keys) {
    const codec = rule?.adapter?.codec
    const path = pathToPointer(keys)
    if (codec?.codecId !== codecId) {
      throw new MissingCodecError(`The schema has no codec \`${codecId}\` at \`${path}\``, {path, codecId})
    }
    try {
      return codec.deserialize(cloneValue(value))
    } catch (cause) {
      const message = `The codec \`${codecId}\` cannot read the value at \`${path}\``
      throw new MalformedPatchError(message, {path, codecId}, {cause})
    }
  }
}

/** Turns the value at `keys`, whose rule is `rule`, into JSON for a patch. */
export type Encode = (value: unknown, rule?: Rule, keys?: readonly string[]) => JsonValue

/** For what an author passes, in which an envelope is a value that is encoded already. */
export const encodeInput: Encode = (value, rule, keys = []) =>
  convert(value, rule, [...keys], encoding) as JsonValue

/** For what a tree holds, in which an envelope is data that would not read back as itself. */
export const encodeData: Encode = (value, rule, keys = []) =>
  convert(value, rule, [...keys], encodingData) as JsonValue

export function decodeValue(value: JsonValue, rule?: Rule, keys: readonly string[] = []): unknown {
  return convert(value, rule, [...keys], decoding)
}

const ruleOf = <Value>(adapter?: ValueAdapter<Value>): Rule => ({adapter, below: new Map()})

/** A value as a patch holds it: itself if it is JSON, or else an envelope from the adapter's codec. */
export function encodePersistedValue<Value>(value: Value, adapter?: ValueAdapter<Value>): JsonValue {
  return encodeData(value, ruleOf(adapter))
}

export function decodePersistedValue<Value = JsonValue>(
  value: JsonValue,
  adapter?: ValueAdapter<Value>
): Value {
  return decodeValue(value, ruleOf(adapter)) as Value
}

export const defaultJsonValueAdapter: Required<Omit<ValueAdapter<JsonValue>, 'codec'>> = Object.freeze({
  equals: (left: JsonValue, right: JsonValue) => equalValues(left, right),
  hash: canonicalJson,
  clone: (value: JsonValue) => encodeInput(value)
})
