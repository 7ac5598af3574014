import type {Nodes, Root, RootContent} from 'mdast'
import type {Handlers} from 'mdast-util-to-markdown'
import type {VFile} from 'vfile'
import type {Grammar, SourceText} from '../markers/grammar.js'
import type {Place, Problem} from '../messages/problem.js'
import type {Syntax} from '../parse/extensions.js'
import type {Parsed} from '../parse/parse.js'
import type {Region} from '../tree/nodes.js'
import type {Attributes} from '../values/attributes.js'
import type {Task} from '../values/task.js'
import type {QuiltData} from './file-data.js'
import type {Host} from './host.js'

// These declare the fields of `Data`. An empty import would not reach the declaration file.
export type {Options as ParserOptions} from 'remark-parse'
export type {Options as WriterOptions} from 'remark-stringify'

/** The order of the work in one pass over a page. It is fixed, so the order of the plugins does not matter. */
export const phases = ['overlay', 'matter', 'data', 'expand', 'structure', 'validate', 'render'] as const

export type Phase = (typeof phases)[number]

// biome-ignore lint/suspicious/noConfusingVoidType: a step that waits for nothing is a plain function.
export type Step = (page: Page) => Task | void

/** What one plugin adds to the suite on its processor. */
export interface Feature {
  grammars?: readonly Grammar[]
  /** Page front matter is parsed even if the processor has no plugin for it. */
  frontMatter?: boolean
  /** Gives the extensions, other than markers, that one text needs if it is read with these grammars. */
  syntax?(text: SourceText, grammars: readonly Grammar[]): Syntax | Syntax[] | undefined
  toMarkdown?: Syntax['toMarkdownExtensions']
  /** Gives handlers that write Markdown in place of the processor's own, which they get to fall back on. */
  handlers?(existing: Partial<Handlers>): Partial<Handlers>
  /** The steps up to `data` run once for a page. Later steps run again if new nodes appear, and must allow for that. */
  steps?: Partial<Record<Phase, Step>>
  /** Whether a node other than a region is left for this plugin to handle, such as an include. */
  isPending?(node: RootContent): boolean
  /** Changes an imported file's tree before anything is taken from it. The tree is this page's own copy. */
  partial?(partial: Imported, page: Page): ReturnType<Step>
  /** Makes a function that adds fields to a region's entry in the page's outline. */
  describe?(tree: Root, source: string): (region: Region) => object | undefined
  /** Asks that all steps work on a copy, so that the tree stays as written. */
  dryRun?: boolean
}

/** A file that a page imports from. */
export interface Imported {
  tree: Root
  /** The absolute path. */
  path: string
  source: string
  mdx: boolean
  /** Reports a problem whose place is in the imported file. */
  report(problem: Problem): void
}

export interface TextOptions {
  /** Extensions to read beside the processor's own. */
  syntax?: Syntax | undefined
  /** `false` reads the text as Markdown although the processor reads MDX. */
  mdx?: boolean | undefined
  /** Grammars to read in place of the processor's own, in any order. */
  grammars?: readonly Grammar[] | undefined
  /** The text's front matter was taken off, so `---` on its first line starts a section. */
  bare?: boolean | undefined
}

/** All that the plugins on one processor share. */
export interface Suite {
  /** The features by the names of their plugins, sorted by name. */
  readonly features: ReadonlyMap<string, Feature>
  /** The grammars of all features, in their order of precedence. */
  readonly grammars: readonly Grammar[]
  readonly mdx: boolean
  readonly gfm: boolean
}

/** The work that is done at one place in the processor's chain. */
export interface Pass {
  /** The features that take part. */
  readonly features: ReadonlySet<Feature>
  /** Says that a step has brought in new text, so the features whose place has gone by take part from now on. */
  contentAdded(): void
  /** Reports a problem on behalf of another feature, whose `errors` option then decides whether it is thrown. */
  report(owner: Feature, problem: Problem): void
}

/** One file, as a step of one feature sees it. */
export interface Page {
  readonly tree: Root
  readonly file: VFile
  /** The text that the tree's positions point into, whatever became of the file since. */
  readonly source: string
  readonly suite: Suite
  readonly host: Host
  readonly mdx: boolean
  readonly data: QuiltData
  /** All steps share this. `value` is absent if the page has no front matter, or if that is broken. */
  readonly matter: {
    value?: Attributes | undefined
    broken?: boolean
    isRead?: boolean
    /** Gives the place of a key that was not written in YAML. */
    locate?: (path: readonly PropertyKey[]) => Place | undefined
  }
  readonly pass: Pass
  /** This feature has not worked on the page before. */
  readonly isFirstPass: boolean
  /** Whether a block was not yet in the tree when this feature last worked on it. */
  isNew(node: Nodes): boolean
  /** Parses another text with the processor's syntax. Its front matter is always a `yaml` node. */
  parse(source: string, options?: TextOptions): Parsed
  /** With `node`, the problem's place is in the file where that node was written, which may be an imported one. */
  report(problem: Problem, node?: Nodes): void
  /** Records a file that the page depends on. */
  depend(absolutePath: string): void
}
