import type {Root} from 'mdast'
import {endOf, startOf} from '../tree/positions.js'
import {descendants} from '../tree/walk.js'

const javaScript = /^(?:import\s[^;]{0,500}?['"]|export (?:const|function|default) )|\{\/(?:\*|$)/
const jsx = /^\s*<[A-Z][a-z]|<[a-z]+ [^<>]{0,200}(?:=\{|className=)/
const moduleOrComment = /^(?:import [^\n]*from ['"]|import ['"{]|export (?:const|function|default) |\{\/\*)/

/** Whether a file that was read as Markdown shows signs of ESM, JSX or expressions. */
export function looksLikeMdx(tree: Root): boolean {
  return descendants(tree.children).some(
    (node) =>
      (node.type === 'text' && javaScript.test(node.value)) ||
      ((node.type === 'html' || node.type === 'text') && jsx.test(node.value))
  )
}

/**
 * The narrower test that overlays use: a top-level paragraph is really an `import`, an `export` or an MDX comment.
 * It decides how a stored overlay cuts a page, so it must not change, and it must not take Vue components for MDX.
 */
export function hasMdxStatement(tree: Root, text: string): boolean {
  return tree.children.some(
    (node) => node.type === 'paragraph' && moduleOrComment.test(text.slice(startOf(node), endOf(node)))
  )
}
