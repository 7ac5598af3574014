import type {Nodes} from 'mdast'
import type {Grammar, Marker, MarkerSite, Markers, Matcher, Surroundings} from '../../markers/grammar.js'
import {warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Block, RawBlock} from '../../tree/nodes.js'
import {rawTextOf} from '../../tree/raw-code.js'
import {blockdownDialect} from './blockdown.js'
import {type Dialect, type Head, headGrammar, isMarkdownName, siteOf} from './dialect.js'
import {openMatterGrammar, preambleGrammar} from './front-matter.js'
import {multidocDialect} from './multidoc.js'
import {readRawBody, trimLines} from './raw-body.js'

declare module '../../tree/nodes.js' {
  interface RegionData {
    /** How many blank lines stand between a raw block's marker and its text. */
    gap?: number | undefined
  }
}

/** A block of Markdown starts a region. Any other takes its lines with it, so that neither Markdown nor MDX sees them. */
export function typedGrammar(dialect: Dialect): Grammar {
  const heads = headGrammar(dialect)
  const match: Matcher['match'] = (site) => {
    // Directly under text, the indent is a formatter's work, which lint reports.
    const isIndented = site.column > 1 && site.under !== 'paragraph'
    if (isIndented && site.text.startsWith('---!') && dialect.ends(site.text) === true) {
      const reason = `Unexpected marker ${quote(site.text)} that is indented, or in a list item or quote, so it stays text, expected it in column 1`
      return {role: 'miss', problem: warning('marker-misplaced', reason)}
    }
    const head = dialect.read(site)
    return head?.role === 'leaf' ? complete(head, site, dialect) : head
  }
  return {
    ...heads,
    topLevel: true,
    open: (text) => heads.open(text) && {starts: '-', match},
    write(region, around) {
      if (region.type === 'rawBlock') return writeRaw(region, around, dialect)
      return region.type === 'block' && isMarkdownName(region.name)
        ? {open: dialect.write(region)}
        : undefined
    }
  }
}

function complete(head: Head, site: MarkerSite, dialect: Dialect): Marker {
  const {name, attributes} = head.node
  const id = head.node.id?.trim().normalize()
  const fields = {name, ...(id ? {id} : {}), attributes}
  if (isMarkdownName(name)) {
    const node: Block = {type: 'block', ...fields, children: []}
    return {...head, role: 'divider', node}
  }

  const {lines, stop, problems} = readRawBody(site, head.below, dialect)
  const body = trimLines(lines)
  const gap = Math.max(
    0,
    body.findIndex((line) => line.trim() !== '')
  )
  const close = stop?.trimEnd() === dialect.continued && dialect.continued
  const data = {gap, ...(close && {marker: {syntax: dialect.name, open: head.text, close}})}
  const reason = `Unexpected end of a container in the block ${quote(site.text)}, so it stays text, expected ${quote(dialect.continued)} before that`
  return {
    ...head,
    below: head.below + (close ? lines.length + 1 : body.length),
    node: {type: 'rawBlock', ...fields, value: body.slice(gap).join('\n'), data},
    more: problems,
    overrun: warning('marker-misplaced', reason, {line: site.line, column: site.column})
  }
}

/** A raw block runs to the next marker, so it gets one wherever something else follows it. */
function writeRaw(block: RawBlock, around: Surroundings | undefined, dialect: Dialect): Markers | undefined {
  const open = dialect.write(block)
  if (!around) return {open}
  const {previous, region, isLast} = around
  // A first part has no marker, so what follows is its content.
  const next = around.next?.type === 'part' ? (around.next.children[0] ?? around.next) : around.next
  const isTyped = (node: Nodes | undefined): boolean =>
    node?.type === 'block' && node.data?.marker?.syntax === dialect.name
  const isInside = region?.type === 'part' || isTyped(region) || block.data?.marker?.close !== undefined
  const isEnded = isLast || isTyped(next) || (next?.type === 'rawBlock' && fits(next, false, dialect))
  if (!fits(block, isLast && !isInside, dialect)) return undefined

  const value = rawTextOf(block) ?? ''
  const text = value && '\n'.repeat((block.data?.gap ?? 1) + 1) + value
  if (isEnded && !isInside) return {open: open + text}
  const standsApart = !isInside && (isTyped(previous) || previous?.type === 'part')
  const markdown: Block = {type: 'block', name: 'markdown', attributes: {}, children: []}
  return {open: open + text, close: standsApart ? dialect.write(markdown) : dialect.continued}
}

/** Whether the text would be read back as it is: it holds no marker, and leaves no fence open. */
function fits(block: RawBlock, isLast: boolean, dialect: Dialect): boolean {
  const value = rawTextOf(block)
  if (value === undefined) return false
  const site = siteOf(`\n${value.replace(/\r\n?/g, '\n')}${isLast ? '' : `\n${dialect.continued}`}`)
  const {lines, stop} = readRawBody(site, 0, dialect)
  return (
    !isMarkdownName(block.name) &&
    (isLast ? stop === undefined : stop !== undefined && site.below(lines.length + 2) === undefined)
  )
}

export type DialectName = 'blockdown' | 'multidoc'

const blockdown = blockdownDialect()

/** For each dialect, the grammars of its front matter and of its blocks. */
export const typedGrammars: Readonly<Record<DialectName, readonly Grammar[]>> = {
  blockdown: [openMatterGrammar(blockdown), typedGrammar(blockdown)],
  multidoc: [preambleGrammar(multidocDialect), typedGrammar(multidocDialect)]
}
