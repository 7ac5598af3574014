import {statSync} from 'node:fs'
import path from 'node:path'
import type {Root} from 'mdast'
import type {VFile} from 'vfile'
import {mapUrls} from '../../lib/expand/meaning/urls.js'
import {isPagePath, locate} from '../../lib/files/paths.js'
import {originOf, positionOf, relocate} from '../../lib/messages/origin.js'
import {record, warning} from '../../lib/messages/problem.js'
import {quote} from '../../lib/messages/wording.js'
import {percentDecoded} from '../../lib/text/percent.js'
import {descendants} from '../../lib/tree/walk.js'
import {isInside} from '../find-pages.js'
import {realPathOf} from '../output/identity.js'
import type {Format} from './compile.js'

/** Where the pages of one build come from and go. All paths are absolute. */
export interface Layout {
  to: Format['to']
  root: string
  base: string
  out: string
  /** The output of each page, by the page's path with its accents composed. */
  targets: ReadonlyMap<string, string>
  copiesAssets: boolean
}

export interface Links {
  /** Every file of the project that a relative link names, whether it exists or not. */
  files: Set<string>
  /** The file to copy to each path in the output. */
  assets: Map<string, string>
}

/** Takes the files from above the pages' folder, whose own paths would lead out of the output folder. */
const outerFolder = 'linked-files'

const relativeUrl = /^(?![a-z][a-z\d+.-]*:|[/\\])([^?#]+)(.*)$/is
const mediaFile = /\.(?:avif|gif|ico|jpe?g|png|svg|webp|mp[34]|ogg|wav|webm|pdf)$/i

/**
 * Finds the files that a page links to or embeds. In HTML, links are changed to lead to the built pages and the copies.
 * Flat Markdown keeps its links as they are written.
 */
export function followLinks(tree: Root, file: VFile, layout: Layout): Links {
  const page = path.resolve(file.path)
  const from = path.dirname(layout.targets.get(page.normalize()) ?? page)
  const links: Links = {files: new Set(), assets: new Map()}

  for (const node of descendants(tree.children)) {
    mapUrls(node, (url) => {
      const [, name, rest = ''] = relativeUrl.exec(url) ?? []
      if (name === undefined) return url
      const decoded = percentDecoded(name)
      if (decoded.includes('\0')) return url
      const linked = path.resolve(path.dirname(page), decoded)
      const asWritten = path.resolve(from, decoded)
      if (isInside(layout.root, linked) || isInside(layout.base, linked)) links.files.add(linked)

      const built = layout.targets.get(linked.normalize())
      if (built && layout.to === 'markdown') return url
      if (built) {
        const renamed = name.replace(/(?:\.\w+)?$/, '.html')
        return (path.resolve(from, percentDecoded(renamed)) === built ? renamed : urlOf(built, from)) + rest
      }
      const {source, target, refusal} = layout.copiesAssets ? planCopy(linked, asWritten, layout) : noCopy
      if (refusal) {
        const problem = warning(
          'asset-not-copied',
          `Cannot copy ${quote(decoded)} to the output, as ${refusal}`,
          positionOf(node)
        )
        const origin = originOf(node)
        record(file, origin ? relocate(problem, origin, file.cwd) : problem)
      }
      if (source === undefined || target === undefined) return url
      links.assets.set(target, source)
      return target === asWritten ? url : urlOf(target, from) + rest
    })
  }
  return links
}

interface Copy {
  source?: string
  target?: string
  /** Why a file that the output needs is left out. */
  refusal?: string
}

const noCopy: Copy = {}

/** A link to a missing file or a folder is left to a link checker, and one to Markdown names a page of another build. */
function planCopy(linked: string, asWritten: string, {to, root, base, out}: Layout): Copy {
  if (isPagePath(linked)) return noCopy
  const realBase = realPathOf(base)
  if (realBase === realPathOf(out)) return noCopy
  const {path: source, real, exists} = locate(linked.replaceAll(path.sep, '/'))
  if (!exists || !statSync(real).isFile()) return noCopy
  const isOuter = !isInside(base, linked)
  if (isOuter && to === 'markdown' && realPathOf(asWritten) === realPathOf(real)) return noCopy

  const realRoot = realPathOf(root)
  if (!isInside(realRoot, real)) return {refusal: 'it is outside `root`'}
  const name = path.relative(realRoot, real)
  const ownName = isInside(realBase, real) ? path.relative(realBase, real) : name
  if (/(?:^|[/\\])\./.test(ownName) && !mediaFile.test(name))
    return {refusal: 'it is a hidden file, which may hold secrets'}
  if (!isOuter) return {source, target: path.join(out, path.relative(base, linked))}
  if (to === 'html') return {source, target: path.join(out, outerFolder, name)}
  return {refusal: 'it is above the folder of the pages, and flat Markdown keeps its links as written'}
}

function urlOf(file: string, folder: string): string {
  return path.relative(folder, file).split(path.sep).map(encodeURIComponent).join('/')
}
