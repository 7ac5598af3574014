import type {Html, Literal, Nodes} from 'mdast'
import {HtmlBlock} from '../../markers/walker/html.js'
import {hasMath} from './features.js'
import {labelDiffers} from './link-differences.js'
import {
  type Differences,
  isFollowedBy,
  lineBefore,
  lineCount,
  type Surroundings,
  startsWith,
  touches,
  written
} from './surroundings.js'

const blankQuotedLine = /[\t ]*\r?\n[\t ]*>[\t >]*(?:[\r\n]|$)/y
const containerOrSpaces = /\s*(?:>|(?:[*+-]|\d+[.)])(?:\s|$))|\s*\n[\t ]+(?:[\r\n]|$)/y
const endsWithBlankLine = /\n[\t\r ]*$/
/** The parsers disagree on `/` and `=` in an attribute's value that has no quotes. */
const unquotedValue = /<[a-z][^<>]{0,1000}?\s[\w:.-]{1,99}\s*=\s*[^\s"'<>/=]*(?:=|\/(?!>))/i
const quotedLine = /[\t ]*\r?\n[\t ]*>/y
const unusualInfo = /\\[\t ]|[^\S\t\r ]|&[#\w]+;/
const definitionStart = /^\[(?:[^\]\\]|\\[\s\S]){0,1000}\]:/
/** A task's box with nothing after it on its line, or an item that is a table's delimiter row too. */
const boxOrDelimiterRow =
  /[\t ]*(?:(?:[*+-]|\d+[.)])[\s>]+\[(?:[\sxX]\][\t ]*$|\r?\n)|-[\t ][\t :-]*\|[\t |:-]*$)/my
const delimiterRow = /\n[\t >]*(?:[|:][\t |:]*)?-[\t |:-]*(?:[\r\n]|$)/

const previousOf = ({parent, index}: Surroundings): Nodes | undefined => parent.children[index - 1]
const nextOf = ({parent, index}: Surroundings): Nodes | undefined => parent.children[index + 1]

export const blockDifferences: Differences = {
  // The parsers disagree on where a container ends if it is empty, or if the quote around it goes on.
  blockquote: (node, around) =>
    node.children.length === 0 ||
    (around.isQuoted && (isFollowedBy(quotedLine, node, around) || /\n[\t >]*$/.test(written(node, around)))),
  list: (node, around) =>
    around.isQuoted &&
    (isFollowedBy(quotedLine, node, around) ||
      node.position?.end.line !== node.children.at(-1)?.position?.end.line),
  listItem: (node, around) =>
    node.children.length === 0 ||
    startsWith(boxOrDelimiterRow, node, around) ||
    (around.isQuoted && isFollowedBy(blankQuotedLine, node, around)),
  footnoteDefinition: (node, around) =>
    around.isContained ||
    labelDiffers(node, around) ||
    node.children.length === 0 ||
    node.children.some(({type}) => type !== 'paragraph') ||
    /\[\^[^[\]]*\]:/.test(written(node, around).slice(2)) ||
    isFollowedBy(/\s*\[\^(?<=(?: {4}|\t *)\[\^)/y, node, around),
  // In remark a definition is a kind of paragraph, which the next line may continue, underline or make a table of.
  definition: (node, around) =>
    around.isContained ||
    labelDiffers(node, around) ||
    (lineCount(node) > 1 && delimiterRow.test(written(node, around))) ||
    (touches(node, nextOf(around)) && nextOf(around)?.type !== 'definition'),
  paragraph: paragraphDiffers,
  heading: (node, around) =>
    hasUnquotedValue(node, around) ||
    // An underlined heading takes the start of a definition above it, and hides a marker from remark if it starts like a tag.
    (lineCount(node) > 1 && startsWith(/<|\[[^\]]*\]:/y, node, around)),
  // Sätteri takes the backslash off a bar in a formula, as it does in code.
  tableCell: (node, around) =>
    hasUnquotedValue(node, around) || (hasMath(around.features) && hasBarInFormula(written(node, around))),
  // In remark a line that is one tag ends a table.
  table: (node, around) =>
    /\n[\t >]*(?:<|-[\t ])/.test(written(node, around)) ||
    /\][\t ]*$/.test(lineBefore(node, around)) ||
    (touches(previousOf(around), node) && !/^(?:heading|paragraph)$/.test(previousOf(around)?.type ?? '')) ||
    (touches(node, nextOf(around)) && nextOf(around)?.type !== 'heading'),
  code: codeDiffers,
  math: codeDiffers
}

const hasBarInFormula = (cell: string): boolean => cell.includes('\\|') && cell.includes('$')

function hasUnquotedValue(node: Nodes, around: Surroundings): boolean {
  const text = written(node, around)
  return text.includes('<') && unquotedValue.test(text)
}

function paragraphDiffers(node: Nodes, around: Surroundings): boolean {
  const text = written(node, around)
  // Sätteri misses some definitions, and tables whose second line lacks the prefix of its container.
  if (definitionStart.test(text) || hasUnquotedValue(node, around)) return true
  // remark follows a tag with an unclosed quote to the line below, and a marker there then misses this paragraph.
  if (lineCount(node) === 1) return text.startsWith('<') && /=[\t ]*(?:"[^"]*|'[^']*)$/.test(text)
  // Sätteri overlooks an escape at the start of a line in a link's title.
  return /\n[\t >]*\\["'()]/.test(text) || (around.features.has('gfm') && delimiterRow.test(text))
}

function codeDiffers(node: Literal & Nodes, around: Surroundings): boolean {
  const text = written(node, around)
  const fence = /^(?:`{3,}|~{3,}|\${2,})/.exec(text)?.[0]
  // In remark, a list must be able to interrupt a paragraph in order to follow indented code.
  if (!fence) {
    return (
      around.isContained ||
      touches(previousOf(around), node) ||
      endsWithBlankLine.test(text) ||
      isFollowedBy(containerOrSpaces, node, around)
    )
  }
  const lastLine = text.slice(text.lastIndexOf('\n') + 1).replace(/^[\t >]+/, '')
  const isClosed =
    lineCount(node) > 1 && lastLine.startsWith(fence) && !node.value.trimEnd().endsWith(lastLine.trimEnd())
  return !isClosed || unusualInfo.test(text.slice(0, text.indexOf('\n'))) || splitsTab(node, text, around)
}

/** Whether a tab stands among the columns that the containers take from a line. */
function splitsTab(node: Nodes, text: string, around: Surroundings): boolean {
  if (!around.isContained) return false
  const column = node.position?.start.column
  if (lineBefore(node, around).includes('\t') || text.startsWith('\t')) return true
  return (
    text.includes('\t') &&
    text.split('\n').some((line, index) => index > 0 && line.slice(0, column).includes('\t'))
  )
}

const htmlEnds: Readonly<Record<string, string>> = {'<!--': '-->', '<?': '?>'}
const htmlWithEnd = /^\s*<(?:(pre|script|style|textarea)(?![^\s>])|!--|\?|!)/i

export function htmlBlockDiffers(node: Html, around: Surroundings): boolean {
  if ((around.isContained && /\n[\t >]*$/.test(written(node, around))) || endsWithBlankLine.test(node.value))
    return true
  const [start, name] = htmlWithEnd.exec(node.value) ?? []
  if (start !== undefined) {
    const value = node.value.toLowerCase()
    const end = name ? `</${name.toLowerCase()}>` : (htmlEnds[start.trimStart()] ?? '>')
    // The parsers disagree on a block that is not closed, or is closed by the end tag of another.
    if (!value.includes(end) || value.includes('<![cdata[')) return true
    if (name && value.search(/<\/(?:pre|script|style|textarea)>/) !== value.indexOf(end)) return true
  }
  // A tag that cannot interrupt a paragraph does so in remark, on a line that leaves the paragraph's container.
  const above = previousOf(around)
  const firstLine = /\S.*/.exec(node.value)?.[0] ?? ''
  const isLazy = touches(above, node) && above?.type !== 'heading' && !HtmlBlock.start(firstLine, true)
  return (
    isLazy ||
    (unquotedValue.test(firstLine) && !HtmlBlock.start(firstLine, true)) ||
    splitsTab(node, written(node, around), around)
  )
}
