import type {Literal, Nodes, Parents, RootContent} from 'mdast'
import type {ConstructName, State} from 'mdast-util-to-markdown'
import type {Changes} from './changes.js'
import {plainText} from './copier.js'
import {merge} from './merge.js'
import {childrenOf, type ParsedText, type Spelling} from './spelling.js'

export const verbatimType = 'quiltVerbatim'

/** A node that the serialiser writes as `value`, with no escapes. */
export function verbatim(value: string): RootContent {
  return {type: verbatimType, value} as Literal as RootContent
}

/** Writes what holds no blocks, such as a paragraph, a table's row, code or a link. The text has no prefix. */
export class LeafWriter {
  readonly #state: State
  readonly #changes: Changes

  constructor(state: State, changes: Changes) {
    this.#state = state
    this.#changes = changes
  }

  write(node: Nodes, parent?: Parents, isInline = false): string {
    const spelling = this.#changes.usable(node)
    if (spelling && this.#changes.isUnchanged(node)) return plainText(spelling)
    const serialise = (version: Nodes): string => this.serialise(version, parent, isInline)
    const merged =
      spelling &&
      merge(
        plainText(spelling),
        // A handler may look at `data`, which the spelling does not keep.
        serialise({...this.asParsed(spelling), data: node.data} as Nodes),
        serialise(this.withCopies(node, spelling.source))
      )
    return merged ?? serialise(this.withCopies(node))
  }

  serialise(node: Nodes, parent?: Parents, isInline = false): string {
    const edge = isInline ? '' : '\n'
    // The top of the page is the caller's affair, so no handler is told that it writes line 1.
    const info = {before: edge, after: edge, now: {line: 2, column: 1}, lineShift: 0}
    return this.#state.handle(node, parent, this.#state, info)
  }

  /**
   * The node as it was parsed. A child that has to be rewritten is given as its source, so that the serialiser's
   * escapes in it count as a change.
   */
  asParsed(spelling: Spelling): Nodes {
    const children = spelling.children?.map((child) =>
      child.start >= 0 && child.kind !== 'tableCell' && this.#changes.isSpellingRewritten(child)
        ? verbatim(plainText(child))
        : this.asParsed(child)
    )
    return {...JSON.parse(spelling.fields), ...(children && {children})}
  }

  /** The node with its children as text that is already written, except for those from `except`, which a merge compares. */
  withCopies(node: Nodes, except?: ParsedText): Nodes {
    const children = childrenOf(node)
    if (!children) return node
    const exit = this.#state.enter((node.type === 'tableCell' ? node.type : 'phrasing') as ConstructName)
    const copies = children.map((child) => {
      const source =
        child.type === 'tableCell' || child.type === 'tableRow'
          ? undefined
          : this.#changes.usable(child)?.source
      if (!source || source === except) return this.withCopies(child, except)
      const text = this.write(child, node as Parents, true)
      // A `|` ends a cell wherever it stands, even in code.
      return verbatim(
        this.#state.stack.includes('tableCell')
          ? text.replace(/\\.|\|/gs, (found) => (found === '|' ? '\\|' : found))
          : text
      )
    })
    exit()
    return {...node, children: copies} as Nodes
  }
}
