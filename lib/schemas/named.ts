import {checkOptions, isOneOf} from '../suite/options.js'
import {isRecord} from './json.js'
import {builtInBlogParserSchemas, builtInPageParserSchemas} from './presets.js'

export interface NamedSchemas {
  /** The built-in schemas, which a JSON file cannot import. */
  schemas?: 'page' | 'blog' | null | undefined
}

const presets = {page: builtInPageParserSchemas, blog: builtInBlogParserSchemas}

/** Turns `schemas` into options for `sections`, whose own schemas win. */
export function withNamedSchemas<Options extends {sections?: unknown}>(
  owner: string,
  {schemas, ...options}: Options & NamedSchemas
): Omit<Options, 'schemas'> {
  checkOptions<NamedSchemas>(owner, {schemas}, {schemas: isOneOf('page', 'blog')})
  const sections = options.sections ?? true
  if (!schemas || (sections !== true && !isRecord(sections))) return options
  const {pageFrontMatterSchema: pageSchema, sectionFrontMatterSchema: sectionSchema} = presets[schemas]
  return {...options, sections: {pageSchema, sectionSchema, ...(sections === true ? {} : sections)}}
}
