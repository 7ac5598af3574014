// Only unified takes remark plugins. Any other processor gets text, so the suite runs on a processor of its own here,
// and hands on the page as expanded Markdown. Most pages have no marker and no overlay, and parsing them would be
// wasted. For those the suite runs on the front matter and a short placeholder, and the body is handed on untouched.
import type {Root} from 'mdast'

import {type Processor, unified} from 'unified'
import {VFile} from 'vfile'
import {overlayNames} from '../../../lib/overlay/index.js'
import {updateHolders} from '../../../lib/suite/host.js'
import type {Attributes} from '../../../lib/values/attributes.js'
import {suiteOf} from '../../attach.js'
import remarkFlat from '../../flat.js'
import remarkParse from '../../parse.js'
import {overlayOptions} from '../shared/locales.js'
import {attachSuite, type PageReport, type RunSuite} from '../shared/run-first.js'
import {kindOf} from '../shared/webpack.js'
import type {AstroBuild} from './build.js'
import {type Dialect, syntaxPlugins} from './dialect.js'
import {withTags} from './tags.js'
import {astroHost} from './true-source.js'

const placeholder = 'Text'
/** These are found after parsing, so no grammar knows them. */
const importInText = /:include|::import/
const overlayEndings = overlayNames('a.md').map((name) => name.slice(1))

export class Expander {
  readonly #site: AstroBuild
  readonly #dialect: Dialect
  readonly #processor: Processor<Root>
  #runSuite!: RunSuite

  constructor(site: AstroBuild, dialect: Dialect) {
    this.#site = site
    this.#dialect = dialect
    const keep = (runSuite: RunSuite): void => {
      this.#runSuite = runSuite
    }
    function remarkQuiltAstro(this: Processor): undefined {
      keep(attachSuite(this, site.options, {host: astroHost}))
    }
    this.#processor = unified()
      .use(remarkParse)
      .use(syntaxPlugins(dialect))
      .use(remarkQuiltAstro)
      .use(remarkFlat, {isFinal: true})
      .freeze()
  }

  /** Gives the text for the site's processor, and writes to `frontmatter` what the suite makes of that. */
  async expand(text: string, path: string | undefined, frontmatter: Attributes): Promise<string> {
    if (await this.#finishIfPlain(text, path, frontmatter)) return text
    const file = fileOf(path, frontmatter)
    file.value = this.#site.prepare(text, file)
    const tree = this.#processor.parse(file)
    const report = await this.#runSuite(tree, file)
    const known = file.messages.length
    const flat = report.failed ? '' : String(this.#processor.stringify(withTags(tree, this.#dialect), file))
    this.#site.finish(file, {...report, messages: [...report.messages, ...file.messages.slice(known)]})
    return flat
  }

  /** Gives the front matter after overlays and data macros. Problems are left to the run on the whole page. */
  async expandMatter(
    path: string,
    frontmatter: Attributes
  ): Promise<{matter: Attributes; dependencies: string[]}> {
    const matter = structuredClone(frontmatter)
    const file = fileOf(path, matter)
    this.#site.place(file)
    return {matter, dependencies: (await this.#runOnPlaceholder(file)).dependencies}
  }

  async #finishIfPlain(text: string, path: string | undefined, frontmatter: Attributes): Promise<boolean> {
    const {overlays, load} = overlayOptions(this.#site.options)
    if (overlays || load || this.#mayHaveMarker(text)) return false
    const matter = structuredClone(frontmatter)
    const file = fileOf(path, matter)
    // Astro may have taken a section on top for the front matter.
    if (this.#site.prepare(text, file).trim() !== text.trim()) return false

    const report = await this.#runOnPlaceholder(file)
    const isOverlay = (name: string): boolean =>
      overlayEndings.some((ending) => name.endsWith(ending)) && kindOf(name) === 'file'
    if (!report.keptBody || report.dependencies.some(isOverlay)) return false
    this.#site.finish(file, report)
    updateHolders([frontmatter], {...frontmatter}, matter)
    return true
  }

  #mayHaveMarker(source: string): boolean {
    const text = {source, mdx: this.#dialect.mdx, frontMatter: false}
    return (
      importInText.test(source) ||
      suiteOf(this.#processor as never).grammars.some((grammar) => grammar.open(text))
    )
  }

  /** `keptBody` is `false` if an option changes pages without markers too, as `implicit` does. */
  async #runOnPlaceholder(file: VFile): Promise<PageReport & {keptBody: boolean}> {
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

function fileOf(path: string | undefined, frontmatter: Attributes): VFile {
  return new VFile({...(path && {path}), data: {astro: {frontmatter}}})
}
