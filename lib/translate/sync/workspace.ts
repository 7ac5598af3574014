import type {Problem} from '../../messages/problem.js'
import type {Catalog, Changes, Entry, PageSyntax} from '../../overlay/index.js'
import type {Revision} from '../adopt/history.js'

/** The files that belong to a page in one language. `record` says what its `copy` was made from. */
export type Place = 'source' | 'po' | 'json' | 'handwritten' | 'copy' | 'record'

/** The files of one language. A page is known by its `name`, which is its path below the source folder. */
export interface Workspace {
  language: string
  pages: readonly string[]
  /** The names of the pages that are gone, but still have files here. */
  gone: readonly string[]
  hasCopies: boolean
  pathOf(place: Place, name: string): string
  /** Gives nothing if there is no such file, and throws if it cannot be read. */
  read(place: Place, name: string): string | undefined
  syntaxOf(name: string): PageSyntax
  /** The history of a copy that has no record. */
  revisionsOf(name: string): Revision[]
  /** Does the work for each page. One whose work throws is reported, and has no result. */
  each<Result>(names: readonly string[], work: (name: string) => Result): Promise<Map<string, Result>>
}

export interface SyncOptions {
  /** Whether to make the changes that need no translator. */
  carry: boolean
  /** Whether to drop the text whose source is gone. Default: `false`. */
  prune?: boolean | undefined
  /** The kind that JSON overlays are converted to. Default: they stay JSON. */
  to?: 'po' | undefined
  /** The keys and attributes that hold prose, separated by commas. Default: what each PO file says. */
  prose?: string | undefined
  /** Whether the text of a PO file may add imports, ESM and expressions. Default: `false`. */
  trusted?: boolean | undefined
  /** Whether a copy may take back most of a page's translation. Default: `false`. */
  force?: boolean | undefined
}

/** A file as it should be. Without `text`, it should not be there. */
export interface FileChange {
  place: Place
  name: string
  text: string | undefined
}

/** What a sync does to the files of one page. They are written in this order. */
export interface PageSync {
  files: FileChange[]
  changes: Partial<Changes & Record<'moved' | 'edited', number>>
  problems: Problem[]
  renamedFrom?: string | undefined
  /** Some of its entries went to other pages, whose files must be written first. */
  hasGiven?: boolean | undefined
}

/** What the other pages of the language mean for this one. */
export interface Neighbours {
  /** The name that its overlays had before it was renamed. */
  overlaysFrom?: string | undefined
  /** The name that its copy had. */
  copyFrom?: string | undefined
  /** The name that the record of its copy has, if that is not the copy's. */
  recordFrom?: string | undefined
  /** For a page that is gone: the places whose files another page has taken over. */
  renamed?: {overlays: boolean; copy: boolean} | undefined
  /** Entries that have left other pages, and whose source may be here now. */
  inherited?: readonly Entry[] | undefined
  /** The `pairKeyOf` of its own entries that have gone to other pages. */
  given?: ReadonlySet<string> | undefined
  offer?: ((source: string) => string | undefined) | undefined
}

export interface PageResult extends PageSync {
  catalog?: Catalog | undefined
  /** The prose that had no entry. */
  arrived: string[]
  /** The code and other blocks that have no entry. */
  idle: string[]
  /** The translated entries whose source is no longer in the page. */
  left: Entry[]
  /** Which of the inherited entries it has taken. */
  received: Entry[]
}

export const createResult = (): PageResult => ({
  files: [],
  changes: {},
  problems: [],
  arrived: [],
  idle: [],
  left: [],
  received: []
})
