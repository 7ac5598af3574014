import {createRequire} from 'node:module'
import type {Ajv, Options} from 'ajv'
import type {Draft} from './ajv-bundled.js'

/** Ajv is slower to load than all of remark. `require` defers that to the first JSON Schema, yet stays synchronous. */
export function createAjv(draft: Draft, options: Options): Ajv {
  const load = createRequire(import.meta.url)
  const Validator: typeof Ajv = load(draft === '07' ? 'ajv' : `ajv/dist/${draft}.js`)
  const addFormats: (ajv: Ajv) => Ajv = load('ajv-formats')
  return addFormats(new Validator(options))
}
