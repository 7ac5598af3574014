import starlight from '@astrojs/starlight'
import {defineConfig} from 'astro/config'
import quilt from 'remark-quilt/astro'

export default defineConfig({
  site: 'https://example.com',
  integrations: [
    starlight({
      title: 'Otter Bend Kayaks',
      locales: {root: {label: 'English', lang: 'en'}, fr: {label: 'Français'}},
      customCss: ['./src/theme.css'],
      editLink: {baseUrl: 'https://example.com/edit/main/'},
      sidebar: [{slug: 'index'}, {label: 'Guides', items: [{autogenerate: {directory: 'guides'}}]}]
    }),
    quilt({overlay: {root: 'src/content/docs', directory: 'i18n/[locale]'}})
  ]
})
