import type {Heading, Nodes, Root, RootContent} from 'mdast'
import {isImportFence} from '../syntax/include/fence/call.js'
import {readHeading} from '../tree/headings.js'
import {toId} from '../values/attributes.js'
import {withFinalData} from './data.js'
import {verbatim} from './leaves.js'
import {childrenOf, holdsLines, spellingOf} from './spelling.js'

export interface Preparation {
  mdx: boolean
  /** The text may be read by our imports plugin, so what only looks like a macro or an import fence must stay text. */
  escapesImports: boolean
}

const phrasing: ReadonlySet<string> = new Set(['text', 'mdxJsxTextElement', 'mdxTextExpression'])

/** Gives a tree that Markdown can spell, by making nodes of what only `data` says. The given tree is not changed. */
export function prepare(tree: Root, settings: Preparation): Root {
  const visit = (node: Nodes, isBlock: boolean): Nodes[] => {
    if (node.type === 'text' && node.value === '' && node.data?.hName === 'a')
      return anchor(String(node.data.hProperties?.id), settings.mdx)
    // A fence that is still here came from an address or a variable, and had no effect on the page.
    if (settings.escapesImports && node.type === 'code' && isImportFence(node))
      return [
        {
          ...node,
          lang: 'js',
          meta: ['shown', node.lang === 'js' ? [] : node.lang, node.meta ?? []].flat().join(' ')
        }
      ]
    const own = withFinalData(node, settings.escapesImports)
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
