import type {Root} from 'mdast'
import {withoutBom} from '../files/decode.js'
import {markerFromMarkdown, markerSyntax} from '../markers/construct.js'
import {containerGuard} from '../markers/container-guard.js'
import type {Grammar, Text} from '../markers/grammar.js'
import {htmlSyntax} from '../markers/html-construct.js'
import {Reader, type SyntaxProblem} from '../markers/reader.js'
import {group} from '../regions/group.js'
import {repeatedIds} from '../regions/repeated-ids.js'
import {isMdxExtension, swapping, withoutEmails} from './extensions.js'
import type {Feature, Parsed, Syntax} from './feature.js'
import {frontMatterSyntax, readsFrontMatter, startsWithFrontMatter, withPlainFences} from './front-matter.js'

export interface ParseJob {
  /** The processor's own parser, and the lists that it reads. */
  parser(document: string): Root
  host: Required<Syntax>
  syntax?: Syntax | undefined
  features: readonly Feature[]
  grammars: readonly Grammar[]
  mdx: boolean
  /** `host`: only if the processor reads it. `removed`: the host has taken it off, so `---` on line 1 is ours. */
  frontMatter: 'always' | 'host' | 'removed'
  /** The suite asked for this parse, and not the host. */
  isOwn: boolean
}

/** Putting one marker back as text can unpair another. Each pass costs a parse, so they are few. */
const mostPasses = 4

export function parse(written: string, job: ParseJob): Parsed {
  const {host, mdx} = job
  const hostReads = readsFrontMatter(host)
  const frontMatter = job.frontMatter === 'always' || (job.frontMatter === 'host' && hostReads)
  const document = job.frontMatter === 'always' ? withPlainFences(written) : written
  const source = withoutBom(document)
  const text: Text = {source, mdx, frontMatter}

  const added = job.features.flatMap((feature) => feature.syntax?.(text) ?? [])
  if (job.syntax) added.push(job.syntax)
  if (frontMatter && !hostReads && startsWithFrontMatter(source)) added.push(frontMatterSyntax)
  const lacksEmails = job.isOwn && !source.includes('@')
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
      swapping(host.fromMarkdownExtensions, nodes, () => job.parser(document))
    )

  const vetoes = new Map<number, SyntaxProblem | undefined>()
  for (let pass = 1; ; pass++) {
    const matchers = job.grammars.flatMap((grammar) => {
      const matcher = grammar.open(text)
      return matcher ? [{grammar, matcher}] : []
    })
    if (matchers.length === 0) return {tree: parseWith(micromark, mdast), problems: []}

    // The last extension is tried first: markers go before the host's syntax, and HTML after it.
    const reader = new Reader(source, matchers, new Set(vetoes.keys()))
    const tree = parseWith(
      [htmlSyntax(reader), ...micromark, markerSyntax(reader), containerGuard(reader)],
      [...mdast, markerFromMarkdown(reader)]
    )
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
