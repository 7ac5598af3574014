import {compileSchema} from './compile.js'
import {withDefaults} from './defaults.js'
import {toIssues} from './json-issues.js'
import type {Validator} from './schema.js'
import type {JsonSchema} from './subschemas.js'

/** Throws when the schema itself is not valid. */
export function jsonSchemaValidator(schema: JsonSchema): Validator {
  const compiled = compileSchema(schema)
  return {
    schema,
    ignored: compiled.ignored,
    validate(input) {
      const value = withDefaults(compiled, input, true)
      const errors = compiled.errorsAt('', value)
      if (errors.length === 0) return {value}
      // The defaults of one branch of a union must not make a valid value fail elsewhere.
      const plainer = withDefaults(compiled, input, false)
      return compiled.errorsAt('', plainer).length === 0
        ? {value: plainer}
        : {issues: toIssues(errors, compiled)}
    },
    shape: () => schema
  }
}
