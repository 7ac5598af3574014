import {type BlockPage, blocksBelow, isHeading, type PageBlock} from '../page/block.js'
import type {Old, StoredOutline} from '../stored/outline.js'

/** The units of one side in reading order, with what surrounds each. */
export class Sequence<Unit extends {kind: string}> {
  readonly units: Unit[]
  readonly #indexes = new Map<Unit, number>()
  readonly #headings = new Map<Unit, Unit | undefined>()

  constructor(units: Unit[]) {
    this.units = units
    const open: Unit[] = []
    for (const [index, unit] of units.entries()) {
      if (isHeading(unit)) while ((open.at(-1)?.kind ?? '') >= unit.kind) open.pop()
      this.#indexes.set(unit, index)
      this.#headings.set(unit, open.at(-1))
      if (isHeading(unit)) open.push(unit)
    }
  }

  indexOf(unit: Unit | undefined): number {
    return (unit && this.#indexes.get(unit)) ?? -1
  }

  /** The heading whose section holds the unit. */
  headingOf(unit: Unit): Unit | undefined {
    return this.#headings.get(unit)
  }

  beside(unit: Unit, step: 1 | -1): Unit | undefined {
    return this.units[this.indexOf(unit) + step]
  }
}

/** Which block of the page each block of the old base now is, changed or not. */
export class Matches {
  readonly page: BlockPage
  readonly outline: StoredOutline
  readonly olds: Sequence<Old>
  readonly news: Sequence<PageBlock>
  readonly now = new Map<Old, PageBlock>()
  readonly oldOf = new Map<PageBlock, Old>()
  /** For each unit, how many were left out between it and the one before. */
  readonly #skipped = new Map<Old | undefined, number>()

  constructor(page: BlockPage, outline: StoredOutline) {
    this.page = page
    this.outline = outline
    const units: Old[] = []
    let skipped = 0
    for (const old of blocksBelow(outline.root)) {
      skipped += old.skipped
      if (old.lost || old.id === 'matter' || old.children.some((child) => !child.lost)) continue
      units.push(old)
      this.#skipped.set(old, skipped)
      skipped = 0
    }
    this.#skipped.set(undefined, skipped + outline.skipped)
    this.olds = new Sequence(units)
    this.news = new Sequence(page.leaves)
  }

  /** Without a unit: at the end. */
  skippedBefore(old: Old | undefined): number {
    return this.#skipped.get(old) ?? 0
  }

  link(old: Old, block: PageBlock): void {
    if (this.now.has(old) || this.oldOf.has(block)) return
    this.now.set(old, block)
    this.oldOf.set(block, old)
  }

  unlink(old: Old): void {
    this.oldOf.delete(this.now.get(old) as PageBlock)
    this.now.delete(old)
  }

  get freeOlds(): Old[] {
    return this.olds.units.filter((old) => !this.now.has(old))
  }

  get freeNews(): PageBlock[] {
    return this.news.units.filter((block) => !this.oldOf.has(block))
  }
}
