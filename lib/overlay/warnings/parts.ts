import type {Nodes} from 'mdast'
import {visit} from 'unist-util-visit'
import {type BlockPage, isKey} from '../page/block.js'
import {parseAlone} from '../page/meaning.js'

const placeholder =
  /\{\{[^{}]*\}\}|[$%]?\{ *[\p{L}_$\d][\p{L}\p{N}_$.]* *\}|(?<![\w%])%(?:\d\$|\(\w+\))?[sd]\b/gu
/** Roughly what `partsOf` finds. An edit that keeps all of these is not parsed. */
const likelyPart =
  /(?<![\\`])(`+)[^`]+\1(?!`)|(?<!\\)\[(?:[^[\]]|\[[^[\]]*\])*\](\((?:[^()\s]|\([^()\s]*\))*(?: "[^"]*")?\)|\[[^[\]]*\])?|(?:https?:\/\/|www\.|href=)[^\s>]+|\{[^{}]*\}\}?|%[\w(][\w$)]*/g

export const likelyParts = (text: string): string[] =>
  Array.from(text.matchAll(likelyPart), (match) => match[2] ?? match[0])

/** What an edit should take over from its source. */
export type EditPart = [type: 'link' | 'code' | 'placeholder', value: string]

const placeholdersIn = (text: string): EditPart[] =>
  Array.from(text.matchAll(placeholder), ([found]) => ['placeholder', found.replace(/\s/g, '')])

export function partsOf(page: BlockPage, kind: string, text: string): EditPart[] {
  return isKey({kind}) ? placeholdersIn(text) : partsIn(tryToParse(page, kind, text))
}

export function partsIn(nodes: Nodes[]): EditPart[] {
  const parts: EditPart[] = []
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

export function tryToParse(page: BlockPage, kind: string, text: string): Nodes[] {
  try {
    return parseAlone(page, kind, text)
  } catch {
    return []
  }
}
