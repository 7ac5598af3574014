import {defineCollection} from 'astro:content'
import {docsLoader} from '@astrojs/starlight/loaders'
import {docsSchema} from '@astrojs/starlight/schema'
import {quiltLoader} from 'remark-quilt/starlight'

export const collections = {
  docs: defineCollection({loader: quiltLoader(docsLoader()), schema: docsSchema()})
}
