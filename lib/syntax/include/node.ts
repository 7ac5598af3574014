import type {Nodes} from 'mdast'
import type {LeafDirective, TextDirective} from 'mdast-util-directive'
import type {Handle, Handlers} from 'mdast-util-to-markdown'
import {toString as textOf} from 'mdast-util-to-string'
import {importTools} from '#import-tools'
import {positionOf} from '../../messages/origin.js'
import {descendants, isContainer} from '../../tree/walk.js'
import {type Fields, fieldsOf} from './fields.js'

declare module 'mdast-util-directive' {
  interface LeafDirectiveData {
    /** An include as it was written. Its label is read from here, where smart punctuation does not reach. */
    written?: string | undefined
  }
  interface TextDirectiveData {
    /** An include as it was written, on one line. */
    written?: string | undefined
  }
}

/** `::include` is a leaf directive, and `:include` is a text directive. */
export type Include = LeafDirective | TextDirective

const markdownFile = /\.(?:md|mdx|markdown|mdown|mkdn?)$/i

export function isMarkdownFile(path: string): boolean {
  return markdownFile.test(path)
}

export function includeNode(type: Include['type'], written: string, {label, attributes}: Fields): Include {
  const children: Include['children'] = label ? [{type: 'text', value: label}] : []
  return {type, name: 'include', attributes, children, data: {written}}
}

export function isInclude(node: Nodes): node is Include {
  if (node.type === 'leafDirective') return node.name === 'include'
  if (node.type !== 'textDirective' || node.name !== 'include') return false
  // remark-directive also makes such nodes of text that is no include. One without a place was made by a plugin.
  const isMade = !positionOf(node) && namesFile(textOf(node), node.attributes ?? {})
  return node.data?.written !== undefined || isMade
}

export function holdsInlineInclude(block: Nodes): boolean {
  return !isContainer(block) && descendants([block]).some(isInclude)
}

/** Tells an include inside a sentence from ordinary text, such as `:include[0]`. */
export function namesFile(label: string, attributes: Record<string, unknown>): boolean {
  const isPath = (text: unknown): boolean =>
    typeof text === 'string' &&
    (/^(?:\.{0,2}[/\\]|#)\S|\{\{/.test(text) || isMarkdownFile(text.replace(/#[^#]*$/, '')))
  return (
    ['file', 'glob', 'as'].some((name) => name in attributes) ||
    [label, ...Object.values(attributes)].some(isPath)
  )
}

/** Reads the text that a node was parsed from again. In a table's cell, a bar must be written as `\|`. */
export function writtenFields(type: Include['type'], written: string | undefined): Fields | undefined {
  if (written === undefined) return undefined
  return fieldsOf(type === 'textDirective' ? written.replaceAll('\\|', '|') : written)
}

/** Gives the names of the attributes that were written with curly quotes. */
export function curlyQuotedIn({type, data}: Include): string[] {
  return (data?.written?.includes('=') && writtenFields(type, data.written)?.curlyQuoted) || []
}

/** Gives the label as it was written, unless a plugin has changed more than its punctuation. */
export function labelOf(node: Include): string {
  const written = writtenFields(node.type, node.data?.written)?.label
  const current = textOf(node)
  return written !== undefined &&
    written !== current &&
    withoutPunctuation(written) === withoutPunctuation(current)
    ? written
    : current
}

/** Leaves out the quotes, dashes and ellipses that smart punctuation rewrites. */
function withoutPunctuation(text: string): string {
  return text.replace(/["'`\p{Pi}\p{Pf}„‚]|-{2,}|[–—…]|\. ?\. ?\./gu, '')
}

/** Gives the include as it was written, unless a plugin has changed the node since. */
function unchangedText(node: Include): string | undefined {
  const fields = isInclude(node) ? writtenFields(node.type, node.data?.written) : undefined
  const isSame =
    JSON.stringify([fields?.label, fields?.attributes]) === JSON.stringify([textOf(node), node.attributes])
  return isSame ? node.data?.written : undefined
}

/** Writes an include as its author did. Only the handlers are taken from the directive package, not its escapes. */
export function includeHandlers(host: Partial<Handlers>): Partial<Handlers> {
  const write: Handle = (node: Include, parent, state, info) => {
    const text = unchangedText(node)
    if (text === undefined) {
      const standard = host[node.type] ?? importTools.directives().directiveToMarkdown().handlers?.[node.type]
      return (standard as Handle)(node, parent, state, info)
    }
    // A brace after the label would be read as the start of the attributes.
    const closed = info.after === '{' && text.endsWith(']') ? `${text}{}` : text
    return state.stack.includes('tableCell') ? closed.replace(/\\?\|/g, '\\|') : closed
  }
  const handler = Object.assign(write, {peek: () => ':'})
  return {leafDirective: handler, textDirective: handler}
}

/** Gives the text that a reader of the page sees for an include that failed. */
export function textOfInclude(node: Include): string {
  if (node.data?.written !== undefined) return node.data.written
  const attributes = Object.entries(node.attributes ?? {}).map(([name, value]) => `${name}="${value}"`)
  const label = labelOf(node)
  return `${nameOfInclude(node)}${label && `[${label}]`}${attributes.length > 0 ? `{${attributes.join(' ')}}` : ''}`
}

export function nameOfInclude({type}: Include): string {
  return type === 'leafDirective' ? '::include' : ':include'
}
