import {fileURLToPath} from 'node:url'
import {isRecord} from '../../../lib/values/json.js'
import type {LoaderContext} from '../shared/webpack.js'
import type {LoaderItem, ParseFrontMatter, Rule} from './api.js'
import type {DocusaurusBuild} from './build.js'

const loader = fileURLToPath(new URL('loader.cjs', import.meta.url))
const mdxLoader = /@docusaurus[\\/]mdx-loader[\\/]/

interface RuleContext {
  site: DocusaurusBuild
  isServer: boolean
  /** The site's own. The suite runs in the loader anyway, so it need not run for the front matter too. */
  parseFrontMatter: ParseFrontMatter
}

/** A copy of a bundler rule in which Docusaurus's MDX loader, if it has one, runs the suite. */
export function withSuite(rule: Rule, {site, isServer, parseFrontMatter}: RuleContext): Rule {
  const items = [rule.use].flat() as LoaderItem[]
  const isMdx = (item: LoaderItem): boolean => isRecord(item) && mdxLoader.test(String(item.loader))
  if (!items.some(isMdx)) return rule

  const using = (some: LoaderItem[], truncateMarker?: RegExp): LoaderItem[] =>
    some.flatMap((item): LoaderItem[] => {
      if (!isMdx(item)) return [item]
      // Without `processors`, which were made from the old options, the loader makes new ones.
      const {processors: _, beforeDefaultRemarkPlugins = [], markdownConfig, ...rest} = item.options ?? {}
      const options = {
        ...rest,
        beforeDefaultRemarkPlugins: [site.remarkPlugin(truncateMarker), ...beforeDefaultRemarkPlugins],
        markdownConfig: {...markdownConfig, parseFrontMatter}
      }
      const finish = (context: LoaderContext): void => site.finishModule(context, isServer)
      return [
        {loader, options: {finish}},
        {loader: item.loader, options}
      ]
    })

  const truncator = items.find((item) => item?.options?.truncateMarker)
  if (!truncator) return {...rule, use: using(items)}
  // The blog cuts a post's text for its list pages, through regions and before overlays. So the tree is cut instead.
  const {use: _, ...conditions} = rule
  const whole = items.filter((item) => item !== truncator)
  const excerpt = {resourceQuery: /[?&]truncated=[^&]/, use: using(whole, truncator.options?.truncateMarker)}
  return {...conditions, oneOf: [excerpt, {use: using(items)}]}
}
