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
import type {Variables} from './variables.js'

declare module '../suite/feature.js' {
  interface Feature {
    /** All importers on a processor expand a page together, so each works inside what another brings in. */
    importer?: Importer
  }
}

export interface Limits {
  /** How many imports may be inside one another. Default: 32. */
  maxDepth?: number | null | undefined
  /** How much one page may import, where a character counts 1 and a node 100. Default: 20,000,000. */
  maxPageSize?: number | null | undefined
}

/** One family of directives. It only says what each directive imports, and the expansion moves that content. */
export interface Importer {
  limits: Limits
  loader: Loader
  /** Whether a node is one of its directives. Inside a line of text, only a `textDirective` is offered. */
  claims(node: RootContent): boolean
  /** Finds what a directive imports, or throws an `ImportError` or a `FileError`. */
  resolve(node: RootContent, context: ImportContext): Task<Import>
  /** Makes the block that keeps a failed directive visible. For a directive inside text, that is a paragraph. */
  standIn(node: RootContent): RootContent
  /** Whether a directive could be one that brings nothing but shared definitions. */
  mayDefine?(node: RootContent): boolean
  /** Finds directives that stand where they cannot work, in a freshly parsed file. */
  findMisplaced?(tree: Root, source: string): Problem[]
}

/** A file as one page sees it. Nothing may change its tree. */
export interface Source {
  path: string
  /** The path with its links resolved. */
  real: string
  /** The text that the tree's positions point into. */
  text: string
  tree: Root
  /** The tree before any overlay, if it may differ from `tree`. */
  treeAsWritten?: Root | undefined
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

/** What an importer can use while it resolves one directive. */
export interface ImportContext {
  page: Page
  /** The file that holds the directive. */
  holder: Source
  /** The page itself. */
  top: Source
  /** The variables that the directive inherits. */
  variables: Variables
  /** Calls `work` once per page for each key. What it reports is reported again at each directive that uses the key. */
  once<Value>(key: string, work: () => Value): Value
  /** Parses a file, applies its overlays, and reports its problems. */
  open(file: TextFile, reading?: ReadOptions): Task<Source>
  /** Counts text towards the page's size limit, and returns it. */
  charge(text: string): string
  /** Reports a problem at the directive. */
  report(problem: Problem): void
  /** Points a link at a heading of the page, whatever its anchor turns out to be. */
  linkToHeading(link: Link, heading: Heading): void
}

interface ImportFields {
  /** The directive's own variables, over those that it inherits. */
  variables?: Variables | undefined
  /** The content joins no list or table beside it, and links to its file keep leading there. */
  staysApart?: boolean | undefined
}

/** Nodes of a source, which are to be copied. */
export interface Selection extends ImportFields {
  source: Source
  nodes: readonly RootContent[]
  /**
   * Says which part of the file this is, such as `#address`, and is empty for the whole file. It tells a cycle from
   * a file that imports another part of itself, and follows the file's name in messages.
   */
  part: string
  /** How the depths of headings change. `balance` works like `auto`, and also closes gaps between depths. */
  shift?: number | 'auto' | 'balance' | undefined
  /** Its URLs were written for the page, so none is changed. */
  keepsUrls?: boolean | undefined
  /** Changes the copies before their own directives are followed. */
  edit?(copies: Root): void
}

/** Nodes that the importer has made. */
export interface NewNodes extends ImportFields {
  source?: undefined
  nodes: RootContent[]
  /** The file that they were made from. */
  from?: string | undefined
}

/** Several imports in a row. Each is resolved only when its turn comes, so the size limit stops a long row early. */
export interface ImportSeries extends ImportFields {
  each: Iterable<Task<Selection | NewNodes>>
}

export type Import = Selection | NewNodes | ImportSeries

/** The reason why a directive imports nothing. */
export class ImportError extends Error {
  override name = 'ImportError'
  readonly problem: Problem

  constructor(problem: Problem) {
    super(problem.reason)
    this.problem = problem
  }
}

/** A cycle or a limit was met. The page's own directive then imports nothing, however deep the cause is. */
export class ImportLimitError extends ImportError {}

/** The options of every plugin that imports Markdown. */
export interface ImportOptions extends CommonOptions, FileOptions, Limits {}

export const importRules: Rules<ImportOptions> = {
  ...commonRules,
  ...fileRules,
  maxDepth: isLimit,
  maxPageSize: isLimit
}
