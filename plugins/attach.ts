import type {Root} from 'mdast'
import type {Processor, Transformer} from 'unified'
import type {Feature} from '../lib/suite/feature.js'
import type {CommonOptions} from '../lib/suite/options.js'
import {ProcessorSuite} from '../lib/suite/processor-suite.js'
import {inPrecedence} from '../lib/syntax/precedence.js'
import type {Rules} from '../lib/values/options.js'
import {checkOptions} from '../lib/values/options.js'
import {detectHost} from './hosts/detect.js'

// These add fields to `file.data.quilt`, which every entry must declare. An empty import would not reach the declarations.
export type {Conflict} from '../lib/overlay/conflict.js'
export type {BlockFacts} from '../lib/syntax/comments/types.js'

export interface Definition<Options> {
  name: string
  rules: Rules<Options>
  create(options: Options): Feature
}

export type QuiltTransformer = Transformer<Root> | undefined

/** Every installed copy of this package has the same symbol, so it can notice another on its processor. */
const suiteKey = Symbol.for('remark-quilt.suite')

/** Adds a plugin to the suite on a processor. A plugin that is attached twice has its options merged, as unified would do. */
export function attach<Options extends CommonOptions>(
  processor: Processor,
  options: Options | null | undefined,
  {name, rules, create}: Definition<Options>
): QuiltTransformer {
  const checked = checkOptions(name, options, rules)
  const suite = suiteOf(processor)
  const merged = {...suite.options.get(name), ...checked}
  return suite.place(() => suite.add(name, merged, create(merged)))
}

export function findSuite(processor: Processor): ProcessorSuite | undefined {
  const suite: unknown = Reflect.get(processor, suiteKey)
  if (suite === undefined || suite instanceof ProcessorSuite) return suite
  throw new TypeError(
    'Unexpected plugins from two installed copies of remark-quilt on one processor, expected one copy: `npm ls remark-quilt` shows them, and `npm dedupe` can join them'
  )
}

/** The suite on a processor, which is made on first use. */
export function suiteOf(processor: Processor): ProcessorSuite {
  const suite: ProcessorSuite =
    findSuite(processor) ??
    new ProcessorSuite(processor, {
      inPrecedence,
      hostOf: (file) => detectHost(processor, file, suite.options)
    })
  Object.defineProperty(processor, suiteKey, {value: suite})
  return suite
}
