import type {Processor} from 'unified'
import {dataMacros} from '../lib/data/steps.js'
import {Loader} from '../lib/files/loader.js'
import {scopeOf} from '../lib/files/options.js'
import {isPackageList} from '../lib/files/packages.js'
import {expand} from '../lib/imports/expand.js'
import {gfmWriter} from '../lib/imports/fence/gfm.js'
import type {FenceOptions} from '../lib/imports/fence/resolve.js'
import {fileImporter} from '../lib/imports/file-importer.js'
import {misplacedIncludes} from '../lib/imports/include/misplaced.js'
import {includeHandlers} from '../lib/imports/include/write.js'
import {type ImportOptions, importRules} from '../lib/imports/options.js'
import {includeGrammar} from '../lib/markers/include.js'
import {attach, type QuiltTransformer} from '../lib/suite/attach.js'
import type {Feature} from '../lib/suite/feature.js'
import {isBoolean, isFunction} from '../lib/suite/options.js'

export interface Options extends ImportOptions, FenceOptions {
  /** The packages whose files may be read although they are installed, or linked, outside `root`. */
  allowPackages?: readonly string[] | null | undefined
}

const rules = {
  ...importRules,
  allowPackages: isPackageList,
  allowCode: isBoolean,
  globalReplaceFunction: isFunction
}

/** `::include`, remark-extend's fences and data macros: content from other files, with its meaning kept. */
export default function remarkImports(this: Processor, options?: Options | null): QuiltTransformer {
  return attach(this, options, {name: 'remarkImports', rules, create})
}

function create(options: Options): Feature {
  const loader = new Loader(options, options.allowPackages ?? [])
  const importer = fileImporter(loader, options)
  const data = dataMacros(loader, options)
  return {
    ...data,
    grammars: [includeGrammar],
    toMarkdown: [...(data.toMarkdown ?? []), gfmWriter],
    handlers: includeHandlers,
    importer,
    steps: {
      ...data.steps,
      *expand(page) {
        for (const problem of misplacedIncludes(page.tree, page.source)) page.report(problem)
        yield* expand(page, importer, () => scopeOf(page, options.root).path)
      }
    }
  }
}
