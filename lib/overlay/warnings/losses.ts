import Slugger from 'github-slugger'
import {quote} from '../../messages/wording.js'
import type {Edit} from '../edits/edit.js'
import {type BlockPage, isHeading, isInPage, isKey, type PageBlock} from '../page/block.js'
import {replaceFormulas} from '../page/math.js'
import {isLocalised} from './localised.js'
import {type EditPart, likelyParts, partsIn, partsOf} from './parts.js'
import type {EditWarning} from './warning.js'

/** The links, inline code and placeholders that a block has and its edit does not. */
export function findLosses(page: BlockPage, edits: readonly Edit[]): EditWarning[] {
  const added = new Map(
    edits.flatMap((edit) => (edit.action === 'insert' ? [[edit.place?.anchor, edit] as const] : []))
  )
  const ledBy = new Map<PageBlock | undefined, Edit>()
  for (const edit of edits) {
    const {parent, anchor} = (edit.action === 'insert' && edit.place) || {}
    if (parent && (!anchor || isInPage(anchor)))
      ledBy.set(parent.children[anchor ? parent.children.indexOf(anchor) + 1 : 0], edit)
  }
  let anchors: Set<string> | undefined
  return edits.flatMap((edit): EditWarning[] => {
    const [block] = edit.blocks
    if (edit.action !== 'replace' || edit.trouble || edit.place || !block) return []
    if (block.kind !== 'p' && block.kind !== 'row' && !isHeading(block) && !isKey(block)) return []
    const expected = likelyParts(edit.was)
    if (expected.length === 0) return []
    // A translator may split a paragraph in two.
    const texts = [edit.local]
    for (const start of [ledBy.get(block), added.get(block)]) {
      for (let next = start; next; next = added.get(next.blocks[0])) texts.push(next.local)
    }
    const present = new Set(texts.flatMap(likelyParts))
    if (expected.every((part) => present.has(part))) return []

    // Parsing is most of the cost: the page's own node serves unless a plugin changed it, and absent text needs none.
    const own = block.node && !isKey(block) ? partsIn([block.node]) : []
    const isAsWritten = own.length > 0 && own.every(([, value]) => edit.was.includes(value))
    const wanted = isAsWritten ? own : partsOf(page, block.kind, edit.was)
    const isPlain = ([type, value]: EditPart): boolean =>
      isAsWritten && type === 'code' && /^[!-~]+$/.test(value) && !/[&\\]/.test(edit.local)
    const isKept = ([type, value]: EditPart): boolean =>
      present.has(type === 'code' ? `\`${value}\`` : `(${value})`)
    const doubtful = wanted.filter((part) => !isKept(part))
    const isClear = doubtful.every((part) => isPlain(part) && !texts.some((text) => text.includes(part[1])))
    const found = isClear ? [] : texts.flatMap((text) => partsOf(page, block.kind, text))
    const kept = new Set(found.map(String))
    const newLinks = found.filter(([type, url]) => type === 'link' && !wanted.some(([, own]) => own === url))
    /** A new link stands in for one link only. */
    const takeLocalised = (url: string): boolean => {
      const index = newLinks.findIndex(([, other]) => isLocalised(url, other))
      return index >= 0 && newLinks.splice(index, 1).length > 0
    }
    anchors ??= new Set(
      edits.flatMap(({blocks: [first], local}) =>
        first && isHeading(first) ? `link,#${new Slugger().slug(local.replace(/^#+ +/, ''))}` : []
      )
    )
    const followsHeading = [...kept].some((part) => anchors?.has(part))
    // The words in a formula, such as `\text{speed}`, are there to be translated.
    const outsideFormulas = replaceFormulas(edit.was, () => ' ').replace(/[\s\\]/g, '')
    const lost = new Map(doubtful.map((part) => [String(part), part]))
    return [...lost].flatMap(([key, [type, value]]): EditWarning[] => {
      if (kept.has(key)) return []
      if (type === 'placeholder' && !outsideFormulas.includes(value.replace(/^\$/, ''))) return []
      if (type === 'link' && (value.startsWith('#') ? followsHeading : takeLocalised(value))) return []
      const name = {link: 'the link to', code: 'the inline code', placeholder: 'the placeholder'}[type]
      return [
        {
          ruleId: `overlay-lost-${type}`,
          reason: `Unexpected edit ${quote(edit.local)} without ${name} ${quote(value)}, which its source has`,
          edit
        }
      ]
    })
  })
}
