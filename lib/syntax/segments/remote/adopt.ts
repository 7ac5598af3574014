import type {Nodes, Root} from 'mdast'
import type {Origin} from '../../../messages/origin.js'
import {warning} from '../../../messages/problem.js'
import {quote} from '../../../messages/wording.js'
import type {Page} from '../../../suite/feature.js'
import {descendants, isContainer, isContent} from '../../../tree/walk.js'
import {resolveAddress} from './address.js'

export interface Adoption {
  page: Page
  origin: Omit<Origin, 'position'>
  /** Keeps its link and footnote labels apart from those of the page and of other documents. */
  prefix: string
  allowHtml: boolean
}

const importLine = /^(?:::include[[{]|@\[snippet\]\()|:include(?:\[\.|\{file=)/im
const runsCode = /^(?:javascript|vbscript):|^data:(?!image\/)/i

/** Makes a loaded document's nodes fit for the page, with no power that plain Markdown lacks. */
export function adopt(tree: Root, source: string, {page, origin, prefix, allowHtml}: Adoption): void {
  const warned = new Set<string>()
  function warn(reason: string, node: Nodes): void {
    if (!warned.has(reason)) page.report(warning('remote-inert', reason, node.data?.origin?.position), node)
    warned.add(reason)
  }

  const nodes = descendants(tree.children)
  for (const node of nodes) {
    const {position} = node
    if (position) node.data = {...node.data, origin: {...origin, position}}
    delete node.position
    if (asksForImport(node, source))
      warn('Unexpected import in a loaded document, where it has no effect', node)
    if ('identifier' in node) {
      node.identifier = node.label = prefix + node.identifier
      if ('referenceType' in node) node.referenceType = 'full'
    }
    if ('url' in node) {
      // Hosts read the file behind a relative address from the disk.
      const url = node.url.startsWith('#') ? node.url : resolveAddress(node.url, origin.file)
      const isSafe =
        !URL.canParse(url) || !(runsCode.test(new URL(url).href) || new URL(url).protocol === 'file:')
      if (!isSafe)
        warn(`Unexpected address ${quote(node.url)} in a loaded document, so it is left empty`, node)
      node.url = isSafe ? url : ''
    }
  }

  for (const parent of [tree, ...nodes]) {
    if (!('children' in parent)) continue
    const isFlow = isContainer(parent)
    parent.children = parent.children.flatMap((node): Nodes | Nodes[] => {
      if (node.type !== 'html' || (allowHtml && !page.mdx)) return node
      // `<!-->` is a whole comment to a browser, so nothing that looks like one may stay as HTML.
      if (!isContent(node)) return []
      const advice = page.mdx ? 'MDX cannot hold it' : 'set `allowHtml` if you trust it'
      warn(`Unexpected HTML in a loaded document, so it is shown as text; ${advice}`, node)
      const text = {...node, type: 'text' as const}
      return isFlow ? {type: 'paragraph', children: [text], data: {...node.data}} : text
    }) as never
  }
}

function asksForImport(node: Nodes, source: string): boolean {
  if (node.type === 'code') return `${node.lang} ${node.meta}`.includes('::import')
  if (node.type !== 'paragraph' && node.type !== 'leafDirective') return false
  const {start, end} = node.data?.origin?.position ?? {}
  return importLine.test(source.slice(start?.offset ?? 0, end?.offset ?? 0))
}
