import * as z from 'zod'
import {parseDate} from '../../../values/dates.js'
import {isRecord} from '../../../values/json.js'
import {checkOptions, isOneOf} from '../../../values/options.js'
import {SectionFrontMatterSchema} from './layouts.js'

const text = z.string().min(1)

const words = z
  .union(
    [z.string(), z.array(z.union([z.string(), z.number()]))],
    'expected a list, or words with commas between them'
  )
  .transform((value) =>
    (typeof value === 'string' ? value.split(',') : value).map((word) => String(word).trim()).filter(Boolean)
  )

const dateAdvice =
  'expected a date with the year first, such as `2025-03-09`, so that day and month cannot be mixed up'

const date = z.union([z.date(), z.string()], dateAdvice).transform((value, context) => {
  const parsed = typeof value === 'string' ? parseDate(value) : value
  if (!parsed) context.issues.push({code: 'custom', message: dateAdvice, input: value})
  return parsed ?? z.NEVER
})

export const PageFrontMatterSchema = z.object({
  title: text,
  description: text,
  keywords: words.default(() => [])
})

export const BlogPostFrontMatterSchema = PageFrontMatterSchema.extend({
  date,
  author: text,
  tags: words
    .transform((tags) => tags.map((tag) => tag.toLowerCase().replace(/\s+/g, '-')))
    .refine((tags) => tags.length > 0, 'expected at least one tag'),
  shortTitle: text.optional(),
  subTitle: text.optional(),
  updatedDate: date.optional(),
  excerpt: text.optional(),
  imageUrl: text.optional(),
  audioUrl: text.optional(),
  canonical: text.optional(),
  hide: z
    .union(
      [z.boolean(), z.enum(['true', 'false']).transform((word) => word === 'true')],
      'expected `true` or `false`'
    )
    .default(false)
})

export type PageFrontMatter = z.output<typeof PageFrontMatterSchema>
export type BlogPostFrontMatter = z.output<typeof BlogPostFrontMatterSchema>

export const builtInPageParserSchemas = {
  pageFrontMatterSchema: PageFrontMatterSchema,
  sectionFrontMatterSchema: SectionFrontMatterSchema
}

export const builtInBlogParserSchemas = {
  pageFrontMatterSchema: BlogPostFrontMatterSchema,
  sectionFrontMatterSchema: SectionFrontMatterSchema
}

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
