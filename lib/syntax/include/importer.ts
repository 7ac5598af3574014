import type {Code} from 'mdast'
import type {Importer, ImportOptions} from '../../expand/importer.js'
import type {Loader} from '../../files/loader.js'
import {scopeOf} from '../../files/options.js'
import type {Grammar} from '../../markers/grammar.js'
import {paragraphFor} from '../../tree/positions.js'
import {isImportFence} from './fence/call.js'
import {type FenceOptions, resolveFence} from './fence/resolve.js'
import {misplacedIncludes} from './misplaced.js'
import {isInclude, labelOf, textOfInclude} from './node.js'
import {resolveInclude} from './resolve.js'

/** Makes the importer for the directives that name a file: includes, and remark-extend's fences. */
export function fileImporter(
  loader: Loader,
  options: ImportOptions & FenceOptions,
  missingGrammars: (attached: readonly Grammar[]) => Grammar[]
): Importer {
  return {
    loader,
    limits: options,
    claims: (node) => isInclude(node) || isImportFence(node),
    resolve(node, context) {
      const search = {context, loader, scope: scopeOf(context.page, options.root)}
      return isInclude(node)
        ? resolveInclude(node, search, () => missingGrammars(context.page.suite.grammars))
        : resolveFence(node as Code, search, options)
    },
    standIn(node) {
      if (isInclude(node)) return paragraphFor(node, textOfInclude(node))
      // A fence's info string is not rendered, so it is moved into the code.
      const {lang, meta, value} = node as Code
      return {
        ...(node as Code),
        lang: 'js',
        meta: null,
        value: `${lang === 'js' ? '' : `${lang} `}${meta ?? ''}\n${value}`.trim()
      }
    },
    findMisplaced: misplacedIncludes,
    mayDefine: (node) =>
      node.type === 'leafDirective' &&
      isInclude(node) &&
      /\.md$/i.test(node.attributes?.file ?? labelOf(node))
  }
}
