import Slugger from 'github-slugger'
import type {Nodes} from 'mdast'
import {visit} from 'unist-util-visit'
import {quote} from '../../messages/wording.js'
import {type Block, isHeading, isInPage, isKey, type Page} from '../page/block.js'
import {parseAlone} from '../page/meaning.js'
import type {Edit} from './edit.js'

export interface Loss {
  ruleId: 'overlay-lost-link' | 'overlay-lost-code' | 'overlay-lost-placeholder'
  reason: string
  block: Block
}

const placeholder =
  /\{\{[^{}]*\}\}|[$%]?\{ *[\p{L}_$\d][\p{L}\p{N}_$.]* *\}|(?<![\w%])%(?:\d\$|\(\w+\))?[sd]\b/gu
/** Roughly what `partsOf` finds. An edit that keeps all of these is not parsed. */
const likelyPart =
  /(?<![\\`])(`+)[^`]+\1(?!`)|(?<!\\)\[(?:[^[\]]|\[[^[\]]*\])*\](\((?:[^()\s]|\([^()\s]*\))*(?: "[^"]*")?\)|\[[^[\]]*\])?|(?:https?:\/\/|www\.|href=)[^\s>]+|\{[^{}]*\}\}?|%[\w(][\w$)]*/g

const likelyParts = (text: string): string[] =>
  Array.from(text.matchAll(likelyPart), (match) => match[2] ?? match[0])

/** The links, inline code and placeholders that a block has and its edit does not. */
export function findLosses(page: Page, edits: readonly Edit[]): Loss[] {
  const added = new Map(
    edits.flatMap((edit) => (edit.action === 'insert' ? [[edit.place?.anchor, edit] as const] : []))
  )
  const ledBy = new Map<Block | undefined, Edit>()
  for (const edit of edits) {
    const {parent, anchor} = (edit.action === 'insert' && edit.place) || {}
    if (parent && (!anchor || isInPage(anchor)))
      ledBy.set(parent.children[anchor ? parent.children.indexOf(anchor) + 1 : 0], edit)
  }
  let anchors: Set<string> | undefined
  return edits.flatMap((edit): Loss[] => {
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
    const isPlain = ([type, value]: Part): boolean =>
      isAsWritten &&
      type !== 'placeholder' &&
      /^[!-~]+$/.test(value) &&
      !/^[#[]/.test(value) &&
      !/[&\\]/.test(edit.local)
    const isKept = ([type, value]: Part): boolean =>
      present.has(type === 'code' ? `\`${value}\`` : `(${value})`)
    const doubtful = wanted.filter((part) => !isKept(part))
    const isClear = doubtful.every((part) => isPlain(part) && !texts.some((text) => text.includes(part[1])))
    const kept = new Set(isClear ? [] : texts.flatMap((text) => partsOf(page, block.kind, text)).map(String))
    anchors ??= new Set(
      edits.flatMap(({blocks: [first], local}) =>
        first && isHeading(first) ? `link,#${new Slugger().slug(local.replace(/^#+ +/, ''))}` : []
      )
    )
    const followsHeading = [...kept].some((part) => anchors?.has(part))
    const lost = new Map(doubtful.map((part) => [String(part), part]))
    return [...lost].flatMap(([key, [type, value]]): Loss[] => {
      if (kept.has(key) || (type === 'link' && value.startsWith('#') && followsHeading)) return []
      const name = {link: 'the link to', code: 'the inline code', placeholder: 'the placeholder'}[type]
      return [
        {
          ruleId: `overlay-lost-${type}`,
          reason: `Unexpected edit ${quote(edit.local)} without ${name} ${quote(value)}, which its source has`,
          block
        }
      ]
    })
  })
}

type Part = [type: 'link' | 'code' | 'placeholder', value: string]

const placeholdersIn = (text: string): Part[] =>
  Array.from(text.matchAll(placeholder), ([found]) => ['placeholder', found.replace(/\s/g, '')])

function partsOf(page: Page, kind: string, text: string): Part[] {
  return isKey({kind}) ? placeholdersIn(text) : partsIn(tryToParse(page, kind, text))
}

function partsIn(nodes: Nodes[]): Part[] {
  const parts: Part[] = []
  for (const root of nodes) {
    visit(root, (node: Nodes) => {
      if (node.type === 'link' || node.type === 'image') parts.push(['link', node.url])
      else if ('identifier' in node)
        parts.push(['link', `[${node.type === 'footnoteReference' ? '^' : ''}${node.identifier}]`])
      else if (node.type === 'inlineCode') parts.push(['code', node.value.replace(/\s+/g, ' ')])
      else if (node.type === 'text') for (const part of placeholdersIn(node.value)) parts.push(part)
      else if (node.type === 'html')
        for (const [, url = ''] of node.value.matchAll(/\bhref=["']([^"']*)/g)) parts.push(['link', url])
      else if (node.type === 'mdxTextExpression' && !/^\s*\/\*/.test(node.value))
        parts.push(['placeholder', `{${node.value.replace(/\s/g, '')}}`])
    })
  }
  return parts
}

function tryToParse(page: Page, kind: string, text: string): Nodes[] {
  try {
    return parseAlone(page, kind, text)
  } catch {
    return []
  }
}
