import type {Heading, Root} from 'mdast'
import {headingAnchors, headingsIn, readHeading, uuidOf} from '../../tree/headings.js'
import type {MetaBlock} from '../../tree/nodes.js'
import {blocksIn} from '../../tree/walk.js'
import type {Attributes} from '../../values/attributes.js'
import {toJson} from '../../values/json.js'
import {perObject} from '../../values/per-object.js'

/** A section with a meta block, as the index describes it. It can be saved as JSON. */
export interface SnippetSection {
  /** The file's path, relative to `root`. */
  file: string
  /** The line where the meta block starts. */
  line: number | null
  title: string
  anchor: string
  depth: number
  /** The keys of all the section's meta blocks. */
  attributes: Attributes
}

export interface Meta {
  block: MetaBlock
  /** The nearest heading above the block. */
  heading: Heading | undefined
}

/** The meta blocks that were written in a tree's own file. */
export function metasIn(tree: Root): Meta[] {
  const metas: Meta[] = []
  let heading: Heading | undefined
  for (const node of blocksIn(tree)) {
    if (node.data?.origin) continue
    if (node.type === 'heading') heading = node
    else if (node.type === 'metaBlock') metas.push({block: node, heading})
  }
  return metas
}

/** The first heading for each uuid. */
export const headingsByUuid = perObject((tree: Root) => {
  const headings = new Map<string, Heading>()
  // Once a page is rendered, the keys of its meta blocks are on their headings.
  const rendered = headingsIn(tree.children).filter(({data}) => data?.meta && !data.origin)
  for (const [heading, attributes] of [
    ...metasIn(tree).map(({block, heading}) => [heading, block.attributes] as const),
    ...rendered.map((heading) => [heading, heading.data?.meta ?? {}] as const)
  ]) {
    const uuid = uuidOf(attributes)
    if (heading && uuid !== undefined && !headings.has(uuid)) headings.set(uuid, heading)
  }
  return headings
})

/** One meta block in the index. `own` holds the block's keys, under which its section is indexed. */
export interface IndexEntry {
  own: Attributes
  section: SnippetSection
}

export function entriesOf(tree: Root, metas: Meta[], file: string): IndexEntry[] {
  const anchors = headingAnchors(tree)
  const merged = new Map<Heading, Attributes>()
  return metas.flatMap(({block, heading}) => {
    if (!heading) return []
    const own = toJson(block.attributes)
    const attributes = merged.get(heading) ?? {}
    merged.set(heading, Object.defineProperties(attributes, Object.getOwnPropertyDescriptors(own)))
    const line = block.position?.start.line ?? null
    const {title} = readHeading(heading)
    return {
      own,
      section: {file, line, title, anchor: anchors.get(heading) ?? '', depth: heading.depth, attributes}
    }
  })
}
