import type {Root} from 'mdast'
import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkParse from 'remark-parse'
import {type Processor, unified} from 'unified'
import {visit} from 'unist-util-visit'
import {commentGrammar} from '../../markers/comment.js'
import type {Grammar} from '../../markers/grammar.js'
import {includeGrammar} from '../../markers/include.js'
import {keyedGrammars} from '../../markers/keyed.js'
import {metaGrammar} from '../../markers/meta.js'
import {partGrammar} from '../../markers/part.js'
import {sectionGrammar} from '../../markers/section.js'
import {segmentGrammar} from '../../markers/segment.js'
import {snippetGrammar} from '../../markers/snippet.js'
import {attach, suiteOf} from '../../suite/attach.js'
import type {Feature, Suite} from '../../suite/feature.js'
import {commonRules} from '../../suite/options.js'
import {typedGrammars} from '../../typed/dialects.js'

/** How a page is read. An overlay stores it, so that every host finds the same blocks. */
export interface Syntax {
  /** Default: `mdx` if the page has an `import` or `export`, else `md`. */
  format?: 'md' | 'mdx'
  /** The opt-in syntax that the page is written in. */
  dialect?: 'multidoc' | 'keyed'
  /** The part separator, if not the default. */
  separator?: string
}

const suites = new Map<string, Suite>()

/** A parse of our own: what it finds does not depend on the plugins of a host. */
export function parseMarkdown(text: string, syntax: Syntax, bare = false): Root {
  const parse = (value: string): Root => suiteFor(syntax).parse(value, {bare}).tree
  return syntax.format === 'mdx' ? parseLeniently(text, parse) : parse(text)
}

function suiteFor(syntax: Syntax): Suite {
  const key = JSON.stringify([syntax.format === 'mdx', syntax.dialect, syntax.separator])
  let suite = suites.get(key)
  if (!suite) {
    const create = (): Feature => ({grammars: grammarsFor(syntax)})
    const processor = unified()
      .use(remarkParse)
      .use(remarkGfm)
      .use(syntax.format === 'mdx' ? [remarkMdx] : [])
      .use(function (this: Processor) {
        return attach(this, {}, {name: 'remarkOverlay', rules: commonRules, create})
      })
    suite = suiteOf(processor.freeze())
    suites.set(key, suite)
  }
  return suite
}

export function grammarsFor({dialect, separator}: Syntax): Grammar[] {
  const imports = [includeGrammar, metaGrammar(() => true), snippetGrammar(new Set(['snippet', 'reference']))]
  const blocks = [
    ...typedGrammars[dialect === 'multidoc' ? dialect : 'blockdown'],
    ...(dialect === 'keyed' ? keyedGrammars() : [])
  ]
  return [sectionGrammar, partGrammar(separator), commentGrammar, segmentGrammar, ...imports, ...blocks]
}

/** A noncharacter, which no text holds. */
const brace = '\uFDD0'

/** `# Title {#id}` and HTML comments are not MDX, but Docusaurus allows them. The masks keep every offset. */
function parseLeniently(text: string, parse: (text: string) => Root): Root {
  const masked = text.replace(/(?<!\\)\{(?=#[^\s{}]+\}[ \t]*$)/gm, brace)
  let tree: Root
  try {
    tree = parse(masked)
  } catch (thrown) {
    if (!text.includes('<!--')) throw thrown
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

/** Read as Markdown, an MDX page's `import`, `export` or comment is a paragraph. */
export function looksLikeMdx(tree: Root, text: string): boolean {
  return tree.children.some(
    (node) =>
      node.type === 'paragraph' &&
      /^(?:import [^\n]*from ['"]|import ['"{]|export (?:const|function|default) |\{\/\*)/.test(
        text.slice(node.position?.start.offset, node.position?.end.offset)
      )
  )
}
