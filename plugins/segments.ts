import type {Processor} from 'unified'
import {segmentGrammar} from '../lib/markers/segment.js'
import {type RegionOptions, regionRules, renderRegions, writtenIn} from '../lib/regions/render.js'
import {loadSegments, type SegmentLoadOptions} from '../lib/remote/load-segments.js'
import {remoteRules} from '../lib/remote/options.js'
import {attach, type QuiltTransformer} from '../lib/suite/attach.js'
import type {Feature} from '../lib/suite/feature.js'
import {isBoolean} from '../lib/suite/options.js'

export interface Options extends RegionOptions, SegmentLoadOptions {}

const rules = {...regionRules, ...remoteRules, allowHtml: isBoolean}

/** Two `±name` lines around a `segment` of Markdown or JSON. `±api_name` holds an address to load. */
export default function remarkSegments(this: Processor, options?: Options | null): QuiltTransformer {
  return attach(this, options, {name: 'remarkSegments', rules, create})
}

function create(options: Options): Feature {
  return {
    grammars: [segmentGrammar],
    steps: {
      // Within a phase plugins run by name, so this comes after the data macros too.
      structure: (page) => loadSegments(page, options),
      render: renderRegions(writtenIn(segmentGrammar.name, 'segment'), options)
    }
  }
}
