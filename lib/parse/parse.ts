import type {Root} from 'mdast'
import type {Grammar, SourceText} from '../markers/grammar.js'
import {group} from '../markers/group.js'
import {MarkerReader, type SyntaxProblem} from '../markers/reader.js'
import {withoutBom} from '../text/decode.js'
import {startsWithFrontMatter, withPlainFences} from '../text/front-matter.js'
import {repeatedIds} from '../tree/repeated-ids.js'
import {markerFromMarkdown, markerSyntax} from './construct.js'
import {containerGuard} from './container-guard.js'
import {
  frontMatterSyntax,
  isMdxExtension,
  readsFrontMatter,
  type Syntax,
  swapping,
  withoutEmails
} from './extensions.js'
import {htmlSyntax} from './html-construct.js'
import {unreadMarkers} from './unread-markers.js'

export interface Parsed {
  tree: Root
  problems: SyntaxProblem[]
}

/** A Markdown parser, and the lists of extensions that it reads anew for each text. */
export interface Parser {
  parse(document: string): Root
  extensions: Required<Syntax>
}

export interface ParseOptions {
  parser: Parser
  /** Where two grammars claim a line, the first in the list has it. */
  grammars: readonly Grammar[]
  /** `false` reads the text as Markdown even if the parser has the MDX extension. */
  mdx: boolean
  /**
   * `always` reads front matter even if the parser has no extension for it, and `parser` only if it has one.
   * `removed` says that a host has taken it off, so `---` on the first line is a marker.
   */
  frontMatter: 'always' | 'parser' | 'removed'
  /** Gives further extensions for this one text. */
  extend?(text: SourceText): Syntax[]
  /** The text is not the user's page, so an extension that cannot match in it may be left out. */
  isInternal: boolean
}

/** Putting one marker back as text can unpair another. Each pass costs a parse, so they are few. */
const mostPasses = 4

/**
 * Parses a text with its markers, and groups those into regions. Pages, partials and overlays all come through here.
 *
 * Some markers turn out to be text only once the tree is known, such as a `±name` line whose partner is in another
 * list item. Those are vetoed and the text is parsed again, so that the tree is exactly the one of ordinary Markdown.
 */
export function parse(written: string, options: ParseOptions): Parsed {
  const {parser, mdx} = options
  const host = parser.extensions
  const hostReads = readsFrontMatter(host)
  const frontMatter = options.frontMatter === 'always' || (options.frontMatter === 'parser' && hostReads)
  const document = options.frontMatter === 'always' ? withPlainFences(written) : written
  const source = withoutBom(document)
  const text: SourceText = {source, mdx, frontMatter}

  const added = options.extend?.(text) ?? []
  if (frontMatter && !hostReads && startsWithFrontMatter(source)) added.push(frontMatterSyntax)
  const lacksEmails = options.isInternal && !source.includes('@')
  const micromark = [
    ...host.micromarkExtensions.filter((extension) => mdx || !isMdxExtension(extension)),
    ...added.flatMap((syntax) => syntax.micromarkExtensions ?? [])
  ].map((extension) => (lacksEmails ? withoutEmails(extension) : extension))
  const mdast = [
    ...host.fromMarkdownExtensions,
    ...added.flatMap((syntax) => syntax.fromMarkdownExtensions ?? [])
  ]
  const parseWith = (syntax: typeof micromark, nodes: typeof mdast): Root =>
    swapping(host.micromarkExtensions, syntax, () =>
      swapping(host.fromMarkdownExtensions, nodes, () => parser.parse(document))
    )

  const vetoes = new Map<number, SyntaxProblem | undefined>()
  for (let pass = 1; ; pass++) {
    const matchers = options.grammars.flatMap((grammar) => {
      const matcher = grammar.open(text)
      return matcher ? [{grammar, matcher}] : []
    })
    if (matchers.length === 0) return {tree: parseWith(micromark, mdast), problems: []}

    // The last extension is tried first: markers go before the host's syntax, and HTML after it.
    let usesExtensions = false
    const probe = {
      transforms: [
        () => {
          usesExtensions = true
        }
      ]
    }
    const reader = new MarkerReader(source, matchers, new Set(vetoes.keys()))
    const tree = parseWith(
      [htmlSyntax(reader), ...micromark, markerSyntax(reader), containerGuard(reader)],
      [...mdast, markerFromMarkdown(reader), probe]
    )
    if (!usesExtensions) return {tree, problems: unreadMarkers(tree, source, options.grammars, 'parser')}
    const grouping = reader.foundAny ? group(tree, text, reader.foundInText) : undefined
    const known = vetoes.size
    for (const offset of reader.overran) vetoes.set(offset, reader.answer(offset)?.marker.overrun)
    // After an overrun the pairs are not to be trusted.
    if (reader.overran.size === 0)
      for (const [offset, problem] of grouping?.vetoes ?? []) vetoes.set(offset, problem)
    if (vetoes.size > known && pass < mostPasses) continue

    const vetoed = [...vetoes.values()].filter((problem) => problem !== undefined)
    const grouped = grouping ? [grouping.problems, repeatedIds(tree)] : []
    return {tree, problems: [reader.problems, vetoed, ...grouped].flat()}
  }
}
