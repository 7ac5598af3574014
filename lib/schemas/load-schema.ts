import {resolve} from 'pathe'
import {readBytes, versionOf} from '#platform'
import type {DependentFile} from '../files/options.js'
import type {Problem} from '../messages/problem.js'
import {error, warning} from '../messages/problem.js'
import {quote, reasonOf} from '../messages/wording.js'
import {decode} from '../text/decode.js'
import {readSettingsFile} from '../yaml/settings-file.js'
import {jsonSchemaValidator} from './json-schema.js'
import {isStandardSchema, type Schema, type Validator} from './schema.js'
import {standardValidator} from './standard-schema.js'

type SchemaUser = DependentFile & {report(problem: Problem): void}

export type SchemaLoader = (page: SchemaUser) => Validator | undefined

/** Hosts make a processor for each file, and compiling a JSON Schema takes far longer than a page does. */
const compiled = new WeakMap<object, Validator>()
const files = new Map<string, {version: string; validator: Validator}>()

/** An inline schema is checked at once. A path is relative to each file's `cwd`, and read again when it changes. */
export function schemaLoader(option: string, schema: Schema | null | undefined): SchemaLoader {
  if (!schema) return () => undefined
  const inline = typeof schema === 'string' ? undefined : fromObject(option, schema)
  return (page) => {
    const validator = typeof schema === 'string' ? fromFile(option, schema, page) : inline
    for (const ignored of validator?.ignored ?? [])
      page.report(warning('schema-ignored', `Cannot check all of \`${option}\`, as it has ${ignored}`))
    return validator
  }
}

function fromObject(option: string, schema: Exclude<Schema, string>): Validator {
  try {
    const validator =
      compiled.get(schema) ??
      (isStandardSchema(schema) ? standardValidator(schema) : jsonSchemaValidator(schema))
    compiled.set(schema, validator)
    return validator
  } catch (cause) {
    throw new TypeError(`Unexpected invalid JSON Schema for \`${option}\`: ${reasonOf(cause)}`, {cause})
  }
}

function fromFile(option: string, name: string, page: SchemaUser): Validator | undefined {
  const path = resolve(page.file.cwd, name)
  page.depend(path)
  try {
    const version = versionOf(path)
    if (version === undefined) throw new Error('There is no such file')
    const known = files.get(path)
    if (known?.version === version) return known.validator
    const validator = jsonSchemaValidator(readSettingsFile(path, decode(readBytes(path))))
    files.set(path, {version, validator})
    return validator
  } catch (thrown) {
    page.report(error('schema-file', `Cannot use ${quote(name)} as \`${option}\`: ${reasonOf(thrown)}`))
    return undefined
  }
}
