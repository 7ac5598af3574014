import {builtInPageParserSchemas} from 'remark-quilt/schemas'

export default {
  title: 'Otter Bend Kayaks',
  url: 'https://example.com',
  baseUrl: '/',
  i18n: {defaultLocale: 'en', locales: ['en', 'fr']},
  future: {
    faster: {rspackBundler: true, rspackPersistentCache: true, swcJsLoader: true, swcJsMinimizer: true}
  },
  presets: ['classic'],
  plugins: [
    [
      'remark-quilt/docusaurus',
      {
        sections: {sectionSchema: builtInPageParserSchemas.sectionFrontMatterSchema},
        overlay: {directory: 'translations/[locale]'}
      }
    ]
  ],
  themeConfig: {
    navbar: {
      title: 'Otter Bend Kayaks',
      items: [{to: 'docs/first-trip', label: 'Docs'}, {to: 'blog', label: 'Blog'}, {type: 'localeDropdown'}]
    }
  }
}
