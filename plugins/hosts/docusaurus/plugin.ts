import {fileURLToPath} from 'node:url'
import {isRecord} from '../../../lib/values/json.js'
import {fingerprint, type HostOptions, readOptions} from '../shared/options.js'
import type {Compiler, Context, DocusaurusPlugin, MarkdownConfig} from './api.js'
import {DocusaurusBuild} from './build.js'
import {forLocale} from './locale.js'
import {withMetadata} from './metadata.js'
import {withSuite} from './rules.js'

const stylesheet = fileURLToPath(new URL('../../../../style/layouts.css', import.meta.url))

/** For one locale. */
export function createPlugin(
  context: Context,
  given: (HostOptions & {id?: string}) | undefined
): DocusaurusPlugin {
  const {id: _, ...rest} = given ?? {}
  const {options, styles} = readOptions(forLocale(rest, context))
  const site = new DocusaurusBuild(options, context)
  const markdown = context.siteConfig.markdown as MarkdownConfig
  const {parseFrontMatter} = markdown
  markdown.parseFrontMatter = withMetadata(markdown, options, context)

  // A bundler plugin sees the rules of all content plugins, also of those that are listed after this one.
  function apply({options: config, hooks}: Compiler, isServer: boolean): void {
    config.module.rules = config.module.rules.map((rule) =>
      isRecord(rule) ? withSuite(rule, {site, isServer, parseFrontMatter}) : rule
    )
    for (const cache of [config.cache, config.experiments?.cache]) {
      if (isRecord(cache) && 'version' in cache) cache.version += `-${fingerprint(options)}`
    }
    hooks.afterCompile.tap('remark-quilt', (compilation) => site.watchUnfinished(compilation))
  }

  return {
    name: 'remark-quilt',
    getClientModules: () => (styles ? [stylesheet] : []),
    configureWebpack: (_config, isServer) => ({
      plugins: [{apply: (compiler: Compiler) => apply(compiler, isServer)}]
    })
  }
}
