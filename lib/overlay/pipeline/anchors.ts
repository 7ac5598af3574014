import Slugger from 'github-slugger'
import type {Heading, Nodes, Root} from 'mdast'
import {visit} from 'unist-util-visit'
import {percentDecoded} from '../../files/percent.js'
import {readHeading} from '../../regions/address.js'
import {blocksIn} from '../../regions/outline.js'

export type Anchors = Map<Nodes, {name: string; isExplicit: boolean}>

/** The anchor that each heading gets. */
export function anchorsIn(tree: Root): Anchors {
  const slugger = new Slugger()
  const anchors: Anchors = new Map()
  for (const node of blocksIn(tree)) {
    if (node.type !== 'heading') continue
    const {title, id} = readHeading(node)
    anchors.set(node, {name: id ?? slugger.slug(title), isExplicit: id !== undefined})
  }
  return anchors
}

/** A heading keeps the anchor of its source, so one link serves every language. */
export function keepAnchors(tree: Root, before: Anchors, replaced: ReadonlyMap<Nodes, Nodes>): void {
  const after = anchorsIn(tree)
  const kept = new Set(
    [...before].flatMap(([old, {name}]) => (after.has(replaced.get(old) ?? old) ? name : []))
  )
  const displaced = new Map<string, Heading>()
  for (const [old, {name}] of before) {
    const heading = (replaced.get(old) ?? old) as Heading
    const now = after.get(heading)
    if (!now || now.name === name || !name || heading.data?.hProperties?.id) continue
    if (now.isExplicit) addAnchor(heading, name)
    else {
      heading.data = {...heading.data, hProperties: {...heading.data?.hProperties, id: name}}
      if (!kept.has(now.name)) displaced.set(now.name, heading)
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

/** Empty text, because every compiler and every table of contents knows that node. */
function addAnchor(heading: Heading, id: string): void {
  heading.children.unshift({type: 'text', value: '', data: {hName: 'a', hProperties: {id}}})
}
