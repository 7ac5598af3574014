import type {Processor} from 'unified'
import type {Feature} from '../lib/suite/feature.js'
import {type RegionOptions, regionRules, renderRegions, writtenIn} from '../lib/suite/render.js'
import {blockDescriber} from '../lib/syntax/comments/describe.js'
import {commentGrammar} from '../lib/syntax/comments/grammar.js'
import {wrapOrphans} from '../lib/syntax/comments/orphans.js'
import {isBoolean} from '../lib/values/options.js'
import {attach, type QuiltTransformer} from './attach.js'

export interface Options extends RegionOptions {
  /** Puts each run of content outside comment blocks in a block of its own. Default: `false`. */
  wrapOrphans?: boolean | null | undefined
}

const rules = {...regionRules, wrapOrphans: isBoolean}

/** Makes a `block` node of the text between `<!-- block:id=x -->` and `<!-- end-block:id=x -->`. */
export default function remarkCommentBlocks(this: Processor, options?: Options | null): QuiltTransformer {
  return attach(this, options, {name: 'remarkCommentBlocks', rules, create})
}

function create(options: Options): Feature {
  return {
    grammars: [commentGrammar],
    describe: blockDescriber,
    steps: {
      structure({tree, isFirstPass}) {
        if (options.wrapOrphans && isFirstPass) wrapOrphans(tree)
      },
      render: renderRegions(writtenIn(commentGrammar.name, 'block'), options)
    }
  }
}
