import type {Processor} from 'unified'
import {expand} from '../lib/expand/expand.js'
import {type ImportOptions, importRules} from '../lib/expand/importer.js'
import {Loader} from '../lib/files/loader.js'
import {scopeOf} from '../lib/files/options.js'
import {isPackageList} from '../lib/files/packages.js'
import type {Feature} from '../lib/suite/feature.js'
import {missingAddressGrammars} from '../lib/syntax/catalog.js'
import {dataMacros} from '../lib/syntax/data/steps.js'
import {gfmWriter} from '../lib/syntax/include/fence/gfm.js'
import type {FenceOptions} from '../lib/syntax/include/fence/resolve.js'
import {includeGrammar} from '../lib/syntax/include/grammar.js'
import {fileImporter} from '../lib/syntax/include/importer.js'
import {inlineIncludeSyntax} from '../lib/syntax/include/inline-syntax.js'
import {misplacedIncludes} from '../lib/syntax/include/misplaced.js'
import {holdsInlineInclude, includeHandlers} from '../lib/syntax/include/node.js'
import {isBoolean, isFunction} from '../lib/values/options.js'
import {attach, type QuiltTransformer} from './attach.js'

export interface Options extends ImportOptions, FenceOptions {
  /** The packages whose files may be read although they are installed or linked outside `root`. Default: none. */
  allowPackages?: readonly string[] | null | undefined
}

const rules = {
  ...importRules,
  allowPackages: isPackageList,
  allowCode: isBoolean,
  globalReplaceFunction: isFunction
}

/** Brings in content from other files, with its meaning kept: `::include`, remark-extend's fences and data macros. */
export default function remarkImports(this: Processor, options?: Options | null): QuiltTransformer {
  return attach(this, options, {name: 'remarkImports', rules, create})
}

function create(options: Options): Feature {
  const loader = new Loader(options, options.allowPackages ?? [])
  const importer = fileImporter(loader, options, missingAddressGrammars)
  const data = dataMacros(loader, options)
  return {
    ...data,
    grammars: [includeGrammar],
    // A text that may not import, such as a remote segment, is read without the grammar.
    syntax: (text, grammars) =>
      [
        data.syntax?.(text, grammars) ?? [],
        (grammars.includes(includeGrammar) && inlineIncludeSyntax(text)) || []
      ].flat(),
    toMarkdown: [...(data.toMarkdown ?? []), gfmWriter],
    handlers: includeHandlers,
    importer,
    isPending: (node) => importer.claims(node) || holdsInlineInclude(node),
    steps: {
      ...data.steps,
      *expand(page) {
        if (page.isFirstPass)
          for (const problem of misplacedIncludes(page.tree, page.source)) page.report(problem)
        yield* expand(page, importer, () => scopeOf(page, options.root).path)
      }
    }
  }
}
