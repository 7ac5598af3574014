import type {Root} from 'mdast'
import {descendants} from '../../regions/descendants.js'

const javaScript = /^(?:import\s[^;]{0,500}?['"]|export (?:const|function|default) )|\{\/(?:\*|$)/
const jsx = /^\s*<[A-Z][a-z]|<[a-z]+ [^<>]{0,200}(?:=\{|className=)/

/** Whether a file that was read as Markdown shows signs of ESM, JSX or expressions. */
export function looksLikeMdx(tree: Root): boolean {
  return descendants(tree.children).some(
    (node) =>
      (node.type === 'text' && javaScript.test(node.value)) ||
      ((node.type === 'html' || node.type === 'text') && jsx.test(node.value))
  )
}
