import * as z from 'zod'
import {layouts} from './layouts.js'
import {BlogPostFrontMatterSchema, PageFrontMatterSchema} from './presets.js'

const part = z.string()
const parts = (count: number) => ({parts: z.array(part).length(count)})
const several = {parts: z.array(part).min(2)}

export const IntroSectionSchema = layouts.intro.extend(parts(1))
export const SingleSectionSchema = layouts.single.extend(parts(1))
export const TwoColumnSectionSchema = layouts.twoColumn.extend(parts(2))
export const ThreeColumnSectionSchema = layouts.threeColumn.extend(parts(3))
export const FeatureGridSectionSchema = layouts.featureGrid.extend(several)
export const StepsSectionSchema = layouts.steps.extend(several)

/** A section as the parser gives it: its keys, and the Markdown of its parts. */
export const MarkdownSectionSchema = z.discriminatedUnion('layout', [
  IntroSectionSchema,
  SingleSectionSchema,
  TwoColumnSectionSchema,
  ThreeColumnSectionSchema,
  FeatureGridSectionSchema,
  StepsSectionSchema
])

const sections = {sections: z.array(MarkdownSectionSchema)}

export const PageSchema = PageFrontMatterSchema.extend(sections)
export const BlogPostPageSchema = BlogPostFrontMatterSchema.extend(sections)

/** An image that a page uses, for those who measure images when they build. */
export const MarkdownImageMetadataSchema = z.looseObject({
  src: z.string().optional(),
  width: z.number().positive(),
  height: z.number().positive(),
  alt: z.string().optional()
})

/** What is known of a page from where it is stored. */
export const PageMetadataSchema = z.looseObject({id: z.string(), directory: z.string()})

export type IntroSection = z.output<typeof IntroSectionSchema>
export type SingleSection = z.output<typeof SingleSectionSchema>
export type TwoColumnSection = z.output<typeof TwoColumnSectionSchema>
export type ThreeColumnSection = z.output<typeof ThreeColumnSectionSchema>
export type FeatureGridSection = z.output<typeof FeatureGridSectionSchema>
export type StepsSection = z.output<typeof StepsSectionSchema>
export type MarkdownSection = z.output<typeof MarkdownSectionSchema>
export type Page = z.output<typeof PageSchema>
export type BlogPost = z.output<typeof BlogPostPageSchema>
export type MarkdownImageMetadata = z.output<typeof MarkdownImageMetadataSchema>
export type PageMetadata = Pick<z.output<typeof PageMetadataSchema>, 'id' | 'directory'>
