import type {Processor} from 'unified'
import {segmentGrammar} from '../lib/markers/segment.js'
import {type RegionOptions, regionRules, renderRegions, writtenIn} from '../lib/regions/render.js'
import {attach, type QuiltTransformer} from '../lib/suite/attach.js'
import type {Feature} from '../lib/suite/feature.js'

export interface Options extends RegionOptions {}

/** Two `±name` lines around a `segment` of Markdown or JSON. */
export default function remarkSegments(this: Processor, options?: Options | null): QuiltTransformer {
  return attach(this, options, {name: 'remarkSegments', rules: regionRules, create})
}

function create(options: Options): Feature {
  return {
    grammars: [segmentGrammar],
    steps: {render: renderRegions(writtenIn(segmentGrammar.name, 'segment'), options)}
  }
}
