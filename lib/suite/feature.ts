import type {Nodes, Root} from 'mdast'
import type {Extension as FromMarkdown} from 'mdast-util-from-markdown'
import type {Handlers, Options as ToMarkdown} from 'mdast-util-to-markdown'
import type {Extension} from 'micromark-util-types'
import type {VFile} from 'vfile'
import type {Grammar, Text} from '../markers/grammar.js'
import type {SyntaxProblem} from '../markers/reader.js'
import type {Place, Problem} from '../messages/problem.js'
import type {Attributes, Region} from '../regions/nodes.js'
import type {QuiltData} from './file-data.js'
import type {Task} from './task.js'

// These declare the fields of `Data`. An empty import would not reach the declaration file.
export type {Options as ParserOptions} from 'remark-parse'
export type {Options as WriterOptions} from 'remark-stringify'

/** The order of the work on a page. It is fixed, so the order of the plugins does not matter. */
export const phases = ['overlay', 'matter', 'data', 'expand', 'structure', 'validate', 'render'] as const

export type Phase = (typeof phases)[number]

// biome-ignore lint/suspicious/noConfusingVoidType: a step that waits for nothing is a plain function.
export type Step = (page: Page) => Task | void

/** As in a processor's `data()`. */
export interface Syntax {
  micromarkExtensions?: Extension[]
  fromMarkdownExtensions?: (FromMarkdown | FromMarkdown[])[]
  toMarkdownExtensions?: ToMarkdown[]
}

/** What one plugin adds to the suite on its processor. */
export interface Feature {
  grammars?: readonly Grammar[]
  /** Page front matter is parsed even if the processor has no plugin for it. */
  frontMatter?: boolean
  /** Extensions other than markers, for one text. */
  syntax?(text: Text): Syntax | undefined
  toMarkdown?: Syntax['toMarkdownExtensions']
  /** Ways back to Markdown that go before the host's, which they are given to fall back on. */
  handlers?(host: Partial<Handlers>): Partial<Handlers>
  steps?: Partial<Record<Phase, Step>>
  /** Changes an imported file's tree, a copy for this page with its own positions, before anything is taken from it. */
  partial?(partial: Imported, page: Page): ReturnType<Step>
  /** Makes a function that adds fields to a region's entry in the page's outline. */
  describe?(tree: Root, source: string): (region: Region) => object | undefined
  /** All steps work on a copy, and the tree stays as written. */
  dryRun?: boolean
}

export interface Imported {
  tree: Root
  /** Absolute. */
  path: string
  source: string
  mdx: boolean
  /** Takes places in the imported file. */
  report(problem: Problem): void
}

export interface ParseOptions {
  /** Read beside the processor's own. */
  syntax?: Syntax | undefined
  /** `false` reads the text as Markdown although the processor reads MDX. */
  mdx?: boolean | undefined
  /** In place of the processor's own. */
  grammars?: readonly Grammar[] | undefined
  /** The text's front matter was taken off, so `---` on its first line starts a section. */
  bare?: boolean | undefined
}

export interface Parsed {
  tree: Root
  problems: SyntaxProblem[]
}

/** All that the plugins on one processor share. */
export interface Suite {
  /** By plugin name, sorted. */
  readonly features: ReadonlyMap<string, Feature>
  readonly grammars: readonly Grammar[]
  readonly mdx: boolean
  readonly gfm: boolean
  /** Parses another file with the processor's syntax. Its front matter is always a `yaml` node. */
  parse(source: string, options?: ParseOptions): Parsed
}

/** One run over one file, as a step sees it. */
export interface Page {
  readonly tree: Root
  readonly file: VFile
  /** The text that the tree's positions point into, whatever became of the file since. */
  readonly source: string
  readonly suite: Suite
  readonly mdx: boolean
  readonly data: QuiltData
  /** Shared by all steps of the run. `value` is absent where the page has no front matter, or it is broken. */
  readonly matter: {
    value?: Attributes | undefined
    broken?: boolean
    isRead?: boolean
    /** The place of a key that was not written in YAML. */
    locate?: (path: readonly PropertyKey[]) => Place | undefined
  }
  /** With `node`, the place is in the file where that node was written, which may be an imported one. */
  report(problem: Problem, node?: Nodes): void
  depend(absolutePath: string): void
}
