import {fileURLToPath} from 'node:url'
import {isRecord} from '../../../lib/values/json.js'
import {forLocale, missingLocaleFolder} from '../shared/locales.js'
import {fingerprint, type HostOptions, readOptions} from '../shared/options.js'
import {assertOptions} from '../shared/run-first.js'
import type {Compiler, Context, DocusaurusPlugin, MarkdownConfig} from './api.js'
import {DocusaurusBuild} from './build.js'
import {withMetadata} from './metadata.js'
import {withSuite} from './rules.js'
import {overlayCopier} from './versions.js'

const stylesheet = fileURLToPath(new URL('../../../../style/layouts.css', import.meta.url))

/** Makes the plugin for the locale that is being built. */
export function createPlugin(
  context: Context,
  given: (HostOptions & {id?: string}) | undefined
): DocusaurusPlugin {
  const {id: _, ...rest} = given ?? {}
  const {siteDir, i18n} = context
  const {options, styles} = readOptions(
    forLocale(rest, siteDir, i18n.currentLocale, (directory) => {
      if (i18n.currentLocale !== i18n.defaultLocale)
        console.warn(`[remark-quilt] ${missingLocaleFolder(directory)}`)
    })
  )
  assertOptions(options)
  const site = new DocusaurusBuild(options, context)
  const markdown = context.siteConfig.markdown as MarkdownConfig
  const {parseFrontMatter} = markdown
  markdown.parseFrontMatter = withMetadata(markdown, site)

  // A bundler plugin sees the rules of all content plugins, also of those that are listed after this one.
  function apply({options: config, hooks}: Compiler, isServer: boolean): void {
    config.module.rules = config.module.rules.map((rule) =>
      isRecord(rule) ? withSuite(rule, {site, isServer, parseFrontMatter}) : rule
    )
    for (const cache of [config.cache, config.experiments?.cache]) {
      if (isRecord(cache) && 'version' in cache)
        cache.version += `-${fingerprint([options, site.versions.borrowing])}`
    }
    hooks.afterCompile.tap('remark-quilt', (compilation) => site.watchUnfinished(compilation))
  }

  return {
    name: 'remark-quilt',
    getClientModules: () => (styles ? [stylesheet] : []),
    // Docusaurus calls this before a plugin's command, such as `docs:version`, and has no hook for after one.
    extendCli() {
      const byLocale = () => (i18n.locales ?? []).map((locale) => forLocale(rest, siteDir, locale))
      process.once('exit', overlayCopier(byLocale, context))
    },
    configureWebpack: (_config, isServer) => ({
      plugins: [{apply: (compiler: Compiler) => apply(compiler, isServer)}]
    })
  }
}
