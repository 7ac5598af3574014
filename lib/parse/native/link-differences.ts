import type {
  Definition,
  FootnoteDefinition,
  FootnoteReference,
  ImageReference,
  LinkReference,
  Nodes,
  Root
} from 'mdast'
import {descendants} from '../../tree/walk.js'
import {lineCount, type Surroundings, written} from './surroundings.js'

type Labelled = Definition | FootnoteDefinition | FootnoteReference | ImageReference | LinkReference

/** Sätteri limits a label by its bytes, trims spaces beyond ASCII from it, and reads escapes in a footnote's otherwise. */
export function labelDiffers(node: Labelled, around: Surroundings): boolean {
  const label = node.label ?? ''
  if (node.type === 'footnoteDefinition' || node.type === 'footnoteReference') {
    if (/^[^\]]*[\\&]/.test(written(node, around))) return true
  } else if (written(node, around).length > 999 && node.type !== 'definition') return true
  return label.length > 300 || /[^\S\t\n\r ]/.test(label)
}

/** remark allows 32 nested parentheses in a link's address, and Sätteri one more. */
export function hasManyParentheses({url}: {url: string}): boolean {
  return url.length > 64 && url.split('(').length > 32
}

/** Sätteri misreads a backslash beside a line break, in a link's text or title. */
export function hasEscapeAndBreak(node: Nodes, around: Surroundings): boolean {
  return lineCount(node) > 1 && written(node, around).includes('\\')
}

/** A reference whose label is too long for Sätteri, but matches in remark once its spaces are joined. */
const paddedLabel = /\[(?=[^[\]]{1000})[^[\]]{0,1000}?\s{100}/

/** Sätteri stops resolving references once their definitions add up to the size of the page, or 100 kB if that is more. */
export function mayMissReferences(tree: Root, text: string): boolean {
  const nodes = descendants(tree.children)
  const bytes = new Map<string, number>()
  for (const node of nodes) {
    if (node.type === 'definition' && !bytes.has(node.identifier))
      bytes.set(node.identifier, new TextEncoder().encode(node.url + (node.title ?? '')).length)
  }
  let sum = 0
  for (const node of nodes)
    if (node.type === 'linkReference' || node.type === 'imageReference')
      sum += bytes.get(node.identifier) ?? 0
  // Half is left for the references that it resolves and then drops, such as those in an image's text.
  return paddedLabel.test(text) || sum > Math.max(100_000, text.length) / 2
}
