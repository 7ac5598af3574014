import mdx from '@astrojs/mdx'
import {defineConfig} from 'astro/config'
import quilt from 'remark-quilt/astro'
import {builtInPageParserSchemas} from 'remark-quilt/schemas'

export default defineConfig({
  markdown: {shikiConfig: {theme: 'github-light'}},
  integrations: [
    mdx(),
    quilt({
      sections: {sectionSchema: builtInPageParserSchemas.sectionFrontMatterSchema},
      render: {'feature-grid': 'Cards'},
      overlay: {root: 'src', directory: 'src/overlays'}
    })
  ]
})
