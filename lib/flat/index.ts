/**
 * Flat Markdown is the finished tree, written so that it keeps its authors' text. Each node knows how it was spelled
 * (`spelling.ts`). What has not changed is copied, a change inside a block is merged into that block's text, and only
 * new nodes are serialised (`blocks.ts`). Nothing here knows which import or overlay made a change.
 *
 * Copied text can mean something else in its new place: `[x]` finds a definition, or a fence that its file left open
 * runs on. So the result is parsed and compared with the tree (`read-back.ts`). The nodes that were misread are
 * serialised in the next attempt, and more around them if that does not help (`suspects.ts`).
 */
import type {Literal, Nodes, Root} from 'mdast'
import {type Options, toMarkdown} from 'mdast-util-to-markdown'
import type {Grammar} from '../markers/grammar.js'
import {originOf} from '../messages/origin.js'
import {descendants} from '../tree/walk.js'
import {BlockWriter} from './blocks.js'
import {Changes} from './changes.js'
import {plainText} from './copier.js'
import {verbatimType} from './leaves.js'
import {type Preparation, prepare} from './prepare.js'
import {type Misreading, misreading} from './read-back.js'
import {childrenOf, spellingOf} from './spelling.js'
import {Suspects} from './suspects.js'

export {recordSpellings} from './record.js'

export interface FlatSettings extends Preparation {
  grammars: readonly Grammar[]
  /** The serialiser's options and extensions. */
  writer: Options
  /** Parses a text as the page was parsed. */
  parse(text: string): Root
}

export interface FlatText {
  text: string
  /** The nodes that the text does not give back, because Markdown has no spelling for them in their place. */
  inexact: Nodes[]
}

/** Each attempt costs a parse of the page. */
const mostAttempts = 8

export function flatten(finished: Root, settings: FlatSettings): FlatText {
  const tree = prepare(finished, settings)
  const source = spellingOf(tree)?.source.text
  const rewritten = new Set<Nodes>(
    descendants(tree.children).filter((node) => cannotBeCopied(node, settings.mdx))
  )
  if (source !== undefined && new Changes(rewritten).isUnchanged(tree)) return {text: source, inexact: []}

  const suspects = new Suspects(tree, rewritten)
  let best: (Misreading & {text: string}) | undefined
  let added: Nodes[] = []
  for (let attempt = 0; attempt < mostAttempts; attempt++) {
    const text = write(tree, rewritten, settings)
    if (text === source) return {text, inexact: []}
    const found = readBack(tree, text, settings)
    if (!best || found.size < best.size) best = {...found, text}
    // Escapes are what damages the syntax of other tools, so they stay only if they have helped.
    else for (const node of added) if (node.type === 'text') rewritten.delete(node)
    added = found.suspects.flatMap((node) => suspects.nextFor(node))
    if (added.length === 0) break
    for (const node of added) rewritten.add(node)
  }
  return {text: best?.text ?? '', inexact: best?.suspects ?? []}
}

/** Text from an address is not trusted to be what it seems. Markdown's text can be code to MDX, and its indented code is not. */
function cannotBeCopied(node: Nodes, mdx: boolean): boolean {
  if (originOf(node)?.isRemote) return true
  const spelling = spellingOf(node)
  if (!mdx || !spelling || spelling.source.mdx || node.type === 'inlineCode') return false
  if (node.type === 'code') return !/^ {0,3}(?:```|~~~)/.test(plainText(spelling))
  return (
    (node.type === 'link' || !childrenOf(node)) &&
    (spelling.start < 0 || /[<{]|^(?:import|export) /.test(plainText(spelling)))
  )
}

function write(tree: Root, rewritten: ReadonlySet<Nodes>, {writer, grammars, mdx}: FlatSettings): string {
  let text = ''
  const own: Options = {
    handlers: {
      [verbatimType as string]: (node: Literal) => node.value,
      // A handler is the only way to get the serialiser's state, which has all that the processor's plugins add to it.
      root(_, __, state) {
        text = new BlockWriter(tree, state, grammars, new Changes(rewritten)).write()
        return ''
      }
    },
    unsafe: mdx
      ? ['import ', 'export '].map((word) => ({
          atBreak: true,
          character: word.charAt(0),
          after: word.slice(1)
        }))
      : []
  }
  toMarkdown({type: 'root', children: []}, {...writer, extensions: [...(writer.extensions ?? []), own]})
  return text
}

/** MDX can refuse a text, and does not say which node is at fault. */
function readBack(tree: Root, text: string, {parse}: FlatSettings): Misreading {
  let read: Root
  try {
    read = parse(text)
  } catch {
    return {size: Number.POSITIVE_INFINITY, suspects: [tree]}
  }
  return misreading(tree, read)
}
