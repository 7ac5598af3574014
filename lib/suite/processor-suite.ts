import type {Root} from 'mdast'
import type {Processor, Transformer} from 'unified'
import {VFile} from 'vfile'
import type {Grammar} from '../markers/grammar.js'
import type {SyntaxProblem} from '../markers/reader.js'
import {record, warning} from '../messages/problem.js'
import type {Syntax} from '../parse/extensions.js'
import {extensionsOf, isGfmExtension, isMdxExtension, isRemarkParser} from '../parse/extensions.js'
import type {ParseOptions} from '../parse/parse.js'
import {parse, remarkParsers} from '../parse/parse.js'
import {unreadMarkers} from '../parse/unread-markers.js'
import {withoutBom} from '../text/decode.js'
import type {Task} from '../values/task.js'
import {runTask} from '../values/task.js'
import {attachLast} from './attach-last.js'
import type {Feature, Suite, TextOptions} from './feature.js'
import {recordParser} from './file-data.js'
import type {Host} from './host.js'
import type {CommonOptions} from './options.js'
import {Run} from './run.js'
import {TocGuard} from './toc-guard.js'
import {addWriters, writesMarkdown} from './writers.js'

/** What the suite must be told from above, since it knows no syntax and no host itself. */
export interface SuiteSettings {
  inPrecedence(grammars: readonly Grammar[]): Grammar[]
  hostOf(file: VFile): Host
}

interface ParsedPage {
  source: string
  problems: SyntaxProblem[]
}

/** These are kept beside the tree, which must look as it would without us. The file is a key too, for a plugin that replaces the root. */
const parses = new WeakMap<Root | VFile, ParsedPage>()

/**
 * Our plugins on one processor. They share one parse, because their markers nest in each other, and one `Run` for
 * each file. Markers need the whole text to look ahead, and escapes need the whole tree, so the suite wraps the
 * processor's parser and compiler once every plugin is attached.
 */
export class ProcessorSuite implements Suite {
  features = new Map<string, Feature>()
  grammars: Grammar[] = []
  /** An integration replaces this, as it knows its host. */
  hostOf: SuiteSettings['hostOf']
  /** Sees the tree of each text right after it is parsed, be it a page, a partial or an overlaid page. */
  onParsed: ((tree: Root, source: {text: string; mdx: boolean}) => void) | undefined
  readonly options = new Map<string, CommonOptions>()
  readonly #processor: Processor
  readonly #inPrecedence: SuiteSettings['inPrecedence']
  readonly #runs = new WeakMap<VFile, Run>()
  readonly #tocGuard = new TocGuard()
  /** For each place in the chain, the names of the plugins that stand there. */
  readonly #places: Set<string>[] = []
  #isPlaceOpen = false
  #isDryRun = false
  #parser: Processor['parser']
  /** Pages go native with `remark-quilt/parse`. Partials and overlays, which only we parse, do so with remark-parse too. */
  #native = {pages: false, otherTexts: false}

  constructor(processor: Processor, {inPrecedence, hostOf}: SuiteSettings) {
    this.#processor = processor
    this.#inPrecedence = inPrecedence
    this.hostOf = hostOf
    attachLast(processor, () => this.#finishAttaching())
  }

  get mdx(): boolean {
    return this.#extensions.micromarkExtensions.some(isMdxExtension)
  }

  get gfm(): boolean {
    return this.#extensions.micromarkExtensions.some(isGfmExtension)
  }

  get #extensions(): Required<Syntax> {
    return extensionsOf(this.#processor.data())
  }

  get #bringsFrontMatter(): boolean {
    return [...this.features.values()].some((feature) => feature.frontMatter)
  }

  /** Gives the features that `addFeatures` adds one place in the chain. A call inside another adds to the outer place. */
  place(addFeatures: () => void): Transformer<Root> | undefined {
    if (this.#isPlaceOpen) return void addFeatures()
    const index = this.#places.push(new Set()) - 1
    this.#isPlaceOpen = true
    try {
      addFeatures()
    } finally {
      this.#isPlaceOpen = false
    }
    return (tree, file) => runTask(this.#transform(tree, file, index)) as undefined
  }

  add(name: string, options: CommonOptions, feature: Feature): void {
    this.#places.at(-1)?.add(name)
    this.options.set(name, options)
    this.features = new Map(
      [...this.features.set(name, feature)].sort(([left], [right]) => (left < right ? -1 : 1))
    )
    this.grammars = this.#inPrecedence([...this.features.values()].flatMap(({grammars = []}) => grammars))
  }

  *#transform(tree: Root, file: VFile, index: number): Task {
    if (this.#isDryRun && index > 0) return
    const isLast = this.#isDryRun || index === this.#places.length - 1
    const run = (index > 0 && this.#runs.get(file)) || this.#startRun(tree, file)
    // A run refers to its file, so an entry would keep both from being collected early.
    if (isLast) this.#runs.delete(file)
    else this.#runs.set(file, run)
    const inOrder = !this.#isDryRun && [...this.options.values()].some((options) => options.inOrder)
    const own = [...this.features].filter(
      ([name]) => (index === 0 && !inOrder) || this.#places[index]?.has(name)
    )
    this.#checkToc(file)
    yield* run.pass(
      this.#isDryRun ? structuredClone(tree) : tree,
      own.map(([, feature]) => feature),
      isLast
    )
    this.#tocGuard.remember(file, tree)
  }

  #startRun(tree: Root, file: VFile): Run {
    const host = this.hostOf(file)
    const {source, problems} = parses.get(tree) ?? parses.get(file) ?? this.#parsedElsewhere(tree, file)
    return new Run(file, {
      suite: this,
      host,
      source,
      problems: this.#isDryRun && this.#places.length > 1 ? [...problems, lintBesideSuite] : problems,
      parse: (text, options = {}) => {
        const parsed = this.#parse(
          text,
          new VFile(text),
          options,
          options.bare ? 'removed' : 'always',
          this.#native.otherTexts
        )
        host.afterParse?.(parsed.tree)
        return parsed
      },
      throws: (owner) => this.#throws(owner)
    })
  }

  #throws(owner?: Feature): boolean {
    const names = [...this.features].filter(([, feature]) => !owner || feature === owner)
    return !this.#isDryRun && names.some(([name]) => this.options.get(name)?.errors !== 'report')
  }

  #parsedElsewhere(tree: Root, file: VFile): ParsedPage {
    const source = withoutBom(String(file))
    return {source, problems: unreadMarkers(tree, source, this.grammars, 'elsewhere')}
  }

  #checkToc(file: VFile): undefined {
    const [first] = this.#tocGuard.check(file).map((problem) => record(file, problem))
    if (first && this.#throws()) throw first
  }

  #parse(
    text: string,
    file: VFile,
    options: TextOptions,
    frontMatter: ParseOptions['frontMatter'],
    native: boolean
  ): ReturnType<typeof parse> {
    const parser = this.#parser
    if (!parser)
      throw new TypeError('Cannot parse an imported file without a parser, expected `remark-parse`')
    const mdx = this.mdx && options.mdx !== false
    const parsed = parse(text, {
      parser: {
        parse: (document) => parser(document, file) as Root,
        extensions: this.#extensions,
        isRemark: this.#native.otherTexts,
        native
      },
      grammars: options.grammars ? this.#inPrecedence(options.grammars) : this.grammars,
      mdx,
      frontMatter,
      extend: (about) => {
        let added: Syntax[] = []
        for (const feature of this.features.values())
          if (feature.syntax)
            added = added.concat(feature.syntax(about, options.grammars ?? this.grammars) ?? [])
        return added.concat(options.syntax ?? [])
      }
    })
    this.onParsed?.(parsed.tree, {text: withoutBom(text), mdx})
    return parsed
  }

  #parsePage(document: string, file: VFile): Root {
    const isRemoved = this.hostOf(file).removedMatter?.(file) !== undefined
    const frontMatter = isRemoved ? 'removed' : this.#bringsFrontMatter ? 'always' : 'parser'
    const {tree, problems, parser} = this.#parse(document, file, {}, frontMatter, this.#native.pages)
    if (this.#native.pages) recordParser(file, parser)
    const parsed = {source: withoutBom(document), problems}
    parses.set(tree, parsed).set(file, parsed)
    this.#tocGuard.remember(file, tree)
    return tree
  }

  /** Returns the transformer that runs after all others. */
  #finishAttaching(): Transformer<Root> {
    const processor = this.#processor
    // Beside other plugins of ours, lint keeps the tree as written only if that tree can replace its source file.
    const asksForDryRun = [...this.features.values()].some((feature) => feature.dryRun)
    this.#isDryRun = asksForDryRun && (this.#places.length === 1 || writesMarkdown(processor))
    addWriters(processor, this, this.#bringsFrontMatter)
    const remark = processor.parser && remarkParsers.get(processor.parser)
    this.#parser = remark ?? processor.parser
    this.#native = {
      pages: remark !== undefined,
      otherTexts: remark !== undefined || isRemarkParser(this.#parser)
    }
    if (this.#parser) processor.parser = (document, file) => this.#parsePage(document, file)
    return (_, file) => this.#checkToc(file)
  }
}

const lintBesideSuite = warning(
  'lint-beside-suite',
  'Unexpected `remark-quilt/lint` beside other remark-quilt plugins in a processor that writes Markdown, so those only check the page and change nothing, expected one processor to lint and another to build',
  {line: 1, column: 1}
)
