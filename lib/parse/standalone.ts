import type {Root} from 'mdast'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import {unified} from 'unified'
import {visit} from 'unist-util-visit'
import {remarkTools} from '#remark-tools'
import {inlineInclude} from '../text/inline-include.js'
import {extensionsOf} from './extensions.js'
import type {ParseOptions, Parser} from './parse.js'
import {parse} from './parse.js'

const parsers = new Map<boolean, Parser>()

/** A noncharacter, which no text holds. */
const brace = '\uFDD0'

/** Parses a text with GFM and without a user's processor, so that the tree is the same in every host. */
export function parseStandalone(
  text: string,
  options: Pick<ParseOptions, 'grammars' | 'mdx' | 'frontMatter'>
): Root {
  const parser = parsers.get(options.mdx) ?? createParser(options.mdx)
  parsers.set(options.mdx, parser)
  const read = (value: string): Root => parse(value, {...options, parser}).tree
  return options.mdx ? parseLeniently(text, read) : read(text)
}

function createParser(mdx: boolean): Parser {
  const processor = unified()
    .use(remarkParse)
    .use(remarkGfm)
    .use(mdx ? [remarkTools.mdx()] : [])
    .freeze()
  return {
    parse: (document) => processor.parse(document),
    extensions: extensionsOf(processor.data()),
    isRemark: true,
    native: true
  }
}

/** `# Title {#id}` and HTML comments are not MDX, but some hosts allow them. The masks keep every offset. */
function parseLeniently(text: string, parse: (text: string) => Root): Root {
  let masked = text.replace(/(?<!\\)\{(?=#[^\s{}]+\}[ \t]*$)/gm, brace)
  let tree: Root
  try {
    tree = parse(masked)
  } catch (thrown) {
    // The braces of an include inside text are no JavaScript.
    masked = masked.replace(inlineInclude, (include) => include.replaceAll('{', brace))
    if (!text.includes('<!--') && !text.includes(':include')) throw thrown
    tree = parse(
      masked.replace(
        /<!--((?:(?!<!--)[\s\S])*?)-->/g,
        (_, body: string) => `{/* ${body.replaceAll('*/', '* ')}*/}`
      )
    )
  }
  if (masked !== text) {
    visit(tree, (node) => {
      if ('value' in node) node.value = node.value.replaceAll(brace, '{')
    })
  }
  return tree
}
