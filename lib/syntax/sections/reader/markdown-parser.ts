import type {StandardSchemaV1} from '@standard-schema/spec'
import {isStandardSchema} from '../../../schemas/schema.js'
import {standardValidator} from '../../../schemas/standard-schema.js'
import {cleanText} from '../../../text/decode.js'
import {inPlace} from '../../../text/front-matter.js'
import type {Attributes} from '../../../values/attributes.js'
import {isRecord} from '../../../values/json.js'
import {checkOptions, isString, type Rule, requireText} from '../../../values/options.js'
import {isSeparator} from '../../parts/grammar.js'
import {checkPage, checkSection, keyTester} from './check.js'
import {MarkdownContentError} from './errors.js'
import {parseFrontMatterBlock} from './front-matter.js'
import {splitSections} from './split.js'

type ObjectSchema = StandardSchemaV1<unknown, object>

export interface CreateMarkdownParserOptions<
  PageSchema extends ObjectSchema = ObjectSchema,
  SectionSchema extends ObjectSchema = ObjectSchema
> {
  pageFrontMatterSchema: PageSchema
  sectionFrontMatterSchema: SectionSchema
  labels?: {
    /** What messages call the page's front matter. Default: `'the front matter'`. */
    frontMatterLabel?: string | undefined
    /** The message for a page without front matter. Default: one that names the likely cause. */
    missingFrontMatterMessage?: string | undefined
  }
  behavior?: {
    /** The line between the parts of a section. Default: `'|||'`. */
    partSeparator?: string | undefined
    /** The keys of the text before the first section. Default: `{layout: 'single'}`. */
    implicitSectionFrontMatter?: Attributes | undefined
  }
}

export interface ParseMarkdownDocumentOptions {
  /** The file's name, for error messages. Default: none. */
  path?: string | undefined
}

export type ParsedSection<Schema extends ObjectSchema> = StandardSchemaV1.InferOutput<Schema> & {
  parts: string[]
}

export interface MarkdownParser<PageSchema extends ObjectSchema, SectionSchema extends ObjectSchema> {
  /** A page: its front matter's keys, and `sections`. Throws a `MarkdownContentError`. */
  parseMarkdownDocument(
    raw: string,
    options?: ParseMarkdownDocumentOptions
  ): StandardSchemaV1.InferOutput<PageSchema> & {sections: ParsedSection<SectionSchema>[]}
  /** A body without front matter. Throws a `MarkdownContentError`. */
  parseMarkdownSections(raw: string, options?: ParseMarkdownDocumentOptions): ParsedSection<SectionSchema>[]
}

const owner = 'createMarkdownParser'
const isObject: Rule = {expected: 'an object', test: isRecord}
const isSchema: Rule = {expected: 'a Zod schema, or another Standard Schema', test: isStandardSchema}

/** A parser for pages of YAML sections and their parts, typed by its two schemas. */
export function createMarkdownParser<PageSchema extends ObjectSchema, SectionSchema extends ObjectSchema>(
  options: CreateMarkdownParserOptions<PageSchema, SectionSchema>
): MarkdownParser<PageSchema, SectionSchema> {
  const {pageFrontMatterSchema, sectionFrontMatterSchema, ...rest} = checkOptions(owner, options, {
    pageFrontMatterSchema: isSchema,
    sectionFrontMatterSchema: isSchema,
    labels: isObject,
    behavior: isObject
  })
  if (!pageFrontMatterSchema || !sectionFrontMatterSchema) {
    const missing = pageFrontMatterSchema ? 'sectionFrontMatterSchema' : 'pageFrontMatterSchema'
    throw new TypeError(`Missing option \`${missing}\` for \`${owner}\`, expected ${isSchema.expected}`)
  }
  const labels = checkOptions(owner, rest.labels, {
    frontMatterLabel: isString,
    missingFrontMatterMessage: isString
  })
  const {partSeparator, implicitSectionFrontMatter = {layout: 'single'}} = checkOptions(
    owner,
    rest.behavior,
    {
      partSeparator: isSeparator,
      implicitSectionFrontMatter: isObject
    }
  )
  const forPage = standardValidator(pageFrontMatterSchema)
  const forSections = standardValidator(sectionFrontMatterSchema)
  const splitting = {separator: partSeparator?.trim(), isKey: keyTester(forSections)}

  const sectionsOf = (body: string) =>
    splitSections(body, splitting).map((section) =>
      checkSection(section, forSections, implicitSectionFrontMatter)
    ) as ParsedSection<SectionSchema>[]

  return {
    parseMarkdownDocument(raw, options) {
      requireText(raw, 'parseMarkdownDocument')
      return naming(options, () => {
        const block = parseFrontMatterBlock(raw, labels)
        const keys = checkPage(block, forPage, labels.frontMatterLabel ?? 'the front matter')
        return {...keys, sections: sectionsOf(inPlace(block.body, cleanText(raw)))}
      })
    },
    parseMarkdownSections(raw, options) {
      requireText(raw, 'parseMarkdownSections')
      return naming(options, () => sectionsOf(cleanText(raw)))
    }
  }
}

/** `options` may be an index, from `texts.map(parser.parseMarkdownDocument)`. */
function naming<Result>(options: ParseMarkdownDocumentOptions | undefined, work: () => Result): Result {
  try {
    return work()
  } catch (thrown) {
    if (!(thrown instanceof MarkdownContentError) || !options?.path) throw thrown
    const {path} = options
    const message = thrown.message.replace(/^(?=(\d)?)/gm, (_, digit) => `${path}:${digit ? '' : ' '}`)
    throw new MarkdownContentError(thrown.code, message, thrown.issues)
  }
}
