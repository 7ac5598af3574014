import type {Heading, Link, Root, RootContent} from 'mdast'
import type {Loader, TextFile} from '../files/loader.js'
import {type FileOptions, fileRules} from '../files/options.js'
import type {Grammar} from '../markers/grammar.js'
import type {Problem} from '../messages/problem.js'
import type {Syntax} from '../parse/extensions.js'
import type {Page} from '../suite/feature.js'
import {type CommonOptions, commonRules} from '../suite/options.js'
import {isLimit, type Rules} from '../values/options.js'
import type {Task} from '../values/task.js'

declare module '../suite/feature.js' {
  interface Feature {
    /** All importers on a processor expand a page together, so each works inside what another brings in. */
    importer?: Importer
  }
}

export interface Limits {
  /** How many imports may be inside one another; 32 by default. */
  maxDepth?: number | null | undefined
  /** What one page may import, in characters, with 100 added for each node; 20 million by default. */
  maxPageSize?: number | null | undefined
}

/** One family of directives. It says what to take; the expansion moves it. */
export interface Importer {
  limits: Limits
  loader: Loader
  claims(node: RootContent): boolean
  /** Throws a `Refusal` or a `FileError`. */
  resolve(node: RootContent, context: ImportContext): Task<Import>
  /** What keeps a failed directive visible. */
  standIn(node: RootContent): RootContent
  /** Whether a directive may do nothing but bring shared definitions. */
  mayDefine?(node: RootContent): boolean
  /** Finds directives that stand where they cannot work, in a freshly parsed file. */
  findMisplaced?(tree: Root, source: string): Problem[]
}

/** A file as one page sees it. Nothing changes its tree. */
export interface Source {
  path: string
  real: string
  /** What the tree's positions point into. */
  text: string
  tree: Root
  mdx: boolean
  /** The syntaxes that it was read with although their plugins are not attached. */
  foreign?: ReadonlySet<string> | undefined
}

export interface ReadOptions {
  /** Grammars whose regions must be found although their plugins are not attached. */
  foreign?: readonly Grammar[] | undefined
  format?: 'markdown' | 'mdx' | undefined
  /** GFM's extensions, for a file that is read with them although the processor lacks them. */
  gfm?: Syntax | undefined
}

export type Variables = ReadonlyMap<string, string>

export interface ImportContext {
  page: Page
  /** The file that holds the directive. */
  holder: Source
  /** The page itself. */
  top: Source
  variables: Variables
  /** Calls `work` once per page for each key. */
  once<Value>(key: string, work: () => Value): Value
  open(file: TextFile, reading?: ReadOptions): Task<Source>
  /** Counts text towards the page's size limit, and returns it. */
  charge(text: string): string
  /** Reports at the directive. */
  report(problem: Problem): void
  /** Points a link at a heading of the page, whatever its anchor turns out to be. */
  aim(link: Link, heading: Heading): void
}

/** Nodes of a source, to be copied. */
export interface Selection {
  source: Source
  nodes: readonly RootContent[]
  /** Follows the file's name in the chain of a cycle: `#address`. Two selections with the same one are the same. */
  part: string
  variables?: Variables | undefined
  /** `balance` is `auto`, and closes gaps between depths. */
  shift?: number | 'auto' | 'balance' | undefined
  keepsUrls?: boolean | undefined
  /** Changes the copies. */
  edit?(copies: Root): void
}

/** New nodes, and the file that they were made from. */
export interface NewNodes {
  source?: undefined
  nodes: RootContent[]
  from?: string | undefined
}

export type Import = Selection | NewNodes

/** Why a directive imports nothing. */
export class ImportError extends Error {
  override name = 'Refusal'
  readonly problem: Problem

  constructor(problem: Problem) {
    super(problem.reason)
    this.problem = problem
  }
}

/** A cycle or a limit: the page's own directive imports nothing, however deep the cause. */
export class ImportLimitError extends ImportError {}

/** What every plugin that imports Markdown takes. */
export interface ImportOptions extends CommonOptions, FileOptions, Limits {}

export const importRules: Rules<ImportOptions> = {
  ...commonRules,
  ...fileRules,
  maxDepth: isLimit,
  maxPageSize: isLimit
}
