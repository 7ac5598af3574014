import type {Root} from 'mdast'
import type {Processor} from 'unified'
import type {Grammar, SourceText} from '../markers/grammar.js'
import {group} from '../markers/group.js'
import {MarkerReader, type SyntaxProblem} from '../markers/reader.js'
import {markersInUnclosedHtml} from '../markers/unclosed-html.js'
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
import {featuresOf, type ParseWith} from './native/features.js'
import {parseNatively} from './native/parse-natively.js'
import {unreadMarkers} from './unread-markers.js'

export interface Parsed {
  tree: Root
  problems: SyntaxProblem[]
}

export type ParserName = 'native' | 'remark'

/** A Markdown parser, and the lists of extensions that it reads anew for each text. */
export interface Parser {
  parse(document: string): Root
  extensions: Required<Syntax>
  /** The parser is remark-parse itself, so a construct that cannot match in a text may be left out. */
  isRemark?: boolean
  /** The native parser may stand in for it, which it must do for remark-parse only. */
  native?: boolean
}

/** For each parser that `remark-quilt/parse` has given a processor, the one of remark-parse that it falls back on. */
export const remarkParsers = new WeakMap<Processor['parser'] & object, Processor['parser']>()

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
}

/** Putting one marker back as text can unpair another. Each pass costs a parse, so they are few. */
const mostPasses = 4

/**
 * Parses a text with its markers, and groups those into regions. Pages, partials and overlays all come through here.
 *
 * Some markers turn out to be text only once the tree is known, such as a `±name` line whose partner is in another
 * list item. Those are vetoed and the text is parsed again, so that the tree is exactly the one of ordinary Markdown.
 */
export function parse(written: string, options: ParseOptions): Parsed & {parser: ParserName} {
  const hostReads = readsFrontMatter(options.parser.extensions)
  const frontMatter = options.frontMatter === 'always' || (options.frontMatter === 'parser' && hostReads)
  const document = options.frontMatter === 'always' ? withPlainFences(written) : written
  const source = withoutBom(document)
  const text: SourceText = {source, mdx: options.mdx, frontMatter}
  const syntax = syntaxFor(text, options, frontMatter && !hostReads)
  const parseWith = remarkWith(options.parser)
  let features = options.parser.native ? featuresOf(syntax, parseWith) : undefined

  const vetoes = new Map<number, SyntaxProblem | undefined>()
  for (let pass = 1; ; ) {
    const reader = openReader(text, options.grammars, vetoes)
    const parser = features ? 'native' : 'remark'
    const tree = features
      ? parseNatively(source, features, reader)
      : parseWith(document, withMarkers(options.parser.isRemark ? leanFor(source, syntax) : syntax, reader))
    if (!tree) {
      // Matchers remember what they have seen, so remark starts with new ones.
      features = undefined
      continue
    }
    if (!reader) return {tree, problems: [], parser}
    if (!features && !readersInUse.has(reader))
      return {tree, problems: unreadMarkers(tree, source, options.grammars, 'parser'), parser}

    const grouping = reader.foundAny ? group(tree, text, reader.foundInText) : undefined
    const known = vetoes.size
    for (const offset of reader.overran) vetoes.set(offset, reader.answer(offset)?.marker.overrun)
    // After an overrun the pairs are not to be trusted.
    if (reader.overran.size === 0)
      for (const [offset, problem] of grouping?.vetoes ?? []) vetoes.set(offset, problem)
    if (vetoes.size > known && pass++ < mostPasses) continue

    const vetoed = [...vetoes.values()].filter((problem) => problem !== undefined)
    const grouped = grouping ? [grouping.problems, repeatedIds(tree)] : []
    const lost = markersInUnclosedHtml(tree, source, options.grammars)
    return {tree, problems: [reader.problems, vetoed, ...grouped, lost].flat(), parser}
  }
}

/** Gives nothing for a text that cannot hold a marker. */
function openReader(
  text: SourceText,
  grammars: readonly Grammar[],
  vetoes: ReadonlyMap<number, unknown>
): MarkerReader | undefined {
  const matchers: MarkerReader['matchers'][number][] = []
  for (const grammar of grammars) {
    const matcher = grammar.open(text)
    if (matcher) matchers.push({grammar, matcher})
  }
  return matchers.length > 0 ? new MarkerReader(text.source, matchers, new Set(vetoes.keys())) : undefined
}

/** The extensions for one text, other than those for markers. */
function syntaxFor(text: SourceText, options: ParseOptions, addsFrontMatter: boolean): Syntax {
  const host = options.parser.extensions
  const added = options.extend?.(text) ?? []
  if (addsFrontMatter && startsWithFrontMatter(text.source)) added.push(frontMatterSyntax)
  return {
    micromarkExtensions: [
      ...host.micromarkExtensions.filter((extension) => text.mdx || !isMdxExtension(extension)),
      ...added.flatMap((syntax) => syntax.micromarkExtensions ?? [])
    ],
    fromMarkdownExtensions: [
      ...host.fromMarkdownExtensions,
      ...added.flatMap((syntax) => syntax.fromMarkdownExtensions ?? [])
    ]
  }
}

function leanFor(source: string, syntax: Syntax): Syntax {
  return source.includes('@')
    ? syntax
    : {...syntax, micromarkExtensions: syntax.micromarkExtensions?.map(withoutEmails)}
}

function remarkWith({parse, extensions}: Parser): ParseWith {
  return (document, {micromarkExtensions = [], fromMarkdownExtensions = []}) =>
    swapping(extensions.micromarkExtensions, micromarkExtensions, () =>
      swapping(extensions.fromMarkdownExtensions, fromMarkdownExtensions, () => parse(document))
    )
}

/** The readers whose extensions a parser has really run. A parser other than remark-parse may ignore them. */
const readersInUse = new WeakSet<MarkerReader>()

function withMarkers(syntax: Syntax, reader: MarkerReader | undefined): Syntax {
  if (!reader) return syntax
  const {micromarkExtensions = [], fromMarkdownExtensions = []} = syntax
  const witness = {transforms: [() => void readersInUse.add(reader)]}
  return {
    // The last extension is tried first: markers go before the host's syntax, and HTML after it.
    micromarkExtensions: [
      htmlSyntax(reader),
      ...micromarkExtensions,
      markerSyntax(reader),
      containerGuard(reader)
    ],
    fromMarkdownExtensions: [...fromMarkdownExtensions, markerFromMarkdown(reader), witness]
  }
}
