import type {StandardJSONSchemaV1, StandardSchemaV1} from '@standard-schema/spec'
import type {Issue, Validator, Verdict} from './schema.js'

/** Fields that are not in the standard, but which let a message point at the key and name the choices. */
interface Extras {
  code?: string
  keys?: string[]
  values?: unknown[]
  options?: unknown[]
  type?: string
  expected?: string
}

export function standardValidator(schema: StandardSchemaV1): Validator {
  const standard = schema['~standard'] as StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props>
  let shape: unknown
  return {
    schema,
    validate(value) {
      const result = standard.validate(value)
      return result instanceof Promise ? result.then(toVerdict) : toVerdict(result)
    },
    shape() {
      try {
        shape ??= standard.jsonSchema?.input({
          target: 'draft-2020-12',
          libraryOptions: {unrepresentable: 'any'}
        })
      } catch {
        shape = {}
      }
      return shape ?? valibotShape(schema)
    }
  }
}

function toVerdict(result: StandardSchemaV1.Result<unknown>): Verdict {
  // `Array.from` throughout, as ArkType's lists are subclasses that `map` cannot construct.
  return result.issues ? {issues: Array.from(result.issues).flatMap(toIssues)} : {value: result.value}
}

function toIssues(issue: StandardSchemaV1.Issue & Extras): Issue[] {
  const {message, code, type} = issue
  const path = Array.from(issue.path ?? [], (step) => (typeof step === 'object' ? step.key : step))
  if (code === 'unrecognized_keys' && issue.keys)
    return issue.keys.map((key) => ({path: [...path, key], message, unknownKey: true}))
  const unknownKey = (type === 'strict_object' && issue.expected === 'never') || issue.expected === 'removed'
  return [{path, message, unknownKey, allowed: [issue.values, issue.options].find(Array.isArray)}]
}

/** Valibot gives no JSON Schema, but an object schema lists its keys in `entries`. */
function valibotShape(schema: object): unknown {
  return 'entries' in schema ? {properties: schema.entries} : undefined
}
