import {type Edit, type InsertionPoint, isLost, type LostBlock, settle} from '../edits/edit.js'
import {climb, fit} from '../edits/fit.js'
import {judgeMerges} from '../edits/merges.js'
import {judgeWholes} from '../edits/wholes.js'
import {
  type BlockPage,
  blocksBelow,
  isHeading,
  isKey,
  looseBlock,
  type PageBlock,
  type Setting,
  textOf
} from '../page/block.js'
import {createNamer, ownName} from '../page/identity.js'
import {meansTheSame} from '../page/meaning.js'
import {alignmentOf} from '../page/row.js'
import {guardedValue, type Stored, type StoredOp} from '../stored/format.js'
import type {Old} from '../stored/outline.js'
import {judgePairs} from './broken-pairs.js'
import {findDeleted} from './changed.js'
import type {Matches} from './matches.js'
import {recognise} from './recognise.js'

/** Ties a stored overlay's operations to a page, and judges their guards. An edit that the source has made itself is left out. */
export function bindStored(page: BlockPage, {overlay, outline}: Stored): Edit[] {
  if (overlay.ops.length === 0) return []
  const binder = new Binder(recognise(page, outline))
  const bound = overlay.ops.flatMap((op: StoredOp) => {
    const edit = binder.bind(op)
    return edit ? Object.assign(edit, op.allow && {allow: op.allow}, op.unpaired && {unpaired: true}) : []
  })
  const edits = judgeMerges(bound)
  if (edits.some((edit) => edit.whole)) judgeWholes(page, edits)
  judgePairs(page, edits)
  return edits
}

class Binder {
  readonly #matches: Matches
  readonly #page: BlockPage
  readonly #lost = new Map<Old, LostBlock>()
  #deleted: Set<Old> | undefined
  #name: ((id: string) => string) | undefined
  /** The insertion or move that last placed each stored id. */
  readonly #placed = new Map<string, Edit>()

  constructor(matches: Matches) {
    this.#matches = matches
    this.#page = matches.page
  }

  bind(op: StoredOp): Edit | undefined {
    if (op.kind === 'insertNode' || op.kind === 'moveNode') return this.#place(op)
    const block = this.#find(op.nodeId)
    const was = guardedValue(op) as Setting
    if (op.kind === 'setAttr' && op.path !== '/markdown')
      return this.#set(op.opId, block, op.path.slice(1), was, op.value as Setting)

    const local = op.kind === 'setAttr' ? String(op.value) : ''
    const edit: Edit = {
      id: op.opId,
      action: op.kind === 'setAttr' ? 'replace' : 'hide',
      blocks: [block],
      was: String(was),
      local
    }
    if (op.whole) edit.whole = true
    if (typeof op.mergedInto === 'string') edit.mergedInto = op.mergedInto
    if (isLost(block))
      return {...edit, trouble: {kind: 'orphaned', suggestion: this.#isDeleted(op) ? '' : undefined}}
    const now = textOf(this.#page, block)
    if (meansTheSame(this.#page, block.kind, edit.was, now)) return edit
    return local && meansTheSame(this.#page, block.kind, local, now)
      ? undefined
      : {...edit, trouble: {kind: 'stale'}}
  }

  /** After a rebase the outline no longer shows what took a block's place, so the operation says it. */
  #isDeleted(op: StoredOp & {nodeId: string}): boolean {
    const old = this.#matches.outline.byId.get(op.nodeId) as Old
    if (old.lost) return op.deleted === true || op.kind === 'hideNode'
    this.#deleted ??= findDeleted(this.#matches)
    return [old, ...blocksBelow(old)].every((unit) => unit.children.length > 0 || this.#deleted?.has(unit))
  }

  #set(id: string, block: PageBlock, name: string, was: Setting, value: Setting): Edit | undefined {
    const now = block.settings?.[name]
    const same = (other: Setting): boolean =>
      name === 'align' ? alignmentOf(String(other)) === alignmentOf(String(now)) : other === now
    if (now === undefined || same(value)) return undefined
    // Blank lines are nobody's words, so the source's change of them wins.
    if (name === 'spacing' && !same(was)) return undefined
    const edit: Edit = {id, action: 'set', blocks: [block], was: '', local: '', setting: {name, was, value}}
    return same(was) ? edit : {...edit, trouble: {kind: 'stale'}}
  }

  #find(id: string): PageBlock {
    const old = this.#matches.outline.byId.get(id) as Old
    return this.#matches.now.get(old) ?? this.#lose(old)
  }

  /** Makes a stand-in for a block that is gone. Its place is after the nearest sibling above it that is left. */
  #lose(old: Old): LostBlock {
    const known = this.#lost.get(old)
    if (known) return known
    const parent = this.#find(old.parent?.id ?? 'root')
    // An identical block may have its id now.
    this.#name ??= createNamer(blocksBelow(this.#page.root).map(({id}) => id))
    let home: InsertionPoint = isLost(parent) ? parent.home : {parent, side: 'start'}
    if (parent === this.#page.root) home = {parent, side: 'after', anchor: this.#page.matter}
    for (const sibling of old.parent?.children ?? []) {
      const anchor = this.#matches.now.get(sibling)
      if (anchor?.parent) home = {parent: anchor.parent, side: 'after', anchor}
      else
        this.#lost.set(sibling, {
          ...looseBlock(this.#name(sibling.id), sibling.kind, sibling.text ?? ''),
          home
        })
    }
    return this.#lost.get(old) as LostBlock
  }

  #place(op: StoredOp & {kind: 'insertNode' | 'moveNode'}): Edit | undefined {
    const page = this.#page
    const local = op.kind === 'insertNode' ? (op.node.attrs as {markdown: string}).markdown : ''
    const block =
      op.kind === 'insertNode' ? looseBlock(op.node.id, op.node.type, local) : this.#find(op.nodeId)
    const wanted = this.#placeOf(op)
    const was = op.kind === 'moveNode' && !isLost(block) ? textOf(page, block) : ''
    const edit: Edit = {
      id: op.opId,
      action: op.kind === 'insertNode' ? 'insert' : 'move',
      blocks: [block],
      was,
      local,
      ...wanted
    }
    this.#placed.set(op.kind === 'insertNode' ? op.node.id : op.nodeId, edit)
    if (isLost(block)) return undefined

    // A section or a key stands by itself; other text was about its neighbour.
    const standsAlone = isKey(block) || (isHeading(block) && wanted.place.side !== 'after')
    const place = fit(page, block.kind, settle(wanted.place))
    if (!place) return Object.assign(edit, {trouble: {kind: 'orphaned', hasNoPlace: true}})
    if (wanted.trouble || (isLost(wanted.place.anchor) && !standsAlone))
      return Object.assign(edit, {trouble: {kind: 'orphaned'}})
    if (place.anchor === block) {
      this.#placed.delete((op as {nodeId: string}).nodeId)
      return undefined
    }
    if (place.anchor !== wanted.place.anchor) edit.near = undefined
    edit.place = place

    const name = edit.action === 'insert' && isKey(block) ? ownName(block.kind, local) : undefined
    const rival =
      name &&
      place.parent.children.find(
        (key) =>
          isKey(key) &&
          this.#matches.oldOf.get(key)?.text !== textOf(page, key) &&
          ownName(key.kind, textOf(page, key)) === name
      )
    if (!rival) return edit
    // The source has since got this key itself.
    this.#placed.set(block.id, {
      ...edit,
      action: 'move',
      blocks: [rival],
      place: {...place, side: 'after', anchor: rival}
    })
    if (meansTheSame(page, block.kind, local, textOf(page, rival))) return undefined
    return {id: op.opId, action: 'replace', blocks: [rival], was: '', local, trouble: {kind: 'stale'}}
  }

  #placeOf(
    op: StoredOp & {kind: 'insertNode' | 'moveNode'}
  ): Pick<Edit, 'near' | 'trouble'> & {place: InsertionPoint} {
    const {afterId, beforeId, atStart} = op.position ?? {}
    const id = afterId ?? beforeId
    const side = afterId === undefined ? 'before' : 'after'
    const parent = this.#find(op.kind === 'insertNode' ? op.parentId : op.newParentId)
    if (id === undefined) {
      return {
        place: isLost(parent)
          ? {parent: parent.home.parent, side: 'after', anchor: parent}
          : {parent, side: atStart ? 'start' : 'end'}
      }
    }

    const leader = this.#placed.get(id)
    if (leader?.place) {
      const [anchor] = leader.blocks
      if (isLost(anchor) || anchor === leader.place.anchor)
        return {place: leader.place, near: leader.near, trouble: leader.trouble}
      return {place: {parent: settle(leader.place).parent, side, anchor}, trouble: leader.trouble}
    }
    const anchor = this.#find(id)
    if (isLost(anchor)) return {place: {parent: anchor.home.parent, side, anchor}, near: op.near}
    const beside: InsertionPoint = {parent: anchor.parent ?? this.#page.root, side, anchor}
    // A neighbour that was put in a quote or a list does not take the addition in with it.
    const place = climb(beside, (other) => other === parent) ?? beside
    return {place, near: place.anchor?.children.length === 0 ? textOf(this.#page, place.anchor) : undefined}
  }
}
