import {htmlBlockNames} from 'micromark-util-html-tag-name'
import {quote, reasonOf} from '../../messages/wording.js'
import {opensParent} from '../diff/structure.js'
import {balanceOf, changeOfBalance} from '../page/balance.js'
import {type BlockPage, isKey, type PageBlock, textOf} from '../page/block.js'
import {hideMark} from './file/catalog.js'
import {needsParsing, type Powers, powersOf} from './powers.js'

/** Why a translation is not used. */
export interface Fault {
  reason: string
  /** The `trusted` option would let it through. */
  needsTrust: boolean
}

export interface FaultOptions {
  /** Whether a `msgstr` may add imports, ESM and expressions. */
  trusted?: boolean | undefined
  /** The host reads the page as MDX, whatever the PO file says. */
  mdx?: boolean | undefined
}

/** What is wrong with new text for a block that says `source`. `added` is the part of it that the PO file gave. */
export function faultIn(
  page: BlockPage,
  block: {kind: string; source: string},
  text: string,
  added: string,
  {trusted, mdx}: FaultOptions
): Fault | undefined {
  const {kind, source} = block
  const isMdx = mdx === true || page.syntax.format === 'mdx'
  if (text === hideMark || text === source || isSameFence(source, text)) return undefined
  const isData = isKey(block) || /^(?:matter|data|comment|root)$/.test(kind)
  // A backtick or a backslash changes how the rest of the block is read.
  if (!isData && !needsParsing(/[`\\]/.test(added) ? text : added, isMdx)) return undefined

  const reader: BlockPage = isMdx ? {...page, syntax: {...page.syntax, format: 'mdx'}} : page
  const read = (value: string): Powers | string => {
    try {
      return powersOf(reader, kind, value)
    } catch (thrown) {
      return reasonOf(thrown)
    }
  }
  let found = read(text)
  if (typeof found !== 'string' && (found.size === 0 || trusted)) return undefined
  let allowed = read(source)
  if (typeof found === 'string') {
    if (typeof allowed !== 'string')
      return {reason: `It would break the page: ${found}`, needsTrust: false}
      // The source cannot stand alone either, as with an opening `<div>`, so only what is written can be compared.
    ;[found, allowed] = [writtenPowers(text, isMdx), writtenPowers(source, isMdx)]
  }
  const gained = [...found].find(([key]) => typeof allowed === 'string' || !allowed.has(key))
  if (!gained || trusted) return undefined
  return {reason: `It adds ${quote(gained[1])}, which its source lacks`, needsTrust: true}
}

/** A code block that keeps its first line and ends only at its last is still just code. */
function isSameFence(source: string, text: string): boolean {
  const [opening, fence] = /^(`{3,}|~{3,}).*\n/.exec(source) ?? []
  if (!opening || !fence || !text.startsWith(opening)) return false
  return text.endsWith(`\n${fence}`) && text.indexOf(fence, opening.length) === text.length - fence.length
}

function writtenPowers(text: string, isMdx: boolean): Powers {
  const found = text
    .split('\n')
    .filter((line) => needsParsing(line.replace(/<\/?(?!script)\w+/gi, ''), isMdx))
  return new Map(found.map((line) => [line.trim(), line.trim()]))
}

const inlineNames = 'a abbr b button code del em i ins kbd label mark s small span strong sub sup u video'
const htmlNames = new Set([...htmlBlockNames, ...inlineNames.split(' ')])

/** A word in angle brackets may be a placeholder, and `<!--` inside a line is text. */
function needsEnd(page: BlockPage, opener: string): boolean {
  const [, tag] = /^<(.*)>$/.exec(opener) ?? []
  return tag ? htmlNames.has(tag) || page.source.includes(`</${tag}>`) : opener !== '<!--'
}

/** The blocks whose new text leaves a tag or a container open. One entry may close what another opens. */
export function unbalancedBlocks(
  page: BlockPage,
  texts: ReadonlyMap<PageBlock, string>
): Map<PageBlock, Fault> {
  const changes = new Map<string, Map<PageBlock, number>>()
  for (const [block, text] of texts) {
    // The closing line of a container is not a block, and goes or stays with its opening line.
    if (isKey(block) || (text === hideMark && opensParent(block))) continue
    for (const [name, change] of changeOfBalance([textOf(page, block)], [text]))
      changes.set(name, (changes.get(name) ?? new Map()).set(block, change))
  }

  const faults = new Map<PageBlock, Fault>()
  for (const [name, blocks] of changes) {
    const total = [...blocks.values()].reduce((sum, change) => sum + change, 0)
    // A translation may mend a source that is itself unbalanced.
    if (total === 0 || !needsEnd(page, name) || balanceOf(page.source).get(name)) continue
    const what = name === ':::' ? 'a `:::` container' : `\`${name}\``
    const reason = `It would break the page: It ${total > 0 ? `leaves ${what} open` : `closes ${what} that is not open`}`
    for (const block of blocks.keys()) faults.set(block, {reason, needsTrust: false})
  }
  return faults
}
