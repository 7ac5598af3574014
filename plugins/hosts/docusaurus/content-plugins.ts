import {isRecord} from '../../../lib/values/json.js'
import type {Context} from './api.js'

/** The options that the site's config gives to each instance of a content plugin, directly or through a preset. */
export function contentPluginOptions(
  {siteConfig}: Context,
  kind: 'docs' | 'blog'
): Record<string, unknown>[] {
  const entries = (list: unknown[] = []): [string, Record<string, unknown>][] =>
    list
      .map((entry) => [entry].flat())
      .map(([name, options]) => [String(name), isRecord(options) ? options : {}])
  const inPresets = entries(siteConfig.presets).map(([, options]) => options[kind] ?? {})
  const own = entries(siteConfig.plugins).filter(([name]) => name.includes(`content-${kind}`))
  return [...own.map(([, options]) => options), ...inPresets.filter(isRecord)]
}
