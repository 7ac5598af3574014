import {defineCollection} from 'astro:content'
import {glob} from 'astro/loaders'
import {z} from 'astro/zod'

export const collections = {
  trips: defineCollection({
    loader: glob({base: 'src/trips', pattern: '*.{md,mdx}'}),
    schema: z.object({title: z.string()})
  })
}
