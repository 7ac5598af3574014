import type {ErrorObject} from 'ajv'
import {createAjv} from '#ajv'
import {toJson} from '../values/json.js'
import type {Issue, Validator} from './schema.js'

/** Throws when the schema itself is not valid. */
export function jsonSchemaValidator(schema: Readonly<Record<string, unknown>>): Validator {
  const {$schema, ...rest} = schema
  const isOld =
    /draft-0[467]/.test(String($schema)) || ($schema === undefined && /"items":\[/.test(JSON.stringify(rest)))
  const draft = isOld ? '07' : /2019-09/.test(String($schema)) ? '2019' : '2020'
  const options = {
    allErrors: true,
    useDefaults: true,
    strict: false,
    discriminator: true,
    ownProperties: true,
    logger: false as const
  }
  const check = createAjv(draft, options).compile(rest)
  return {
    schema,
    validate(input) {
      // Ajv writes defaults into its input, and JSON Schema knows a date only as text.
      const value = toJson(input)
      return check(value) ? {value} : {issues: relevant(check.errors ?? []).map(toIssue)}
    },
    shape: () => schema
  }
}

/** Of a union's errors, keeps those of the branches whose `const` (a layout, say) fits the value. */
function relevant(errors: ErrorObject[]): ErrorObject[] {
  const branchOf = (error: ErrorObject): string | undefined =>
    /^.*?\/(?:(?:oneOf|anyOf)\/\d+|(?:\$defs|definitions)\/[^/]+)/.exec(error.schemaPath)?.[0]
  const isUnion = ({keyword}: ErrorObject): boolean => keyword === 'oneOf' || keyword === 'anyOf'
  const details = errors.filter((error) => error.keyword !== 'if' && !isUnion(error))
  if (!errors.some(isUnion)) return details.length > 0 ? details : errors

  const tags = details.filter((error) => error.keyword === 'const' && branchOf(error))
  const others = new Set(tags.map(branchOf))
  const kept = details.filter((error) => !others.has(branchOf(error)))
  const [tag] = tags
  if (kept.some(branchOf) || !tag) return kept.length > 0 ? kept : errors
  const allowedValues = tags
    .filter((error) => error.instancePath === tag.instancePath)
    .map(({params}) => params.allowedValue)
  return [...kept, {...tag, params: {allowedValues}}]
}

function toIssue({instancePath, params, message = 'is not valid'}: ErrorObject): Issue {
  const path = instancePath
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'))
  const unknown: unknown = params.additionalProperty ?? params.unevaluatedProperty
  const key: unknown = unknown ?? params.missingProperty ?? params.tag
  return {
    path: typeof key === 'string' ? [...path, key] : path,
    message,
    unknownKey: unknown !== undefined,
    allowed: params.allowedValues ?? ('allowedValue' in params ? [params.allowedValue] : undefined)
  }
}
