import type {Nodes} from 'mdast'
import {isRegion} from '../tree/nodes.js'
import {reworked} from '../tree/raw-code.js'
import {childrenOf, fieldsOf, type Spelling, spellingOf} from './spelling.js'

/** Tells, for one attempt to write a tree, how much of each node's source can be used. */
export class Changes {
  readonly #rewritten: ReadonlySet<Nodes>
  readonly #rewrittenSpellings: ReadonlySet<Spelling | undefined>
  readonly #unchanged = new Map<Nodes, boolean>()

  /** The nodes in `rewritten` are serialised whatever their source is, as it would be misread in its new place. */
  constructor(rewritten: ReadonlySet<Nodes>) {
    this.#rewritten = rewritten
    this.#rewrittenSpellings = new Set([...rewritten].map(spellingOf))
  }

  isRewritten(node: Nodes): boolean {
    return this.#rewritten.has(node)
  }

  isSpellingRewritten(spelling: Spelling): boolean {
    return this.#rewrittenSpellings.has(spelling)
  }

  /** A node's spelling, if there is text behind it that may be used. */
  usable(node: Nodes): Spelling | undefined {
    const spelling = spellingOf(node)
    return spelling && spelling.start >= 0 && !this.#rewritten.has(node) ? spelling : undefined
  }

  /** Whether the node, its children aside, says what it said when it was parsed. */
  hasSameFields(node: Nodes): boolean {
    if (isRegion(node) && node.type === 'rawBlock' && reworked(node)) return false
    return !this.#rewritten.has(node) && spellingOf(node)?.fields === fieldsOf(node)
  }

  /** Whether the node and all in it say what they said when they were parsed. */
  isUnchanged(node: Nodes): boolean {
    let known = this.#unchanged.get(node)
    if (known === undefined) {
      const [now = [], before = []] = [childrenOf(node), spellingOf(node)?.children]
      known =
        this.hasSameFields(node) &&
        now.length === before.length &&
        now.every((child, index) => spellingOf(child) === before[index] && this.isUnchanged(child))
      this.#unchanged.set(node, known)
    }
    return known
  }
}
