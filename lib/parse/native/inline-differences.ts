import type {Emphasis, Link, Nodes, Strong, Text} from 'mdast'
import {endOf, startOf} from '../../tree/positions.js'
import {htmlBlockDiffers} from './block-differences.js'
import {hasMath} from './features.js'
import {hasEscapeAndBreak, hasManyParentheses, labelDiffers} from './link-differences.js'
import {
  type Differences,
  isFollowedBy,
  lineCount,
  type Surroundings,
  startsWith,
  written
} from './surroundings.js'

/** What remark-gfm looks for in finished text, to make links of it. */
const address = /https?:\/\/[\w-]*\.|www\.|[\w+.-]@[\w-]+\.[\w-]/i
/** Sätteri overlooks a run of markers directly after an escaped one, and some runs beside one of the other kind. */
const unusedMarker = /\\([*_~])\1|\*_|_\*/
/** Where tildes and asterisks cross, the parsers leave different ones as text. */
const crossedMarkers = /~[*_]|[*_]~/
/** Most text has nothing that `textDiffers` looks for, and this says so quickly. */
const mayDiffer = /[*_~@]|:(?:[\w/:]|[^\0-\x7F])|www/i
const plainAddress = /^(?:https?:\/\/|www\.)[a-z\d][\w.-]*(?:[/?#:]|$)|^[\w+.-]+@[\w-]+(?:\.[a-z\d][\w-]*)+$/i

export const inlineDifferences: Differences = {
  text: textDiffers,
  break: endDiffers,
  emphasis: markersDiffer,
  strong: markersDiffer,
  link: (node, around) =>
    literalLinkDiffers(node, around) || hasEscapeAndBreak(node, around) || hasManyParentheses(node),
  image: (node, around) => altDiffers(node, around) || hasManyParentheses(node),
  imageReference: (node, around) =>
    altDiffers(node, around) || looksAhead(node, around) || labelDiffers(node, around),
  linkReference: (node, around) =>
    hasEscapeAndBreak(node, around) || looksAhead(node, around) || labelDiffers(node, around),
  footnoteReference: (node, around) =>
    around.isInLink || hasOpenBracket(around.block) || looksAhead(node, around) || labelDiffers(node, around),
  html: (node, around) =>
    around.block.type === 'root' ? htmlBlockDiffers(node, around) : around.isContained && lineCount(node) > 1
}

function textDiffers(node: Text, around: Surroundings): boolean {
  if (endDiffers(node, around)) return true
  const {value} = node
  if (!mayDiffer.test(value)) return false
  return (
    unusedMarker.test(around.text.slice(Math.max(0, startOf(node) - 1), endOf(node) + 1)) ||
    (around.features.has('gfm') && crossedMarkers.test(value)) ||
    (!around.isInLink && around.features.has('gfm') && address.test(value)) ||
    // In Sätteri any line that starts with two colons ends a paragraph, and a stray backtick can hide a directive.
    (around.features.has('directive') && /(?:^|\n)::|(?<!:):[^\s\p{P}\p{S}]/u.test(value))
  )
}

/** Sätteri leaves maths and directives out of an image's text, and keeps the indent of HTML in it. */
function altDiffers(node: Nodes, around: Surroundings): boolean {
  const {features} = around
  const text = written(node, around)
  return (
    text.includes('\n') ||
    (hasMath(features) && text.includes('$')) ||
    (features.has('directive') && /:[^\s/]/.test(text))
  )
}

/**
 * In a container, a node that ends with a line break ends before the prefix of the next line. In remark it ends after
 * that prefix if the parser has looked ahead to that line before, for the end of something that turned out to be text.
 */
function endDiffers(node: Nodes, around: Surroundings): boolean {
  const {isContained, block, features} = around
  if (!isContained || node.position?.end.column !== 1) return false
  return (
    startsWith(unfinishedDefinition, block, around) ||
    hasOpenerAsText(block) ||
    (hasMath(features) && hasDollar(block))
  )
}

/** A bracket after a reference is such an opener too. */
function looksAhead(node: Nodes, around: Surroundings): boolean {
  return around.isContained && isFollowedBy(/[([](?!\^)/y, node, around)
}

const unfinishedDefinition = /\[[^\]\\\n]*(?:[\n\\]|\]:)/y
const hasOpenerAsText = hasText(/`|<[a-z/!?]|\][([]/i)
const hasDollar = hasText(/\$/)

/** Makes a test for a pattern in the text of a node. It remembers, since every node in a block may ask about it. */
function hasText(pattern: RegExp): (node: Nodes) => boolean {
  const answers = new WeakMap<Nodes, boolean>()
  return function test(node): boolean {
    if (!('children' in node)) return node.type === 'text' && pattern.test(node.value)
    if (!answers.has(node)) answers.set(node, node.children.some(test))
    return answers.get(node) === true
  }
}

/**
 * The parsers disagree on what is left of a run of markers after a part of it is used, and on asterisks beside
 * underscores. `***a***` and `**_a_**` are safe.
 */
function markersDiffer(node: Emphasis | Strong, around: Surroundings): boolean {
  const {text} = around
  const [start, end] = [startOf(node), endOf(node)]
  const marker = text.charAt(start)
  const size = node.type === 'strong' ? 2 : 1
  const neighbours =
    text.charAt(start - 1) + text.charAt(start + size) + text.charAt(end - size - 1) + text.charAt(end)
  if (marker === '*' && neighbours.includes('_'))
    return !/^\s\*\*_[^*]*_\*\*[\s.,:]$/.test(
      `${text[start - 1] ?? ' '}${written(node, around)}${text[end] ?? ' '}`
    )
  if (!neighbours.includes(marker)) return false
  const outer = node.type === 'strong' ? around.parent : node
  const isTriple =
    outer.type === 'emphasis' && /^(?:\*{3}[^*]+\*{3}|_{3}[^_]+_{3})$/.test(written(outer, around))
  return !isTriple || text[startOf(outer) - 1] === marker || text[endOf(outer)] === marker
}

const hasOpenBracket = hasText(/\[/)

/** An address without brackets is safe only where remark's tokenizer would find it, and so give it a position. */
function literalLinkDiffers(node: Link, around: Surroundings): boolean {
  const first = around.text[startOf(node)]
  if (first === '[' || first === '<') return false
  const before = around.text[startOf(node) - 1] ?? ' '
  const text = written(node, around)
  const mayStart = /^www\./i.test(text) ? /[\t\n (*_~]/.test(before) : !/[a-z\d/+._-]/i.test(before)
  // remark reads an underscore after the domain's last dot as a part of it.
  const mayGoOn = isFollowedBy(/[^\s<a-z\d]*_/iy, node, around)
  return !mayStart || mayGoOn || !plainAddress.test(text) || hasOpenBracket(around.block)
}
