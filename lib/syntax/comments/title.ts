import type {Nodes} from 'mdast'
import {isRegion} from '../../tree/nodes.js'
import {descendants, isContainer} from '../../tree/walk.js'

/** The first heading that is not in a list or quote, else the first line of text. */
export function titleOf(children: readonly Nodes[]): string {
  for (const node of withoutRegions(children)) {
    const title = node.type === 'heading' ? plainText(node).trim() : ''
    if (title) return title
  }
  const stack = children.toReversed()
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (
      node.type === 'table' ||
      node.type === 'tableRow' ||
      (node.type !== 'tableCell' && isContainer(node))
    ) {
      for (const child of node.children.toReversed()) stack.push(child)
      continue
    }
    const line = linesOf(node).find(Boolean)
    if (line) return line
  }
  return ''
}

function withoutRegions(nodes: readonly Nodes[]): Nodes[] {
  return nodes.flatMap((node) =>
    isRegion(node) && 'children' in node ? withoutRegions(node.children) : node
  )
}

function linesOf(node: Nodes): string[] {
  const split = (text: string): string[] => text.split(/[\r\n]/).map((line) => line.trim())
  if (node.type !== 'html') return split(plainText(node))
  return split(node.value.replace(/<!--[\s\S]*?(?:-->|$)/g, '<>')).filter((line) => !line.startsWith('<'))
}

function plainText(parent: Nodes): string {
  let text = ''
  for (const node of descendants([parent])) {
    if (node.type === 'text' || node.type === 'inlineCode' || node.type === 'code') text += node.value
    else if (node.type === 'break') text += '\n'
  }
  return text
}
