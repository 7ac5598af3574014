import type {Heading, Nodes, Root} from 'mdast'
import {visit} from 'unist-util-visit'
import {percentDecoded} from '../../text/percent.js'
import {headingAnchors, readHeading} from '../../tree/headings.js'

/** A heading keeps the anchor of its source, so one link serves every language. */
export function keepAnchors(
  tree: Root,
  before: ReadonlyMap<Heading, string>,
  replaced: ReadonlyMap<Nodes, Nodes>
): void {
  const after: ReadonlyMap<Nodes, string> = headingAnchors(tree)
  const kept = new Set(
    [...before].flatMap(([old, name]) => (after.has(replaced.get(old) ?? old) ? name : []))
  )
  const displaced = new Map<string, Heading>()
  for (const [old, name] of before) {
    const heading = (replaced.get(old) ?? old) as Heading
    const now = after.get(heading)
    if (now === undefined || now === name || !name || heading.data?.hProperties?.id) continue
    if (readHeading(heading).id !== undefined) addAnchor(heading, name)
    else {
      heading.data = {...heading.data, hProperties: {...heading.data?.hProperties, id: name}}
      if (!kept.has(now)) displaced.set(now, heading)
    }
  }
  if (displaced.size === 0) return

  // The overlay's own links may use the new title.
  visit(tree, (node) => {
    if ((node.type !== 'link' && node.type !== 'definition') || !node.url.startsWith('#')) return
    const name = percentDecoded(node.url.slice(1))
    const heading = displaced.get(name)
    if (heading) addAnchor(heading, name)
    displaced.delete(name)
  })
}

/** The anchor is an empty text node, because every compiler and every table of contents can handle that type. */
function addAnchor(heading: Heading, id: string): void {
  heading.children.unshift({type: 'text', value: '', data: {hName: 'a', hProperties: {id}}})
}
