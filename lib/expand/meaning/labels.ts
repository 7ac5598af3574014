import type {Definition, FootnoteDefinition, Root, RootContent} from 'mdast'
import {blocksIn, descendants} from '../../tree/walk.js'
import {perObject} from '../../values/per-object.js'

export type Labelled = Definition | FootnoteDefinition

export function isDefinition(node: {type: string}): node is Labelled {
  return node.type === 'definition' || node.type === 'footnoteDefinition'
}

/** A link and a footnote may have the same label, so a footnote's key starts with `^`. */
export function keyOf(node: {type: string; identifier: string}): string {
  return (node.type.startsWith('footnote') ? '^' : '') + node.identifier.toLowerCase()
}

export function referencesIn(nodes: RootContent[]): Extract<RootContent, {type: `${string}Reference`}>[] {
  return nodes.filter(
    (node) =>
      node.type === 'linkReference' || node.type === 'imageReference' || node.type === 'footnoteReference'
  )
}

/** Gives a tree's definitions by key. Of two with the same label, the first counts. */
export const definitionsOf = perObject(
  (tree: Root) =>
    new Map(
      blocksIn(tree)
        .filter(isDefinition)
        .reverse()
        .map((node) => [keyOf(node), node])
    )
)

/** Gives the definitions outside `selected` that it uses, and those that these use in turn. */
export function neededDefinitions(selected: RootContent[], tree: Root): Labelled[] {
  const definitions = definitionsOf(tree)
  if (definitions.size === 0) return []
  const present = new Set(selected)
  const needed: Labelled[] = []
  const references = referencesIn(selected)
  for (const reference of references) {
    const definition = definitions.get(keyOf(reference))
    if (!definition || present.has(definition)) continue
    present.add(definition)
    needed.push(definition)
    for (const inner of referencesIn(descendants([definition]))) references.push(inner)
  }
  return needed
}

/** The labels of one page. Imported definitions get a free label, or share one that means the same. */
export class Labels {
  /** The definitions that must be added at the end of the page. */
  readonly added: Labelled[] = []
  readonly #taken: Set<string>
  readonly #byMeaning = new Map<string, Labelled>()
  readonly #counts = new Map<string, number>()

  constructor(tree: Root, pageFootnotes: string) {
    const own = definitionsOf(tree)
    this.#taken = new Set(own.keys())
    for (const node of own.values()) {
      const meaning = meaningOf(node, pageFootnotes)
      if (meaning) this.#byMeaning.set(meaning, node)
    }
  }

  /** Gives the definition that stands for `node` on the page. Footnotes with the same label and `variant` are one. */
  adopt(node: Labelled, variant: string): Labelled {
    const meaning = meaningOf(node, variant)
    const same = meaning && this.#byMeaning.get(meaning)
    if (same) return same
    const key = keyOf(node)
    if (this.#taken.has(key)) {
      let count = this.#counts.get(key) ?? 1
      do count++
      while (this.#taken.has(`${key}-${count}`))
      this.#counts.set(key, count)
      node.label = `${node.label ?? node.identifier}-${count}`
      node.identifier += `-${count}`
    }
    this.#taken.add(keyOf(node))
    if (meaning) this.#byMeaning.set(meaning, node)
    this.added.push(node)
    return node
  }
}

/** Gives a text that is equal for definitions that can be shared. A `#fragment` cannot, as each copy has its own heading. */
function meaningOf(node: Labelled, variant: string): string | undefined {
  if (node.type === 'footnoteDefinition') return JSON.stringify([keyOf(node), variant])
  return node.url.startsWith('#') ? undefined : JSON.stringify([keyOf(node), node.url, node.title ?? null])
}

export function relabel(reference: ReturnType<typeof referencesIn>[number], definition: Labelled): void {
  if (keyOf(reference) === keyOf(definition)) return
  reference.identifier = definition.identifier
  reference.label = definition.label
  if (reference.type !== 'footnoteReference') reference.referenceType = 'full'
}
