import type {Node, Root} from 'mdast'
import {toString as textOf} from 'mdast-util-to-string'
import {visit} from 'unist-util-visit'
import type {Grammar} from '../../markers/grammar.js'

/** A line `@[label](id)`. */
export interface SnippetMarker extends Node {
  type: 'snippetMarker'
  /** The label as it was written. Its case does not matter. */
  label: string
  id: string
}

declare module 'mdast' {
  interface BlockContentMap {
    snippetMarker: SnippetMarker
  }
  interface RootContentMap {
    snippetMarker: SnippetMarker
  }
}

const marker = /^@\[([^[\]]+)\]\(([^()]*)\)$/

/** Reads `@[snippet](id)`, `@[reference](id)`, and the same with any of the user's labels. */
export function snippetGrammar(customLabels: readonly string[] = []): Grammar {
  const labels = new Set(['snippet', 'reference', ...customLabels.map((label) => label.toLowerCase())])
  return {
    name: 'snippet',
    open({source}) {
      if (!source.includes('@[')) return undefined
      return {
        starts: '@',
        match(site) {
          const [text, label = '', id = ''] = marker.exec(site.text.trimEnd()) ?? []
          if (!text || !labels.has(label.toLowerCase())) return undefined
          return {role: 'leaf', text, node: {type: 'snippetMarker', label, id: id.trim()}}
        }
      }
    },
    unsafe: (tree) => (hasLookalike(tree, labels) ? [{character: '@', after: '\\[', atBreak: true}] : [])
  }
}

export function writeSnippetMarker({label, id}: SnippetMarker): string {
  return `@[${label}](${id})`
}

/** Whether `@` stands before a link with a marker's label. A rule for escaping cannot see the label, so the tree is searched. */
function hasLookalike(tree: Root, labels: ReadonlySet<string>): boolean {
  let found = false
  visit(tree, 'link', (link, index = 0, parent) => {
    const before = parent?.children[index - 1]
    found ||= before?.type === 'text' && before.value.endsWith('@') && labels.has(textOf(link).toLowerCase())
  })
  return found
}
