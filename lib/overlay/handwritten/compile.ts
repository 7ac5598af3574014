import {quote} from '../../messages/wording.js'
import type {Edit, InsertionPoint} from '../edits/edit.js'
import {type BlockPage, isInside, looseBlock, type PageBlock, textOfRun} from '../page/block.js'
import {type Directive, type Handwritten, sides} from './directives.js'
import {compileSet} from './set.js'
import {type Aliases, blocksOf, guardHolds, onOneLine, type Target, Targets} from './targets.js'

/** Turns directives into the edits that a diff gives. Addresses and guards mean the page before this overlay. */
export function compile(page: BlockPage, {directives}: Handwritten, aliases: Aliases): Edit[] {
  const compiler = new Compiler(page, new Targets(page, aliases))
  return directives.flatMap((directive) => compiler.compile(directive))
}

class Compiler {
  readonly #page: BlockPage
  readonly #targets: Targets
  readonly #addedKeys = new Map<string, PageBlock>()
  /** What earlier directives put into a target after this block, and so goes where the target goes. */
  readonly #inside = new Map<PageBlock, PageBlock[]>()
  /** The last block that earlier directives put after a target. */
  readonly #behind = new Map<Target['node'], PageBlock>()
  readonly #parents = new Map<PageBlock, PageBlock>()

  constructor(page: BlockPage, targets: Targets) {
    this.#page = page
    this.#targets = targets
  }

  compile(directive: Directive): Edit[] {
    const {id, name, attributes, body: local} = directive
    const side = sides.find((key) => attributes[key])
    const addresses = [attributes.target, side && attributes[side]]
    const [target, destination] = addresses.map((address) =>
      address ? this.#targets.find(address) : undefined
    )
    const missing = addresses.find((address, index) => address && !(index === 0 ? target : destination))
    const refuse = (reason: string): Edit[] => [
      {
        id,
        action: name,
        blocks: [],
        was: attributes.was ?? '',
        local,
        trouble: {kind: 'orphaned', reason, hasNoPlace: true}
      }
    ]
    if (missing) return refuse(this.#targets.describeMiss(missing))
    if (name === 'set') return compileSet(this.#page, directive, target, this.#addedKeys)

    const guarded = (target ?? destination) as Target
    const edit: Edit = {
      id,
      action: name,
      blocks: target ? this.#withAdded(blocksOf(target)) : [],
      was: attributes.was ?? '',
      local,
      allow: attributes.allow?.split(/[\s,]+/)
    }
    if (attributes.was !== undefined && !guardHolds(this.#page, guarded, attributes.was)) {
      const now = guarded.content.length > 0 ? guarded.content : guarded.head
      edit.trouble = {kind: 'stale', now, guard: onOneLine(textOfRun(this.#page, guarded.content))}
    }

    if (name === 'replace' && target) return [this.#replace(edit, target)]
    if (!side || !destination) return [edit]
    const [head] = destination.head
    if (target && edit.blocks.some((block) => block === head || isInside(head as PageBlock, block))) {
      return refuse(
        `Cannot move ${quote(attributes.target)} ${side} ${quote(attributes[side])}, which is a part of it`
      )
    }
    if (name === 'insert')
      edit.blocks = [
        looseBlock(
          `new-${id}`,
          destination.node.type === 'rawBlock' && side === 'into' ? 'raw' : 'text',
          local
        )
      ]
    edit.place = this.#place(destination, side, edit.trouble ? [] : edit.blocks)
    return name === 'insert' && !local ? [] : [edit]
  }

  /** A region keeps its markers, and a section its heading unless the new text starts with one. */
  #replace(edit: Edit, target: Target): Edit {
    const retitles =
      target.node.type === 'heading' &&
      /^(?: {0,3}#{1,6}(?:\s|$)|.+\n {0,3}(?:=+|-+)[ \t]*(?:\n|$))/.test(edit.local)
    const blocks = this.#withAdded(retitles ? blocksOf(target) : target.content)
    if (!edit.local) return {...edit, action: 'hide', blocks}
    const anchor = target.head.at(-1) as PageBlock
    const added = looseBlock(
      `new-${edit.id}`,
      target.node.type === 'rawBlock' || target.content[0]?.kind === 'raw' ? 'raw' : 'text',
      edit.local
    )
    if (added.kind === 'raw') added.node = target.node
    if (retitles && target.head[0]) added.succeeds = target.head[0].start
    if (!edit.trouble) this.#add(anchor, [added])
    return {...edit, blocks, added, place: {parent: this.#parentOf(anchor), side: 'after', anchor}}
  }

  #place(destination: Target, side: (typeof sides)[number], blocks: PageBlock[]): InsertionPoint {
    const {node, head, content} = destination
    const end = (side === 'into' ? [...head, ...content] : blocksOf(destination)).at(-1) as PageBlock
    const last = this.#withAdded([end]).at(-1) as PageBlock
    const anchor =
      side === 'before' ? (head[0] as PageBlock) : side === 'after' ? (this.#behind.get(node) ?? last) : last
    const parent = this.#parentOf(anchor)
    for (const block of blocks) this.#parents.set(block, parent)
    if (side === 'into') this.#add(end, blocks)
    if (side === 'after') this.#behind.set(node, blocks.at(-1) ?? anchor)
    return {parent, side: side === 'before' ? 'before' : 'after', anchor}
  }

  #add(after: PageBlock, blocks: PageBlock[]): void {
    this.#inside.set(after, [...(this.#inside.get(after) ?? []), ...blocks])
    for (const block of blocks) this.#parents.set(block, this.#parentOf(after))
  }

  #withAdded(blocks: PageBlock[]): PageBlock[] {
    return [...new Set(blocks.flatMap((block) => [block, ...(this.#inside.get(block) ?? [])]))]
  }

  #parentOf(block: PageBlock): PageBlock {
    return this.#parents.get(block) ?? block.parent ?? this.#page.root
  }
}
