import {fileURLToPath} from 'node:url'
import {isRecord} from '../../lib/values/json.js'

/** The part of Next.js's config that is used, so that the package needs no version of Next.js to compile against. */
interface NextConfig {
  experimental?: {mdxRs?: unknown}
  turbopack?: {rules?: Record<string, unknown>}
  webpack?: ((config: WebpackConfig, context: unknown) => WebpackConfig) | null
}

interface WebpackConfig {
  module: {rules: unknown[]}
}

const loader = fileURLToPath(new URL('next/loader.cjs', import.meta.url))
const mdxLoader = /mdx-js-loader|@mdx-js[\\/]loader|fumadocs-mdx[\\/]webpack[\\/]mdx/

/**
 * Makes Next.js follow the partials, overlays and other files that a page is made from, and print the page's warnings:
 * `export default withQuilt(withMDX(config))`. The config may also be a function or a promise.
 */
export default function withQuilt<Config extends object>(config: Config): Config {
  if (config instanceof Function)
    return (async (...input: unknown[]) => withQuilt(await Reflect.apply(config, undefined, input))) as Config
  if (config instanceof Promise) return config.then(withQuilt) as Config
  if (!isRecord(config))
    throw new TypeError('Unexpected value for `withQuilt`, expected a config: `withQuilt(withMDX(config))`')

  const {experimental, turbopack, webpack}: NextConfig = config
  if (experimental?.mdxRs)
    throw new TypeError(
      'Unexpected `experimental.mdxRs`, which runs no remark plugins, expected it to be off'
    )
  const rules = Object.entries(turbopack?.rules ?? {})
  const hasMdx = rules.some(([, rule]) => mdxLoader.test(JSON.stringify(rule)))
  // `@next/mdx` adds its rule for Turbopack only when this variable is set.
  if (process.env.TURBOPACK && !hasMdx)
    throw new TypeError(
      'Cannot find the MDX loader in the config, expected `withQuilt(withMDX(config))` in that order'
    )

  return {
    ...config,
    ...(hasMdx && {
      turbopack: {
        ...turbopack,
        rules: Object.fromEntries(rules.map(([glob, rule]) => [glob, withLoader(rule)]))
      }
    }),
    webpack(given: WebpackConfig, context: unknown): WebpackConfig {
      const result = webpack?.(given, context) ?? given
      result.module.rules.push({test: /\.(?:mdx?|markdown)$/, enforce: 'post', loader})
      return result
    }
  }
}

/** A rule for Turbopack is a list of loaders, an object that has one, or a list of such objects. */
function withLoader(rule: unknown): unknown {
  if (isRecord(rule) && rule.loaders) return {...rule, loaders: withLoader(rule.loaders)}
  if (!Array.isArray(rule)) return rule
  const isMdx = (item: unknown): boolean => mdxLoader.test(String(isRecord(item) ? item.loader : item))
  return rule.flatMap((item) => (isMdx(item) ? [loader, item] : [withLoader(item)]))
}
