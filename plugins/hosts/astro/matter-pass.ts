// Most pages have no marker and no overlay, and parsing them would be wasted. So the suite is first run on a page's
// front matter with a short placeholder for its body. That checks and expands the front matter, and shows whether the
// real body would have been changed.
import type {Root} from 'mdast'
import {type Processor, unified} from 'unified'
import type {VFile} from 'vfile'
import type {Grammar} from '../../../lib/markers/grammar.js'
import {walkLines} from '../../../lib/markers/walker/walk-lines.js'
import {isOverlayPath} from '../../../lib/overlay/index.js'
import {updateHolders} from '../../../lib/suite/host.js'
import {importInText} from '../../../lib/syntax/signs.js'
import type {Attributes} from '../../../lib/values/attributes.js'
import {suiteOf} from '../../attach.js'
import {overlayOptions} from '../shared/locales.js'
import {attachSuite, type PageReport, type RunSuite} from '../shared/run-first.js'
import {kindOf} from '../shared/webpack.js'
import type {AstroBuild} from './build.js'
import {finishFile, placeFile, prepareFile} from './page-files.js'
import {type AstroPage, astroHost, fileOf} from './true-source.js'

const placeholder = 'Text'

interface MatterReport extends PageReport {
  /** This is `false` if an option changes pages without markers too, as `implicit` does. */
  keptBody: boolean
}

export class MatterPass {
  readonly #site: AstroBuild
  readonly #runSuite: RunSuite
  readonly #grammars: readonly Grammar[]

  constructor(site: AstroBuild) {
    const processor: Processor = unified()
    this.#site = site
    this.#runSuite = attachSuite(processor, site.options, {host: astroHost})
    this.#grammars = suiteOf(processor).grammars
  }

  /** Gives the front matter after overlays and data macros. Problems are left to the run on the whole page. */
  async expand(path: string, frontmatter: Attributes): Promise<{matter: Attributes; dependencies: string[]}> {
    const matter = structuredClone(frontmatter)
    const file = fileOf(path, matter)
    placeFile(this.#site, file)
    return {matter, dependencies: (await this.#run(file)).dependencies}
  }

  /** A quick look, which also answers yes for an example of a marker in a code block. */
  mayHaveMarker(source: string, mdx: boolean): boolean {
    return (
      importInText.test(source) ||
      this.#grammars.some((grammar) => grammar.open({source, mdx, frontMatter: false}))
    )
  }

  /** A closer look, which skips code blocks. */
  hasMarker(source: string): boolean {
    return importInText.test(source) || walkLines(source, this.#grammars, {html: false}).hits.length > 0
  }

  /** Finishes a page without markers if the suite would leave its body as it is, and says whether it did. */
  async finishIfUnchanged({text, path, frontmatter}: AstroPage): Promise<boolean> {
    const {overlays, load} = overlayOptions(this.#site.options)
    if (overlays || load) return false
    const file = fileOf(path, frontmatter)
    // Astro may have taken a section on top for the front matter.
    if (prepareFile(this.#site, text, file).trim() !== text.trim()) return false

    // The run is on a copy, because the whole page may have to be run after all.
    const matter = structuredClone(frontmatter)
    Object.assign(file.data, {astro: {frontmatter: matter}})
    const report = await this.#run(file)
    if (!report.keptBody || report.dependencies.some(isOverlay)) return false
    finishFile(this.#site, file, report)
    updateHolders([frontmatter], {...frontmatter}, matter)
    return true
  }

  async #run(file: VFile): Promise<MatterReport> {
    const point = (offset: number) => ({line: 1, column: offset + 1, offset})
    const position = () => ({start: point(0), end: point(placeholder.length)})
    const text = {type: 'text' as const, value: placeholder, position: position()}
    const paragraph = {type: 'paragraph' as const, children: [text], position: position()}
    const tree: Root = {type: 'root', children: [paragraph], position: position()}
    file.value = placeholder
    const report = await this.#runSuite(tree, file)
    return {...report, keptBody: tree.children.length === 1 && tree.children[0] === paragraph}
  }
}

function isOverlay(path: string): boolean {
  return isOverlayPath(path) && kindOf(path) === 'file'
}
