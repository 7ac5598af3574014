import type {Processor} from 'unified'
import {type RegionOptions, regionRules, renderRegions, writtenIn} from '../lib/regions/render.js'
import {isRecord} from '../lib/schemas/json.js'
import {readMatter} from '../lib/schemas/page-matter.js'
import {attach, type QuiltTransformer} from '../lib/suite/attach.js'
import type {Feature} from '../lib/suite/feature.js'
import {isOneOf} from '../lib/suite/options.js'
import {type DialectName, typedGrammars} from '../lib/typed/dialects.js'
import {preambleHandlers, readDatedMatter} from '../lib/typed/front-matter.js'
import {type Handlers, runHandlers} from '../lib/typed/handlers.js'

export type {Handler} from '../lib/typed/handlers.js'

export interface Options extends RegionOptions {
  /** `'blockdown'` (the default) is `---!name#id[metadata]`. `'multidoc'` is a YAML preamble and `--- type key:value`. */
  dialect?: DialectName | null | undefined
  /** By block name: gives the nodes that take the place of such a block. */
  handlers?: Handlers | null | undefined
}

const rules = {
  ...regionRules,
  dialect: isOneOf(...Object.keys(typedGrammars)),
  handlers: {
    expected: 'functions by block name',
    test: (value: unknown) =>
      isRecord(value) && Object.values(value).every((item) => typeof item === 'function')
  }
}

/** Named blocks: those of Markdown become `block` nodes, and all others `rawBlock` nodes that render as code. */
export default function remarkTypedBlocks(this: Processor, options?: Options | null): QuiltTransformer {
  return attach(this, options, {name: 'remarkTypedBlocks', rules, create})
}

function create(options: Options): Feature {
  const dialect = options.dialect ?? 'blockdown'
  const owns = writtenIn(dialect, 'rawBlock')
  const render = renderRegions(owns, options)
  return {
    grammars: typedGrammars[dialect],
    frontMatter: true,
    ...(dialect === 'multidoc' && {handlers: preambleHandlers}),
    steps: {
      matter: dialect === 'multidoc' ? readDatedMatter : readMatter,
      *render(page) {
        if (options.handlers) yield* runHandlers(page, options.handlers, owns)
        render(page)
      }
    }
  }
}
