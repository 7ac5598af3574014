import type {Processor} from 'unified'
import {schemaLoader} from '../lib/schemas/load-schema.js'
import {isSchema, type Schema} from '../lib/schemas/schema.js'
import type {Feature} from '../lib/suite/feature.js'
import {readMatter, validateMatter} from '../lib/suite/page-matter.js'
import {type RegionOptions, regionRules, renderRegions, writtenIn} from '../lib/suite/render.js'
import {sectionGrammar} from '../lib/syntax/sections/grammar.js'
import {validateSections} from '../lib/syntax/sections/validate.js'
import {addImplicitSection} from '../lib/tree/implicit-section.js'
import type {Attributes} from '../lib/values/attributes.js'
import {isRecord} from '../lib/values/json.js'
import {attach, type QuiltTransformer} from './attach.js'

export interface Options extends RegionOptions {
  /** The schema that checks the page's front matter. Default: none. */
  pageSchema?: Schema | null | undefined
  /** The schema that checks the keys of each section. Default: none. */
  sectionSchema?: Schema | null | undefined
  /** Makes a section, with these attributes, of the text before the first one. `true` means `{layout: 'single'}`. Default: `false`. */
  implicit?: boolean | Attributes | null | undefined
}

const rules = {
  ...regionRules,
  pageSchema: isSchema,
  sectionSchema: isSchema,
  implicit: {
    expected: 'a boolean or attributes',
    test: (value: unknown) => typeof value === 'boolean' || isRecord(value)
  }
}

/** Reads the page's front matter, and starts a `section` node at each further YAML block. */
export default function remarkSections(this: Processor, options?: Options | null): QuiltTransformer {
  return attach(this, options, {name: 'remarkSections', rules, create})
}

function create(options: Options): Feature {
  const pageSchema = schemaLoader('pageSchema', options.pageSchema)
  const sectionSchema = schemaLoader('sectionSchema', options.sectionSchema)
  const implicit = options.implicit === true ? {layout: 'single'} : options.implicit
  return {
    grammars: [sectionGrammar],
    frontMatter: true,
    steps: {
      matter: readMatter,
      structure({tree, isFirstPass}) {
        if (implicit && isFirstPass) addImplicitSection(tree, implicit)
      },
      *validate(page) {
        const [forPage, forSections] = [pageSchema(page), sectionSchema(page)]
        if (forPage) yield* validateMatter(page, forPage)
        if (forSections) yield* validateSections(page, forSections)
      },
      render: renderRegions(writtenIn(sectionGrammar.name, 'section'), options)
    }
  }
}
