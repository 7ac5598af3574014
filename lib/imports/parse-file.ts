import type {Root} from 'mdast'
import {VFileMessage} from 'vfile-message'
import type {TextFile} from '../files/loader.js'
import {nameOf} from '../files/paths.js'
import {commentGrammar} from '../markers/comment.js'
import type {Grammar} from '../markers/grammar.js'
import {metaGrammar} from '../markers/meta.js'
import {partGrammar} from '../markers/part.js'
import {sectionGrammar} from '../markers/section.js'
import {segmentGrammar} from '../markers/segment.js'
import {error, lineAndColumn, type Problem, reasonOf, warning} from '../messages/problem.js'
import type {Page, Syntax} from '../suite/feature.js'
import {hostSpelling} from '../suite/host-spelling.js'
import {typedGrammars} from '../typed/dialects.js'
import {type Reading, Refusal} from './importer.js'
import {misplacedIncludes} from './include/misplaced.js'
import {looksLikeMdx} from './mdx/looks-like-mdx.js'
import {perObject} from './per-object.js'

export interface ParsedFile {
  text: string
  tree: Root
  mdx: boolean
  problems: Problem[]
  foreign: ReadonlySet<string>
}

const standard = [
  commentGrammar,
  segmentGrammar,
  metaGrammar(() => true),
  sectionGrammar,
  partGrammar(),
  ...typedGrammars.blockdown
]

/** By suite, then by file, whose lifetime the loader's cache bounds. */
const parses = perObject(() => perObject<TextFile, Map<string, ParsedFile>>(() => new Map()))

/** Parses a file once per processor. The tree is shared, so it must not be changed. */
export function parseFile(page: Page, file: TextFile, {addressed, format, gfm}: Reading = {}): ParsedFile {
  const known = parses(page.suite)(file)
  const foreign = addressed ? foreignGrammars(page, file.text) : []
  const isDocusaurus = 'compilerName' in page.file.data
  const key = `${format} ${foreign.length} ${isDocusaurus} ${Boolean(gfm)}`
  const cached = known.get(key)
  if (cached) return cached

  const isMdx = format ? format === 'mdx' : /\.mdx$/i.test(file.path)
  let parsed = parseText(page, file.path, file.text, isMdx && page.mdx, foreign, gfm)
  if (isMdx && !page.mdx && looksLikeMdx(parsed.tree)) {
    const reason = 'Unexpected MDX in a page that is read as Markdown, where its imports and JSX do not work'
    parsed.problems.push(warning('import-mdx', reason))
  } else if (!format && !parsed.mdx && page.mdx && isDocusaurus && looksLikeMdx(parsed.tree)) {
    // Docusaurus reads `.md` as MDX, so its authors write MDX there.
    try {
      parsed = parseText(page, file.path, file.text, true, foreign, gfm)
    } catch {
      // It was Markdown after all.
    }
  }
  known.set(key, parsed)
  return parsed
}

export function parseText(
  page: Page,
  path: string,
  written: string,
  mdx: boolean,
  foreign: Grammar[] = [],
  syntax?: Syntax
): ParsedFile {
  const {suite} = page
  const plain = written.replace(/\r\n?/g, '\n')
  const text = hostSpelling(page.file, mdx, suite.grammars)?.(plain) ?? plain
  const grammars = [...suite.grammars, ...foreign].sort((left, right) => left.priority - right.priority)
  try {
    const parsed = suite.parse(text, {mdx, grammars, syntax})
    const problems: Problem[] = parsed.problems.filter(
      ({grammar, severity}) => !grammar || severity === 'error' || !foreign.includes(grammar)
    )
    if (grammars.some(({name}) => name === 'include')) problems.push(...misplacedIncludes(parsed.tree, text))
    return {text, tree: parsed.tree, mdx, problems, foreign: new Set(foreign.map(({name}) => name))}
  } catch (thrown) {
    if (!(thrown instanceof VFileMessage || thrown instanceof RangeError)) throw thrown
    const place = thrown instanceof VFileMessage ? `:${lineAndColumn(thrown.place)}` : ''
    const reason = `Cannot parse ${nameOf(path, page.file.cwd)}${place}: ${reasonOf(thrown)}`
    throw new Refusal(error('import-syntax', reason))
  }
}

/** The syntaxes that give addresses, that the text may hold, and that the processor lacks. */
export function foreignGrammars({suite, mdx}: Page, source: string): Grammar[] {
  const attached = new Set(suite.grammars.map(({name}) => name))
  const dashesAreTaken = attached.has('keyed') || attached.has('multidoc')
  return standard.filter(
    (grammar) =>
      !attached.has(grammar.name) &&
      !(attached.has('multidoc') && grammar.name.startsWith('blockdown')) &&
      !(dashesAreTaken && ['meta', 'section', 'part'].includes(grammar.name)) &&
      grammar.open({source, mdx, frontMatter: true})
  )
}
