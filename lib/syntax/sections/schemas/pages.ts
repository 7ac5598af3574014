import * as z from 'zod'
import type {PartCount} from '../part-counts.js'
import {partCounts} from '../part-counts.js'
import type {SectionLayout} from './layouts.js'
import {layouts} from './layouts.js'
import {BlogPostFrontMatterSchema, PageFrontMatterSchema} from './presets.js'

function partsOf(layout: SectionLayout) {
  const {min, max} = partCounts.get(layout) as PartCount
  const parts = z.array(z.string())
  return {parts: min === max ? parts.length(min) : parts.min(min)}
}

export const IntroSectionSchema = layouts.intro.extend(partsOf('intro'))
export const SingleSectionSchema = layouts.single.extend(partsOf('single'))
export const TwoColumnSectionSchema = layouts.twoColumn.extend(partsOf('two-column'))
export const ThreeColumnSectionSchema = layouts.threeColumn.extend(partsOf('three-column'))
export const FeatureGridSectionSchema = layouts.featureGrid.extend(partsOf('feature-grid'))
export const StepsSectionSchema = layouts.steps.extend(partsOf('steps'))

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
