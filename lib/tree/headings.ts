import Slugger from 'github-slugger'
import type {Heading, Nodes, RootContent} from 'mdast'
import {toString as textOf} from 'mdast-util-to-string'
import {type Attributes, toId} from '../values/attributes.js'
import {blocksIn} from './walk.js'

declare module 'mdast' {
  interface HeadingData {
    /** The keys of its meta blocks, once those have left the tree. */
    meta?: Record<string, unknown> | undefined
    /** The title that its id was made from, if an overlay has replaced that title and it has placeholders. */
    anchorTitle?: string | undefined
  }
}

/** `{#id}`, or the same in an MDX or HTML comment, at the end of a heading. */
const explicitId = /(?:\{#([^\s{}]+)\}|\/\*\s*#([^\s*]+)\s*\*\/|<!--\s*#([^\s>]+?)\s*-->)\s*$/

/** A heading's words, and the id that its author gave it. */
export function readHeading(heading: Heading): {title: string; id: string | undefined} {
  const text = textOf(heading, {includeImageAlt: false}).normalize()
  const match = explicitId.exec(text)
  const title = match ? text.slice(0, match.index) : text
  const tags = heading.children.filter((child) => child.type === 'html')
  return {
    title: tags.reduce((words, tag) => words.replace(tag.value, ''), title).trim(),
    id: match?.[1] ?? match?.[2] ?? match?.[3]
  }
}

export function headingsIn(children: RootContent[]): Heading[] {
  return blocksIn({type: 'root', children}).filter((node) => node.type === 'heading')
}

/** The anchor that a host gives each heading: its explicit id, else its GitHub slug, numbered if it is taken. */
export function headingAnchors(tree: Nodes): Map<Heading, string> {
  const slugger = new Slugger()
  return new Map(
    blocksIn(tree)
      .filter((node) => node.type === 'heading')
      .map((heading) => [heading, idOf(heading) ?? slugger.slug(readHeading(heading).title)])
  )
}

/** The id that a plugin or the author gave a heading. */
export function idOf(heading: Heading): string | undefined {
  return toId(heading.data?.hProperties?.id) ?? readHeading(heading).id
}

/** The `uuid` key of a meta block as text. YAML may have read it as a number or a boolean. */
export function uuidOf(attributes: Attributes): string | undefined {
  return (
    toId(typeof attributes.uuid === 'boolean' ? String(attributes.uuid) : attributes.uuid)?.trim() ||
    undefined
  )
}

/** Looks a uuid up as it was written. YAML reads `uuid: 007` as the number 7, so a numeral is also tried by its value. */
export function findByUuid<Value>(known: ReadonlyMap<string, Value>, uuid: string): Value | undefined {
  return (
    known.get(uuid) ?? (/^\d+(?:\.\d+)?(?:e\d+)?$/.test(uuid) ? known.get(String(Number(uuid))) : undefined)
  )
}
