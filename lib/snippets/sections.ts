import type {Heading, Root} from 'mdast'
import {anchorsOf} from '../imports/meaning/anchors.js'
import {perObject} from '../imports/per-object.js'
import type {MetaBlock} from '../markers/meta.js'
import {readHeading} from '../regions/address.js'
import {type Attributes, toId} from '../regions/nodes.js'
import {blocksIn} from '../regions/outline.js'
import {toJson} from '../schemas/json.js'

/** A section with a meta block, as the index describes it. JSON-safe. */
export interface SnippetSection {
  /** From `root`. */
  file: string
  /** Of the meta block. */
  line: number | null
  title: string
  anchor: string
  depth: number
  /** The keys of all the section's meta blocks. */
  attributes: Attributes
}

export interface Meta {
  block: MetaBlock
  /** The nearest above. */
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

export function uuidOf(attributes: Attributes): string | undefined {
  return (
    toId(typeof attributes.uuid === 'boolean' ? String(attributes.uuid) : attributes.uuid)?.trim() ||
    undefined
  )
}

/** The first heading for each uuid. */
export const headingsByUuid = perObject((tree: Root) => {
  const headings = new Map<string, Heading>()
  for (const {block, heading} of metasIn(tree)) {
    const uuid = uuidOf(block.attributes)
    if (heading && uuid !== undefined && !headings.has(uuid)) headings.set(uuid, heading)
  }
  return headings
})

/** One meta block: `own` holds the keys under which its section is indexed. */
export interface Entry {
  own: Attributes
  section: SnippetSection
}

export function entriesOf(tree: Root, metas: Meta[], file: string): Entry[] {
  const anchors = anchorsOf(tree)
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
