import type {Ajv, ErrorObject} from 'ajv'
import {createAjv} from '#ajv'
import {nearest, quote, reasonOf} from '../messages/wording.js'
import {type JsonSchema, Subschemas} from './subschemas.js'

export interface CompiledSchema {
  root: JsonSchema
  subschemas: Subschemas
  /** Checks a value against the subschema at a pointer, or against the whole schema for an empty one. */
  errorsAt(pointer: string, value: unknown): ErrorObject[]
  /** Says what the schema seems to ask for that is not checked. */
  ignored: string[]
}

const since2019 = [
  'unevaluatedProperties',
  'unevaluatedItems',
  'dependentRequired',
  'dependentSchemas',
  'minContains',
  'maxContains'
]
/** The keywords whose misspelling lets bad data through. */
const constraints = [
  ...since2019,
  ...[
    'type',
    'enum',
    'const',
    'required',
    'properties',
    'additionalProperties',
    'items',
    'prefixItems',
    'pattern',
    'format'
  ],
  ...[
    'minimum',
    'maximum',
    'minLength',
    'maxLength',
    'minItems',
    'maxItems',
    'uniqueItems',
    'multipleOf',
    'anyOf',
    'oneOf',
    'allOf'
  ]
]

/** Compiles a JSON Schema with Ajv. Throws if the schema is not valid. */
export function compileSchema({$schema, ...root}: JsonSchema): CompiledSchema {
  const subschemas = new Subschemas(root)
  // Ajv would give a promise for such a schema. Nothing in it can wait, so the keyword is not needed.
  if (subschemas.all.some(({$async}) => $async === true)) {
    const text = JSON.stringify({$schema, ...root}, (key, value) =>
      key === '$async' && value === true ? undefined : value
    )
    return compileSchema(JSON.parse(text))
  }

  const ajv = createAjv(draftOf($schema, subschemas.all), {
    allErrors: true,
    verbose: true,
    strict: false,
    discriminator: true,
    ownProperties: true,
    logger: false
  })
  ajv.removeKeyword('multipleOf').addKeyword({
    keyword: 'multipleOf',
    type: 'number',
    schemaType: 'number',
    errors: false,
    error: {message: ({schema}) => `must be multiple of ${schema}`},
    validate: (step: number, value: number) => isMultiple(value, step)
  })
  const errorsAt = (pointer: string, value: unknown): ErrorObject[] => {
    const check = ajv.getSchema(pointer ? `quilt#${pointer}` : 'quilt')
    if (!check) throw new Error(`Cannot find ${quote(`#${pointer}`)} in the schema`)
    return check(value) ? [] : (check.errors ?? [])
  }
  try {
    ajv.addSchema(root, 'quilt').getSchema('quilt')
  } catch (cause) {
    const old = oldDraftOf($schema, subschemas.all)
    if (!old) throw cause
    const advice =
      'expected draft 7, 2019-09 or 2020-12, which have `$id` for `id` and a number for `exclusiveMinimum`'
    throw new Error(`It is written in draft ${old} of JSON Schema (${reasonOf(cause)}), ${advice}`, {cause})
  }
  return {
    root,
    subschemas,
    errorsAt,
    ignored: [...new Set(subschemas.all.flatMap((schema) => ignoredIn(schema, ajv)))]
  }
}

/** A schema that names no draft gets the latest, unless it gives `items` as a list, which that does not allow. */
function draftOf(declared: unknown, schemas: JsonSchema[]): '07' | '2019' | '2020' {
  if (/draft-0\d/.test(String(declared))) return '07'
  if (/2019-09/.test(String(declared))) return '2019'
  if (/2020-12/.test(String(declared)) || !schemas.some(({items}) => Array.isArray(items))) return '2020'
  return schemas.some((schema) => since2019.some((keyword) => keyword in schema)) ? '2019' : '07'
}

function oldDraftOf(declared: unknown, schemas: JsonSchema[]): string | undefined {
  if (declared !== undefined) return /draft-0([0-4])/.exec(String(declared))?.[1]
  const isOld = ({id, exclusiveMinimum, exclusiveMaximum}: JsonSchema): boolean =>
    typeof id === 'string' || typeof (exclusiveMinimum ?? exclusiveMaximum) === 'boolean'
  return schemas.some(isOld) ? '4' : undefined
}

/** JSON Schema passes over formats and keywords that it does not know. */
function ignoredIn(schema: JsonSchema, {formats, RULES}: Ajv): string[] {
  const hint = (name: string | undefined): string => (name ? `, did you mean ${quote(name)}?` : '')
  const keywords = Object.keys(schema).flatMap((keyword) => {
    if (Object.hasOwn(RULES.keywords, keyword)) return []
    if (constraints.includes(keyword)) return `the keyword ${quote(keyword)}, which its draft does not have`
    const word = keyword.replace(/^[^a-z]+|[^a-z]+$/gi, '')
    // Short words are too easily alike, as are `time` and `type`.
    const meant =
      constraints.find((name) => name.toLowerCase() === word.toLowerCase()) ??
      nearest(
        word,
        constraints.filter((name) => name.length > 6 && Math.abs(name.length - word.length) < 2)
      )
    return meant ? `the unknown keyword ${quote(keyword)}${hint(meant)}` : []
  })
  const {format} = schema
  return typeof format === 'string' && !Object.hasOwn(formats, format)
    ? [...keywords, `the unknown format ${quote(format)}${hint(nearest(format, Object.keys(formats)))}`]
    : keywords
}

/** Divides the numbers as they are written in decimal, since 19.99 / 0.01 is no whole number in binary. */
function isMultiple(value: number, step: number): boolean {
  if (!Number.isFinite(value)) return false
  const [dividend, divisor] = [toDecimal(value), toDecimal(step)]
  const least = Math.min(dividend.exponent, divisor.exponent)
  const scaled = ({digits, exponent}: typeof dividend): bigint => digits * 10n ** BigInt(exponent - least)
  return scaled(dividend) % scaled(divisor) === 0n
}

function toDecimal(value: number): {digits: bigint; exponent: number} {
  const [mantissa = '', exponent] = value.toExponential().split('e')
  const [whole, fraction = ''] = mantissa.split('.')
  return {digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length}
}
