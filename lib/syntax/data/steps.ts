import type {ImportOptions} from '../../expand/importer.js'
import type {Loader} from '../../files/loader.js'
import {scopeOf} from '../../files/options.js'
import type {SourceText} from '../../markers/grammar.js'
import {frontMatterSyntax, type Syntax} from '../../parse/extensions.js'
import type {Feature, Page, Pass} from '../../suite/feature.js'
import {startsWithFrontMatter} from '../../text/front-matter.js'
import {usesMacros} from './macros.js'
import {matterWithMacros, PageData, regionsWithMacros} from './page-data.js'

/** What the data macros add to `remarkImports`. */
export function dataMacros(
  loader: Loader,
  options: ImportOptions
): Pick<Feature, 'syntax' | 'toMarkdown' | 'steps'> {
  const passes = new WeakMap<Pass, PageData>()

  function dataOf(page: Page): PageData {
    const known = passes.get(page.pass)
    const data =
      known ??
      new PageData(page, {
        loader,
        scope: scopeOf(page, options.root),
        maxDepth: options.maxDepth ?? 32,
        maxSize: {limit: options.maxPageSize ?? 20_000_000, option: 'maxPageSize'}
      })
    passes.set(page.pass, data)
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
        for (const region of regionsWithMacros(page.tree))
          if (page.isNew(region) && !region.data?.origin?.isRemote) yield* dataOf(page).expandRegion(region)
      },
      render: (page) => passes.get(page.pass)?.writeMatter()
    }
  }
}

/** Where no plugin reads front matter, it is read all the same if it holds a macro. */
function syntax({source, frontMatter}: SourceText): Syntax | undefined {
  if (frontMatter || !startsWithFrontMatter(source)) return undefined
  return usesMacros(source.slice(0, source.search(/[\r\n]---/))) ? frontMatterSyntax : undefined
}
