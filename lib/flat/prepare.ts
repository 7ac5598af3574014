import type {Heading, Nodes, Root, RootContent} from 'mdast'
import {escapeMacros, usesMacros} from '../syntax/data/macros.js'
import {readHeading} from '../tree/headings.js'
import {isRegion} from '../tree/nodes.js'
import {asWritten, toId} from '../values/attributes.js'
import {readYaml} from '../yaml/read.js'
import {writeYaml} from '../yaml/write.js'
import {verbatim} from './leaves.js'
import {childrenOf, holdsLines, spellingOf} from './spelling.js'

export interface Preparation {
  mdx: boolean
  /** The text will be read by a processor that expands data macros. */
  escapesMacros: boolean
}

const phrasing: ReadonlySet<string> = new Set(['text', 'mdxJsxTextElement', 'mdxTextExpression'])

/** Gives a tree that Markdown can spell, by making nodes of what only `data` says. The given tree is not changed. */
export function prepare(tree: Root, settings: Preparation): Root {
  const visit = (node: Nodes, isBlock: boolean): Nodes[] => {
    if (node.type === 'text' && node.value === '' && node.data?.hName === 'a')
      return anchor(String(node.data.hProperties?.id), settings.mdx)
    const own = settings.escapesMacros ? withoutMacros(node) : node
    const hasLines = isBlock && holdsLines(node) && !phrasing.has(node.type)
    let children = childrenOf(node)?.flatMap((child) => visit(child, hasLines)) as RootContent[] | undefined
    if (!children) return [own]
    if (node.type === 'heading') children.push(...explicitId(node, settings.mdx))
    else if (hasLines) children = inParagraphs(children)
    else if (node.type === 'mdxJsxTextElement' && !spellingOf(node)) children = children.map(onOneLine)
    return [{...own, children} as Nodes]
  }
  return visit(tree, true)[0] as Root
}

/** An overlay keeps the anchor of a heading that it gives another title. */
function explicitId(heading: Heading, mdx: boolean): RootContent[] {
  const id = toId(heading.data?.hProperties?.id)
  if (id === undefined || readHeading(heading).id !== undefined) return []
  return mdx ? [verbatim(' '), {type: 'mdxTextExpression', value: `/* #${id} */`}] : [verbatim(` {#${id}}`)]
}

/** A second anchor in a heading. */
function anchor(id: string, mdx: boolean): RootContent[] {
  const attributes = [{type: 'mdxJsxAttribute' as const, name: 'id', value: id}]
  if (mdx) return [{type: 'mdxJsxTextElement', name: 'a', attributes, children: []}]
  const escaped = id.replace(/["&<]/g, (character) => `&#${character.charCodeAt(0)};`)
  return [`<a id="${escaped}">`, '</a>'].map((value) => ({type: 'html', value}))
}

/** HTML that became JSX can leave text among blocks. */
function inParagraphs(nodes: RootContent[]): RootContent[] {
  const blocks: RootContent[] = []
  let run: RootContent[] | undefined
  for (const node of nodes) {
    if (!phrasing.has(node.type)) {
      blocks.push(node)
      run = undefined
    } else if (run) run.push(onOneLine(node))
    else {
      run = [onOneLine(node)]
      blocks.push({type: 'paragraph', children: run} as RootContent)
    }
  }
  return blocks
}

/** MDX reads a tag that is alone on its line as a block, which cannot close a tag in text. */
function onOneLine(node: RootContent): RootContent {
  return node.type === 'text' ? {...node, value: node.value.replace(/\s*\n\s*/g, ' ')} : node
}

/** Every macro has been expanded, so what looks like one now is text, from a file or an escape, and must stay text. */
function withoutMacros(node: Nodes): Nodes {
  if (node.type === 'yaml') {
    const value = node.value.includes('${') ? readYaml(node.value).value : undefined
    return value && usesMacros(value) ? {...node, value: writeYaml(escapeMacros(value), node.value)} : node
  }
  if (!isRegion(node)) return node
  if (node.type === 'segment' && usesMacros(node.data?.value))
    return {...node, data: {...node.data, value: escapeMacros(node.data?.value)}}
  const attributes = asWritten(node.attributes)
  // The values of a keyed block that came from files are written as their paths.
  if (node.type !== 'section' || !usesMacros({...attributes, ...nullsFor(node.data?.loaded)})) return node
  return {...node, attributes: {...escapeMacros(attributes), ...node.data?.loaded}}
}

function nullsFor(loaded: object = {}): object {
  return Object.fromEntries(Object.keys(loaded).map((key) => [key, null]))
}
