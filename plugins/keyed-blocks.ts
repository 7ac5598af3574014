import type {Processor} from 'unified'
import {Loader} from '../lib/files/loader.js'
import {type FileOptions, fileRules} from '../lib/files/options.js'
import type {Feature} from '../lib/suite/feature.js'
import {readMatter} from '../lib/suite/page-matter.js'
import {type RegionOptions, regionRules, renderRegions} from '../lib/suite/render.js'
import {isKeyed, keyedGrammars} from '../lib/syntax/keyed/grammar.js'
import {completeBlocks} from '../lib/syntax/keyed/structure.js'
import {attach, type QuiltTransformer} from './attach.js'

export interface Options extends RegionOptions, FileOptions {}

const rules = {...regionRules, ...fileRules}

/** Makes `section` nodes of the text between `---` lines. `@key value` lines are attributes, and `+++` lines split parts. */
export default function remarkKeyedBlocks(this: Processor, options?: Options | null): QuiltTransformer {
  return attach(this, options, {name: 'remarkKeyedBlocks', rules, create})
}

function create(options: Options): Feature {
  const loader = new Loader(options)
  return {
    grammars: keyedGrammars(),
    steps: {
      matter: readMatter,
      structure: (page) => completeBlocks(page, loader, options.root),
      render: renderRegions(isKeyed, options)
    }
  }
}
