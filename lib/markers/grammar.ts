import type {Root, RootContent} from 'mdast'
import type {Unsafe} from 'mdast-util-to-markdown'
import type {Place, Problem} from '../messages/problem.js'
import type {Region} from '../tree/nodes.js'

/** One marker syntax, as plain functions over lines. It knows nothing of the driver that runs it. */
export interface Grammar {
  /** Stored on each region as `data.marker.syntax`. */
  name: string
  /** Its name in the order of precedence, if that is not `name`. Only a syntax with two grammars needs one. */
  precedenceName?: string
  /** Its markers only bound regions and cannot name a file, so it may read text that is not trusted. */
  marksOnly?: boolean
  /** Its markers may share a line with other text. */
  inline?: boolean
  /** Its markers stand only in column 1, so not in a list item, a quote or indented JSX. */
  topLevel?: boolean
  /** Starts on one text. Returns nothing when the text cannot hold a marker, which makes such texts free. */
  open(text: SourceText): Matcher | undefined
  /** The markers for a region of this syntax. With `around`, a raw block's text is part of `open`. */
  write?(region: Region, around?: Surroundings): Markers | undefined
  locate?(region: Region): Locate | undefined
  /** Text in this tree that would be read as a marker unless it is escaped. */
  unsafe?(tree: Root): Unsafe[]
  /** Whether a thematic break written as `rule` before `next` would be read as a marker. */
  claimsRule?(rule: string, next: RootContent | undefined): boolean
}

export type Locate = (path: readonly PropertyKey[]) => Place | undefined

export interface Markers {
  open: string
  close?: string
}

/** Where a region stands in the text that is being written. */
export interface Surroundings {
  previous: RootContent | undefined
  next: RootContent | undefined
  /** The region that it is a child of. */
  region: Region | undefined
  /** Nothing but front matter is above it. */
  isFirst: boolean
  /** Nothing is below it. */
  isLast: boolean
}

export interface SourceText {
  /** Without a byte order mark. */
  source: string
  mdx: boolean
  /** Whether `---` on the first line is the page's front matter. */
  frontMatter: boolean
}

export interface Matcher {
  /** The characters that a marker can start with. */
  starts: string
  /** What every marker starts with, in column 1, whatever is above it. This lets the line walker skip ahead. */
  prefix?: string
  /** A marker line that CommonMark would take for the start of a quote or a list. */
  reserves?: string | undefined
  /** Asked once per site, in the order of the text, and never inside code. */
  match(site: MarkerSite): Marker | NearMiss | undefined
}

export interface MarkerSite {
  /** From the first character after the indent to the end of the line. */
  text: string
  line: number
  column: number
  /** What ends on the line directly above. */
  under: 'paragraph' | 'heading' | 'table' | undefined
  /** The line `distance` below, without container prefix or the site's indent; nothing past the container. */
  below(distance: number): string | undefined
}

export type Marker = {
  /** As written, its lines joined by LF. */
  text: string
  /** How many lines below the site belong to the marker. */
  below?: number
  /** Something to report although the marker stands. */
  problem?: Problem | undefined
  /** The same for the lines below the site, each with its place. */
  more?: readonly Problem[]
  /** What to report if those lines run past the end of a `:::` container, which makes the marker text. */
  overrun?: Problem
} & (
  | {
      /** A `toggle` opens and closes with the same line, and is text unless it has a partner. */
      role: 'open' | 'close' | 'toggle'
      /** What partners have in common. */
      key: string
      /** What to report when a `toggle` has no partner. */
      alone?: Problem | undefined
      node: Region
    }
  /** Starts a region that runs until the next of its rank, or the end of what is around it. */
  | {role: 'divider'; node: Region}
  /** A whole node. */
  | {role: 'leaf'; node: RootContent}
)

/** Ordinary Markdown that was probably meant as a marker. Without a place, the problem is at the site. */
export interface NearMiss {
  role: 'miss'
  problem: Problem
}

/** Makes a function that gives the place where a region's attribute was written, if its grammar can tell. */
export function keyLocator(region: Region, grammars: readonly Grammar[]): Locate | undefined {
  return grammars.find(({name, locate}) => locate && name === region.data?.marker?.syntax)?.locate?.(region)
}
