import {Ajv, type Options} from 'ajv'
import {Ajv2019} from 'ajv/dist/2019.js'
import {Ajv2020} from 'ajv/dist/2020.js'
import formats from 'ajv-formats'

export type Draft = '07' | '2019' | '2020'

export function createAjv(draft: Draft, options: Options): Ajv {
  const Validator = {'07': Ajv, 2019: Ajv2019, 2020: Ajv2020}[draft]
  return formats.default(new Validator(options))
}
