import {isRecord} from '../values/json.js'
import {valueAt} from './known-keys.js'

export type JsonSchema = Readonly<Record<string, unknown>>

/** The keywords whose value is a schema or a list of schemas. Others, such as `default`, hold data. */
const holdsSchemas = [
  ...['items', 'prefixItems', 'additionalItems', 'unevaluatedItems', 'contains'],
  ...['additionalProperties', 'unevaluatedProperties', 'propertyNames'],
  ...['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else']
]
const holdsNamedSchemas = [
  'properties',
  'patternProperties',
  'dependentSchemas',
  'dependencies',
  '$defs',
  'definitions'
]

/** Every schema object inside one JSON Schema, with its JSON pointer and the target of its `$ref`. */
export class Subschemas {
  readonly #places = new Map<JsonSchema, {pointer: string; base: string}>()
  readonly #byAddress = new Map<string, JsonSchema>()
  readonly #targets = new Map<JsonSchema, unknown>()

  constructor(root: JsonSchema) {
    this.#add(root, '', 'schema:/root')
    // A `$ref` may lead below a keyword that is not JSON Schema's. The loop also reaches what is added there.
    for (const [schema, {base}] of this.#places) this.#follow(schema, base)
  }

  get all(): JsonSchema[] {
    return [...this.#places.keys()]
  }

  /** The pointer as it stands in a URL's fragment. */
  pointerOf(schema: JsonSchema): string | undefined {
    return this.#places.get(schema)?.pointer
  }

  targetOf(schema: JsonSchema): unknown {
    return this.#targets.get(schema)
  }

  #add(schema: unknown, pointer: string, outer: string): void {
    if (!isRecord(schema) || this.#places.has(schema)) return
    const id = addressOf(schema.$id, outer)
    const base = id?.replace(/#.*/, '') ?? outer
    this.#places.set(schema, {pointer, base})
    if (id || pointer === '') this.#byAddress.set(id ?? base, schema)
    for (const anchor of [schema.$anchor, schema.$dynamicAnchor])
      if (typeof anchor === 'string') this.#byAddress.set(`${base}#${anchor}`, schema)

    for (const [keyword, value] of Object.entries(schema)) {
      const isNamed = holdsNamedSchemas.includes(keyword) && isRecord(value)
      if (!isNamed && !holdsSchemas.includes(keyword)) continue
      if (!isNamed && !Array.isArray(value)) this.#add(value, `${pointer}/${keyword}`, base)
      else {
        for (const [name, inner] of Object.entries(value as object)) {
          const step = encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'))
          this.#add(inner, `${pointer}/${keyword}/${step}`, base)
        }
      }
    }
  }

  #follow(schema: JsonSchema, base: string): void {
    const address = addressOf(schema.$ref ?? schema.$dynamicRef ?? schema.$recursiveRef, base)
    if (!address) return
    const [document = '', fragment = ''] = address.split('#')
    const resource = this.#byAddress.get(fragment.startsWith('/') ? document : address)
    if (!resource) return
    const pointer = fragment.startsWith('/') ? fragment : ''
    const target = valueAt(resource, stepsOf(decodeURIComponent(pointer)))
    this.#targets.set(schema, target)
    this.#add(target, this.pointerOf(resource) + pointer, document)
  }
}

/** The keys in a JSON pointer. */
export function stepsOf(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'))
}

function addressOf(reference: unknown, base: string): string | undefined {
  return typeof reference === 'string' && URL.canParse(reference, base)
    ? new URL(reference, base).href.replace(/#\/?$/, '')
    : undefined
}
