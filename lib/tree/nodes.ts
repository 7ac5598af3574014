import type {BlockContent, Data, DefinitionContent, Literal, Node, Nodes, Parent} from 'mdast'
import type {Attributes} from '../values/attributes.js'

export interface RegionData extends Data {
  /** The markers as the author wrote them, so that formatting a file keeps them. */
  marker?: {syntax: string; open: string; close?: string} | undefined
  /** The region has no marker: the implicit section, or a block around orphans. */
  implicit?: boolean | undefined
  /** The id that an imported section has in its own file, if it had to be numbered on the page. */
  writtenId?: string | undefined
  /** A segment's JSON body. */
  value?: unknown
}

interface RegionFields {
  id?: string | undefined
  attributes: Attributes
  data?: RegionData | undefined
}

interface ParentRegion extends Omit<Parent, 'data'>, RegionFields {
  children: (BlockContent | DefinitionContent)[]
}

/** What follows a YAML block, up to the next one. */
export interface Section extends ParentRegion {
  type: 'section'
}

/** The text between separator lines. */
export interface Part extends ParentRegion {
  type: 'part'
}

/** The text between two comment markers, or a typed block of Markdown. */
export interface Block extends ParentRegion {
  type: 'block'
  name: string
}

/** The text between two `±name` lines. */
export interface Segment extends ParentRegion {
  type: 'segment'
}

/** A typed block that is not Markdown. */
export interface RawBlock extends Omit<Literal, 'data'>, RegionFields {
  type: 'rawBlock'
  name: string
}

export type Region = Section | Part | Block | Segment | RawBlock

interface RegionMap {
  section: Section
  part: Part
  block: Block
  segment: Segment
  rawBlock: RawBlock
}

declare module 'mdast' {
  interface BlockContentMap extends RegionMap {}
  interface RootContentMap extends RegionMap {}
}

const regionTypes: ReadonlySet<string> = new Set(['section', 'part', 'block', 'segment', 'rawBlock'])

/** Other plugins use these type names too, such as remark-sectionize, but their nodes have no `attributes`. */
export function isRegion(node: Nodes): node is Region {
  return regionTypes.has(node.type) && 'attributes' in node
}

/** A raw block's text, or a segment's JSON. */
export function bodyOf(region: Region): unknown {
  return 'value' in region ? region.value : region.data?.value
}

/** YAML about the heading above it. It is never rendered. */
export interface MetaBlock extends Node {
  type: 'metaBlock'
  attributes: Attributes
  /** The block as it was written, with its fences. */
  written?: string | undefined
}

declare module 'mdast' {
  interface BlockContentMap {
    metaBlock: MetaBlock
  }
  interface RootContentMap {
    metaBlock: MetaBlock
  }
}
