import type {Code} from 'mdast'
import type {Loader} from '../files/loader.js'
import {scopeOf} from '../files/options.js'
import {isInclude, labelOf} from '../markers/include.js'
import {isImportFence} from './fence/call.js'
import {type FenceOptions, resolveFence} from './fence/resolve.js'
import type {Importer} from './importer.js'
import {resolveInclude} from './include/resolve.js'
import {textOfInclude} from './include/write.js'
import type {ImportOptions} from './options.js'
import {paragraphFor} from './place.js'

/** The directives that name a file: `::include`, and remark-extend's fences. */
export function fileImporter(loader: Loader, options: ImportOptions & FenceOptions): Importer {
  return {
    loader,
    limits: options,
    claims: (node) => isInclude(node) || isImportFence(node),
    resolve(node, context) {
      const search = {context, loader, scope: scopeOf(context.page, options.root)}
      return isInclude(node) ? resolveInclude(node, search) : resolveFence(node as Code, search, options)
    },
    standIn(node) {
      if (isInclude(node)) return paragraphFor(node, textOfInclude(node))
      // A fence's info string is not rendered.
      const {lang, meta, value} = node as Code
      return {
        ...(node as Code),
        lang: 'js',
        meta: null,
        value: `${lang === 'js' ? '' : `${lang} `}${meta ?? ''}\n${value}`.trim()
      }
    },
    mayDefine: (node) => isInclude(node) && /\.md$/i.test(node.attributes?.file ?? labelOf(node))
  }
}
