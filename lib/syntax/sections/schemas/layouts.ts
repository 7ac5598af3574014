import * as z from 'zod'
import type {Attributes} from '../../../values/attributes.js'
import {type PartCount, partCounts} from '../part-counts.js'

const text = z.string().min(1)

export const SectionLayoutSchema = z.enum([
  'intro',
  'single',
  'two-column',
  'three-column',
  'feature-grid',
  'steps'
])
export const BgColorSchema = z.enum(['default', 'muted', 'dark'])
export const VerticalAlignSchema = z.enum(['top', 'center'])
export const HorizontalAlignSchema = z.enum(['left', 'center'])
export const StepsVariantSchema = z.enum(['default', 'compact'])

const common = {
  id: z.union([text, z.number().transform(String)]).optional(),
  title: text.optional(),
  subTitle: text.optional(),
  bgColor: BgColorSchema.optional()
}
const described = {...common, description: text.optional()}
const columns = {
  ...described,
  columnGap: z.number().positive().optional(),
  verticalAlign: VerticalAlignSchema.default('top'),
  horizontalAlign: HorizontalAlignSchema.default('left')
}

export const layouts = {
  intro: z.strictObject({layout: z.literal('intro'), ...common, title: text, subTitle: text}),
  single: z.strictObject({layout: z.literal('single'), ...described}),
  twoColumn: z.strictObject({layout: z.literal('two-column'), ...columns}),
  threeColumn: z.strictObject({layout: z.literal('three-column'), ...columns}),
  featureGrid: z.strictObject({
    layout: z.literal('feature-grid'),
    ...described,
    columns: z.literal([2, 3, 4]).default(3)
  }),
  steps: z.strictObject({
    layout: z.literal('steps'),
    ...described,
    variant: StepsVariantSchema.default('default')
  })
}

/** The keys of a section in one of the six layouts, and how many parts each has. */
export const SectionFrontMatterSchema = Object.assign(
  z.discriminatedUnion('layout', [
    layouts.intro,
    layouts.single,
    layouts.twoColumn,
    layouts.threeColumn,
    layouts.featureGrid,
    layouts.steps
  ]),
  {partCount: ({layout}: Attributes): PartCount | undefined => partCounts.get(layout)}
)

export type SectionFrontMatter = z.output<typeof SectionFrontMatterSchema>
export type SectionLayout = z.output<typeof SectionLayoutSchema>
export type BgColor = z.output<typeof BgColorSchema>
export type VerticalAlign = z.output<typeof VerticalAlignSchema>
export type HorizontalAlign = z.output<typeof HorizontalAlignSchema>
export type StepsVariant = z.output<typeof StepsVariantSchema>
