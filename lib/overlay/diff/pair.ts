/**
 * Pairing decides which block of a copy is the translation of which block of the page, without knowing either
 * language. Blocks that have the same text, key or heading id on both sides, and only once, are tied at the start.
 * The children of each container are then aligned in order, for the best total `likeness`, which compares what a
 * translation keeps: code, links, numbers, length and punctuation. What is still unpaired may have moved, and is
 * looked for in the whole page. A wrong pair never changes the result of applying, only what a later conflict names.
 */

import {headingAnchors} from '../../tree/headings.js'
import {pairByKey} from '../../values/group.js'
import {type BlockPage, blocksBelow, familyOf, isKey, type PageBlock, textOf} from '../page/block.js'
import {fingerprint, fingerprintOf, ownName} from '../page/identity.js'
import {align, longestRising, type Pair} from './align.js'
import {likeness, overlap, skipCost, type Traits, traitsOf} from './likeness.js'
import {firstUnit, followers, opensParent, shapeOf, unnumbered} from './structure.js'

/** An earlier edit of a paragraph or heading may hold several blocks. */
const firstBlockOf = (kind: string, text: string): string =>
  kind === 'p' || familyOf({kind}) === 'h' ? (text.split('\n\n', 1)[0] ?? text) : text

/** Which block of the edited copy each block of the base became. */
export class Pairing {
  readonly copyOf = new Map<PageBlock, PageBlock>()
  readonly originalOf = new Map<PageBlock, PageBlock>()
  /** Blocks of the base that changed place. */
  readonly moved = new Set<PageBlock>()
  /** Sure pairs, in both directions: the only block on each side with that text or name. */
  readonly #ties = new Map<PageBlock, PageBlock>()
  readonly #traits = new Map<PageBlock, Traits>()
  readonly #base: BlockPage
  readonly #copy: BlockPage
  readonly #ratio: number

  /** `expected` is what an earlier overlay made of a block. */
  constructor(base: BlockPage, copy: BlockPage, expected: ReadonlyMap<PageBlock, string>) {
    this.#base = base
    this.#copy = copy
    // The earlier edit of a heading may have another level.
    const anyLevel = (id: string): string => id.replace(/^h\d/, 'h')
    const earlier = (block: PageBlock): string =>
      anyLevel(fingerprint(block.kind, firstBlockOf(block.kind, expected.get(block) ?? '')))
    // A translator often gives a heading the anchor of its source as an id.
    const anchors: ReadonlyMap<unknown, string> = /\{(?:\/\* *)?#/.test(copy.source)
      ? headingAnchors(base.tree)
      : new Map()
    const name = (page: BlockPage) => (block: PageBlock) => {
      const own =
        block.kind === 'attr' || block.kind === 'marker'
          ? undefined
          : (ownName(block.kind, textOf(page, block)) ?? anchors.get(block.node))
      return own && `${familyOf(block)} ${own}`
    }
    const movable = (page: BlockPage): PageBlock[] =>
      page.leaves.filter((block) => !this.#ties.has(block) && !opensParent(block))
    this.#tie(pairByKey(movable(base), movable(copy), name(base), name(copy), 'single'))
    this.#tie(pairByKey(movable(base), movable(copy), fingerprintOf, fingerprintOf, 'single'))
    this.#tie(
      pairByKey(
        movable(base).filter((block) => expected.has(block)),
        movable(copy),
        earlier,
        (block) => anyLevel(fingerprintOf(block)),
        'single'
      )
    )

    const prose = (page: BlockPage): number =>
      page.leaves.reduce(
        (sum, block) => sum + (block.kind === 'p' ? this.#traitsOf(page, block).length : 0),
        1
      )
    const count = (page: BlockPage): number => page.leaves.filter((block) => block.kind === 'p').length + 1
    this.#ratio = prose(copy) / count(copy) / (prose(base) / count(base))

    this.#link(base.matter, copy.matter)
    this.#link(base.root, copy.root)
    this.#findMoves()
  }

  #tie(pairs: [PageBlock, PageBlock][]): void {
    for (const [left, right] of pairs) if (left.kind !== 'attr') this.#ties.set(left, right).set(right, left)
  }

  #traitsOf(page: BlockPage, block: PageBlock): Traits {
    let traits = this.#traits.get(block)
    if (!traits) {
      traits = traitsOf(block.kind, unnumbered(page, block), shapeOf(block))
      this.#traits.set(block, traits)
    }
    return traits
  }

  #score(left: PageBlock, right: PageBlock): number {
    if (left.kind !== right.kind && familyOf(left) !== familyOf(right)) return -Infinity
    const tie = this.#ties.get(left)
    if (tie || this.#ties.has(right)) return tie === right ? 7 : -Infinity
    const [ours, theirs] = [textOf(this.#base, left), textOf(this.#copy, right)]
    if (ours === theirs) return 6
    const [head, theirHead] = [firstUnit(left), firstUnit(right)]
    if ((isKey(left) || left.kind === 'marker') && ownName(left.kind, ours) !== ownName(right.kind, theirs))
      return -Infinity
    if (left.kind === 'jsx' && /^<[^\s>]*/.exec(ours)?.[0] !== /^<[^\s>]*/.exec(theirs)?.[0]) return -Infinity
    const bonus = head !== left && this.#ties.get(head) === theirHead ? 2 : 0
    return bonus + likeness(this.#traitsOf(this.#base, left), this.#traitsOf(this.#copy, right), this.#ratio)
  }

  #link(left: PageBlock, right: PageBlock): void {
    this.copyOf.set(left, right)
    this.originalOf.set(right, left)
    if (left.children.length === 0 || right.children.length === 0) return
    const lefts = left.children.filter((block) => !this.copyOf.has(block))
    const rights = right.children.filter((block) => !this.originalOf.has(block))
    for (const [ours, theirs] of this.#align(lefts, rights)) this.#link(ours, theirs)
  }

  #align(lefts: PageBlock[], rights: PageBlock[]): [PageBlock, PageBlock][] {
    const pairs: [PageBlock, PageBlock][] = []
    const columns = new Map(rights.map((block, index) => [block, index]))
    const ties = lefts.flatMap((block, row): Pair[] => {
      const column = columns.get(this.#ties.get(block) ?? block)
      return column === undefined ? [] : [[row, column]]
    })
    // Ties only cut a long page into stretches: inside one, a tie may lose to its neighbours and be a move.
    let [top, left] = [0, 0]
    for (const [row, column] of [...longestRising(ties), [lefts.length, rights.length] as Pair]) {
      if (row < lefts.length && row - top < 100) continue
      const [ours, theirs] = [lefts.slice(top, row), rights.slice(left, column)]
      const isParallel =
        ours.length === theirs.length &&
        shapeOf({kind: '', children: ours}) === shapeOf({kind: '', children: theirs})
      const score = (a: number, b: number): number => {
        const [one, other] = [ours[a] as PageBlock, theirs[b] as PageBlock]
        const value = this.#score(one, other)
        if (!isParallel || value === -Infinity) return value
        // The same structure on both sides is evidence too: lengths alone must not pair unlike containers against it.
        if (a === b) return value + 0.2
        return value > 3 || this.#traitsOf(this.#base, one).shape === this.#traitsOf(this.#copy, other).shape
          ? value
          : -Infinity
      }
      for (const [a, b] of align(ours.length, theirs.length, score, skipCost))
        pairs.push([ours[a] as PageBlock, theirs[b] as PageBlock])
      ;[top, left] = [row, column]
    }
    return pairs
  }

  #findMoves(): void {
    const [base, copy] = [this.#base, this.#copy]
    const fixed = (block: PageBlock): boolean => opensParent(block) || block.kind === 'data'
    const lefts = (): PageBlock[] =>
      blocksBelow(base.root).filter((block) => !this.copyOf.has(block) && !fixed(block))
    // The engine puts nothing of the base under an added container.
    const rights = (): PageBlock[] =>
      blocksBelow(copy.root).filter(
        (block) =>
          !this.originalOf.has(block) && block.parent && this.originalOf.has(block.parent) && !fixed(block)
      )
    const move = (left: PageBlock, right: PageBlock): void => {
      if (this.copyOf.has(left) || this.originalOf.has(right)) return
      if (isKey(left) && this.copyOf.get(left.parent as PageBlock) !== right.parent) return
      this.moved.add(left)
      this.#link(left, right)
    }

    const whole = (page: BlockPage) => (block: PageBlock) => fingerprint(block.kind, unnumbered(page, block))
    for (const [left, right] of pairByKey(lefts(), rights(), whole(base), whole(copy), 'any'))
      move(left, right)
    const key =
      (page: BlockPage, parent: (block: PageBlock) => PageBlock | undefined) => (block: PageBlock) =>
        isKey(block) ? `${parent(block)?.id} ${ownName(block.kind, textOf(page, block))}` : undefined
    const [ourKey, theirKey] = [
      key(base, ({parent}) => parent && this.copyOf.get(parent)),
      key(copy, ({parent}) => parent)
    ]
    for (const [left, right] of pairByKey(lefts(), rights(), ourKey, theirKey, 'any')) move(left, right)
    for (const right of rights()) {
      const tie = this.#ties.get(right)
      if (tie) move(tie, right)
    }

    // A moved heading takes along the blocks that follow it, even when they share no word.
    for (const left of [...this.moved].filter((block) => familyOf(block) === 'h')) {
      const pairs = this.#align(
        followers(left, this.copyOf),
        followers(this.copyOf.get(left) as PageBlock, this.originalOf)
      )
      for (const [ours, theirs] of pairs) move(ours, theirs)
    }

    const [ours, theirs] = [lefts(), rights()]
    if (ours.length * theirs.length > 250_000) return
    for (const right of theirs) {
      const {words} = this.#traitsOf(copy, right)
      const alike = (left: PageBlock): boolean =>
        !this.copyOf.has(left) &&
        this.#score(left, right) > 0 &&
        overlap(this.#traitsOf(base, left).words, words) >= 0.7
      const left = words.length > 3 ? ours.find(alike) : undefined
      if (left) move(left, right)
    }
  }
}
