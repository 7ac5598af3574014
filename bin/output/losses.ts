import {readFileSync} from 'node:fs'
import type {Layer} from '../../lib/overlay/index.js'
import {isFilled, isMark, readLayer} from '../../lib/overlay/index.js'
import {decodeFile} from '../../lib/text/decode-file.js'
import {isRecord} from '../../lib/values/json.js'

/** How many of an overlay's edits a write would drop. */
export interface Loss {
  dropped: number
  total: number
}

interface Edits {
  /** What people wrote. */
  texts: string[]
  /** The number of edits without text, such as removals and moves. */
  others: number
}

/** Throws if the file is damaged or from a later release. */
export const layerAt = (file: string): Layer => readLayer(decodeFile(readFileSync(file), file), file)

function editsOf({stored, po}: Layer): Edits | undefined {
  if (po) {
    const texts = po.catalog.entries.filter(isFilled).map(({text}) => text)
    return {texts: texts.filter((text) => !isMark(text)), others: 0}
  }
  if (!stored) return undefined
  const {ops} = stored.overlay
  const texts = ops.flatMap((op) => {
    if (op.kind === 'setAttr' && op.path === '/markdown') return String(op.value)
    return op.kind === 'insertNode' && isRecord(op.node.attrs) ? String(op.node.attrs.markdown) : []
  })
  return {texts: texts.filter((text) => text.trim()), others: ops.length - texts.length}
}

/** What is lost when `next`, which was not made from `old`, takes its place. */
export function lossByReplacing(old: Layer, next: Layer): Loss {
  const [before, after] = [editsOf(old), editsOf(next)]
  if (!before || !after) return {dropped: 1, total: 1}
  const kept = new Set(after.texts)
  const dropped = before.texts.filter((text) => !kept.has(text)).length
  return {
    dropped: dropped + Math.max(0, before.others - after.others),
    total: before.texts.length + before.others
  }
}

/** What is lost when an overlay is made again from an edited copy. Reworded text is no loss, nor is text in the copy. */
export function lossByRevising(old: Layer, next: Layer, copy: string): Loss {
  const [before, after] = [editsOf(old), editsOf(next)]
  if (!before || !after) return {dropped: 1, total: 1}
  const [known, kept] = [new Set(before.texts), new Set(after.texts)]
  const lines = new Set(copy.split(/[\r\n]+/).map((line) => line.trim()))
  const isInCopy = (text: string): boolean => text.split(/[\r\n]+/).every((line) => lines.has(line.trim()))
  const gone = before.texts.filter((text) => !kept.has(text) && !isInCopy(text)).length
  const added = after.texts.filter((text) => !known.has(text)).length
  return {
    dropped: Math.max(0, gone + Math.max(0, before.others - after.others) - added),
    total: before.texts.length + before.others
  }
}
