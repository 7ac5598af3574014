import type {Processor} from 'unified'
import type {Feature} from '../lib/suite/feature.js'
import {readMatter} from '../lib/suite/page-matter.js'
import {type RegionOptions, regionRules, renderRegions, writtenIn} from '../lib/suite/render.js'
import {preambleHandlers, readDatedMatter} from '../lib/syntax/typed/front-matter.js'
import {type DialectName, typedGrammars} from '../lib/syntax/typed/grammar.js'
import {type BlockHandlers, runHandlers} from '../lib/syntax/typed/handlers.js'
import {isRecord} from '../lib/values/json.js'
import {isOneOf} from '../lib/values/options.js'
import {attach, type QuiltTransformer} from './attach.js'

export type {Handler} from '../lib/syntax/typed/handlers.js'

export interface Options extends RegionOptions {
  /** The form of the markers: `---!name#id[metadata]` in `'blockdown'`, and `--- type key:value` in `'multidoc'`. Default: `'blockdown'`. */
  dialect?: DialectName | null | undefined
  /** Functions that give the nodes which take the place of a block, by the block's name. Default: none. */
  handlers?: BlockHandlers | null | undefined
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

/** Reads named blocks. Those of Markdown become `block` nodes, and all others become `rawBlock` nodes that render as code. */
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
