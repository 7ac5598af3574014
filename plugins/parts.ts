import type {Processor} from 'unified'
import type {Feature} from '../lib/suite/feature.js'
import {type RegionOptions, regionRules, renderRegions, writtenIn} from '../lib/suite/render.js'
import {isSeparator, partGrammar} from '../lib/syntax/parts/grammar.js'
import {attach, type QuiltTransformer} from './attach.js'

export interface Options extends RegionOptions {
  /** The line that stands between two parts. Default: `'|||'`. */
  separator?: string | null | undefined
}

const rules = {...regionRules, separator: isSeparator}

/** Splits a region, or the page, into `part` nodes at its separator lines. */
export default function remarkParts(this: Processor, options?: Options | null): QuiltTransformer {
  return attach(this, options, {name: 'remarkParts', rules, create})
}

function create(options: Options): Feature {
  const grammar = partGrammar(options.separator?.trim())
  return {grammars: [grammar], steps: {render: renderRegions(writtenIn(grammar.name, 'part'), options)}}
}
