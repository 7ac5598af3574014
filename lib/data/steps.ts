import type {Loader} from '../files/loader.js'
import {scopeOf} from '../files/options.js'
import type {ImportOptions} from '../imports/options.js'
import type {Text} from '../markers/grammar.js'
import type {Feature, Page, Syntax} from '../suite/feature.js'
import type {QuiltData} from '../suite/file-data.js'
import {frontMatterSyntax, startsWithFrontMatter} from '../suite/front-matter.js'
import {usesMacros} from './macros.js'
import {matterWithMacros, PageData, regionsWithMacros} from './page-data.js'

/** What the data macros add to `remarkImports`. */
export function dataMacros(
  loader: Loader,
  options: ImportOptions
): Pick<Feature, 'syntax' | 'toMarkdown' | 'steps'> {
  const runs = new WeakMap<QuiltData, PageData>()

  function dataOf(page: Page): PageData {
    const known = runs.get(page.data)
    const data =
      known ??
      new PageData(page, {
        loader,
        scope: scopeOf(page, options.root),
        maxDepth: options.maxDepth ?? 32,
        maxSize: {limit: options.maxPageSize ?? 20_000_000, option: 'maxPageSize'}
      })
    runs.set(page.data, data)
    return data
  }

  return {
    syntax,
    toMarkdown: frontMatterSyntax.toMarkdownExtensions,
    steps: {
      *data(page) {
        const matter = matterWithMacros(page)
        if (matter) yield* dataOf(page).expandMatter(matter)
      },
      // After imports, so each region is expanded once, as overlaid, and only if the page takes it.
      *structure(page) {
        for (const region of regionsWithMacros(page.tree)) yield* dataOf(page).expandRegion(region)
      },
      render: (page) => runs.get(page.data)?.writeMatter()
    }
  }
}

/** Where no plugin reads front matter, it is read all the same if it holds a macro. */
function syntax({source, frontMatter}: Text): Syntax | undefined {
  if (frontMatter || !startsWithFrontMatter(source)) return undefined
  return usesMacros(source.slice(0, source.search(/[\r\n]---/))) ? frontMatterSyntax : undefined
}
