import type {Context, DocusaurusPlugin} from './docusaurus/api.js'
import native from './docusaurus/native.cjs'
import type {HostOptions} from './shared/options.js'

// This declares `file.data.locale`. An empty import would not reach the declaration file.
export type {} from './shared/locales.js'

/** Mapped, because Docusaurus's type for options wants an index signature, which no interface has. */
export type Options = {[Key in keyof HostOptions]: HostOptions[Key]}

/** The whole suite for a Docusaurus site's docs, blog and pages: `plugins: [['remark-quilt/docusaurus', options]]`. */
export default function quilt(context: Context, options?: Options): Promise<DocusaurusPlugin>
/** The same as `plugins: [quilt(options)]`. */
export default function quilt(options?: Options | null): (context: Context) => Promise<DocusaurusPlugin>
export default function quilt(first?: Context | Options | null, options?: Options): unknown {
  if (!first || !('siteConfig' in first)) return (context: Context) => quilt(context, first ?? {})
  return native.importPlugin().then(({createPlugin}) => createPlugin(first, options))
}
