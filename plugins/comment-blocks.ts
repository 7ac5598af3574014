import type {Processor} from 'unified'
import {blockDescriber} from '../lib/blocks/describe.js'
import {commentGrammar} from '../lib/markers/comment.js'
import {wrapOrphans} from '../lib/regions/orphans.js'
import {type RegionOptions, regionRules, renderRegions, writtenIn} from '../lib/regions/render.js'
import {attach, type QuiltTransformer} from '../lib/suite/attach.js'
import type {Feature} from '../lib/suite/feature.js'
import {isBoolean} from '../lib/suite/options.js'

export interface Options extends RegionOptions {
  /** Put each run of content outside blocks in a block of its own. */
  wrapOrphans?: boolean | null | undefined
}

const rules = {...regionRules, wrapOrphans: isBoolean}

/** `<!-- block:id=x -->` and `<!-- end-block:id=x -->` around a `block`. */
export default function remarkCommentBlocks(this: Processor, options?: Options | null): QuiltTransformer {
  return attach(this, options, {name: 'remarkCommentBlocks', rules, create})
}

function create(options: Options): Feature {
  return {
    grammars: [commentGrammar],
    describe: blockDescriber,
    steps: {
      structure({tree}) {
        if (options.wrapOrphans) wrapOrphans(tree)
      },
      render: renderRegions(writtenIn(commentGrammar.name, 'block'), options)
    }
  }
}
