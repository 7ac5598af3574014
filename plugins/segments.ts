import type {Processor} from 'unified'
import type {Feature} from '../lib/suite/feature.js'
import {type RegionOptions, regionRules, renderRegions, writtenIn} from '../lib/suite/render.js'
import {segmentGrammar} from '../lib/syntax/segments/grammar.js'
import {loadSegments, type SegmentLoadOptions} from '../lib/syntax/segments/remote/load-segments.js'
import {remoteRules} from '../lib/syntax/segments/remote/options.js'
import {isBoolean} from '../lib/values/options.js'
import {attach, type QuiltTransformer} from './attach.js'

export interface Options extends RegionOptions, SegmentLoadOptions {}

const rules = {...regionRules, ...remoteRules, allowHtml: isBoolean}

/** Makes a `segment` node of the Markdown or JSON between two `±name` lines. A `±api_name` segment holds an address to load. */
export default function remarkSegments(this: Processor, options?: Options | null): QuiltTransformer {
  return attach(this, options, {name: 'remarkSegments', rules, create})
}

function create(options: Options): Feature {
  return {
    grammars: [segmentGrammar],
    steps: {
      structure: (page) => loadSegments(page, options),
      render: renderRegions(writtenIn(segmentGrammar.name, 'segment'), options)
    }
  }
}
