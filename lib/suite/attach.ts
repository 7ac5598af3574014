import type {Root} from 'mdast'
import type {} from 'remark-parse'
import type {} from 'remark-stringify'
import type {Processor, Transformer} from 'unified'
import {VFile} from 'vfile'
import {withoutBom} from '../files/decode.js'
import type {Grammar} from '../markers/grammar.js'
import type {SyntaxProblem} from '../markers/reader.js'
import {regionsToMarkdown, unsafeIn} from '../regions/to-markdown.js'
import {attachLast} from './attach-last.js'
import {handlersIn, isGfmExtension, isMdxExtension, swapping} from './extensions.js'
import type {Feature, Parsed, ParseOptions, Suite, Syntax} from './feature.js'
import {hostMatter} from './file-data.js'
import {frontMatterSyntax, readsFrontMatter} from './front-matter.js'
import {type CommonOptions, checkOptions, type Rules} from './options.js'
import {type ParseJob, parse} from './parse.js'
import {run} from './run.js'
import {runTask} from './task.js'
import {isMdxCompiler, unravel} from './unravel.js'

export interface Definition<Options> {
  name: string
  rules: Rules<Options>
  create(options: Options): Feature
}

export type QuiltTransformer = Transformer<Root> | undefined

const suites = new WeakMap<Processor, ProcessorSuite>()

/** Kept beside the tree, which must look as it would without us. Also by file, for a plugin that replaces the root. */
const parses = new WeakMap<Root | VFile, {source: string; problems: SyntaxProblem[]}>()

/**
 * Adds a plugin to the suite on a processor. The first one returns the transformer, which runs the steps of all.
 * A plugin that is attached twice has its options merged, as unified would do.
 */
export function attach<Options extends CommonOptions>(
  processor: Processor,
  options: Options | null | undefined,
  {name, rules, create}: Definition<Options>
): QuiltTransformer {
  const checked = checkOptions(name, options, rules)
  const known = suites.get(processor)
  const suite = known ?? new ProcessorSuite(processor)
  suites.set(processor, suite)
  const merged = {...suite.options.get(name), ...checked}
  suite.add(name, merged, create(merged))
  return known ? undefined : (tree, file) => suite.transform(tree, file) as undefined
}

/** The suite of a frozen processor to which a plugin is attached. */
export function suiteOf(processor: object): Suite {
  return suites.get(processor as Processor) as Suite
}

class ProcessorSuite implements Suite {
  features = new Map<string, Feature>()
  grammars: Grammar[] = []
  readonly options = new Map<string, CommonOptions>()
  readonly #processor: Processor
  #parser: Processor['parser']

  constructor(processor: Processor) {
    this.#processor = processor
    attachLast(processor, () => this.#finish())
  }

  get mdx(): boolean {
    return this.#host.micromarkExtensions.some(isMdxExtension)
  }

  get gfm(): boolean {
    return this.#host.micromarkExtensions.some(isGfmExtension)
  }

  get #host(): Required<Syntax> {
    const data = this.#processor.data()
    data.micromarkExtensions ??= []
    data.fromMarkdownExtensions ??= []
    data.toMarkdownExtensions ??= []
    return data as Required<Syntax>
  }

  get #bringsFrontMatter(): boolean {
    return [...this.features.values()].some((feature) => feature.frontMatter)
  }

  add(name: string, options: CommonOptions, feature: Feature): void {
    this.options.set(name, options)
    this.features = new Map(
      [...this.features.set(name, feature)].sort(([left], [right]) => (left < right ? -1 : 1))
    )
    this.grammars = [...this.features.values()]
      .flatMap(({grammars = []}) => grammars)
      .sort((left, right) => left.priority - right.priority)
  }

  parse(source: string, options: ParseOptions = {}, file?: VFile): Parsed {
    const parser = this.#parser
    if (!parser)
      throw new TypeError('Cannot parse an imported file without a parser, expected `remark-parse`')
    let frontMatter: ParseJob['frontMatter'] = !file || this.#bringsFrontMatter ? 'always' : 'host'
    if (options.bare || (file && hostMatter(file))) frontMatter = 'removed'
    const parsed = parse(source, {
      parser: (document) => parser(document, file ?? new VFile(document)) as Root,
      host: this.#host,
      syntax: options.syntax,
      features: [...this.features.values()],
      grammars: options.grammars ?? this.grammars,
      mdx: this.mdx && options.mdx !== false,
      frontMatter,
      isOwn: !file
    })
    if (!file && isMdxCompiler(this.#processor)) unravel(parsed.tree)
    return parsed
  }

  transform(tree: Root, file: VFile): void | Promise<void> {
    const {source, problems} = parses.get(tree) ??
      parses.get(file) ?? {source: withoutBom(String(file)), problems: []}
    const throws = (name: string): boolean => this.options.get(name)?.errors !== 'report'
    return runTask(run(tree, file, {suite: this, source, problems, throws}))
  }

  /** Markers need the whole text to look ahead, and escapes need the whole tree, so both ends are wrapped. */
  #finish(): void {
    const processor = this.#processor
    const {parser, compiler} = processor
    const writers = this.#host.toMarkdownExtensions
    const hasFrontMatter = (): boolean => this.#bringsFrontMatter || readsFrontMatter(this.#host)
    if (this.#bringsFrontMatter) writers.unshift(...(frontMatterSyntax.toMarkdownExtensions ?? []))
    for (const {toMarkdown = []} of this.features.values()) writers.unshift(...toMarkdown)
    for (const {handlers} of this.features.values())
      if (handlers) writers.push({handlers: handlers(handlersIn(writers))})
    writers.push(regionsToMarkdown(() => this.grammars, hasFrontMatter))

    this.#parser = parser
    if (parser) {
      processor.parser = (document, file) => {
        const {tree, problems} = this.parse(document, {}, file)
        const parsed = {source: withoutBom(document), problems}
        parses.set(tree, parsed).set(file, parsed)
        return tree
      }
    }
    if (compiler) {
      processor.compiler = (tree, file) =>
        swapping(writers, [...writers, unsafeIn(tree as Root, this.grammars)], () => compiler(tree, file))
    }
  }
}
