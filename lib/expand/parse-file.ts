import type {Root} from 'mdast'
import {VFileMessage} from 'vfile-message'
import type {TextFile} from '../files/loader.js'
import {nameOf} from '../files/paths.js'
import type {Grammar} from '../markers/grammar.js'
import {error, lineAndColumn, type Problem, warning} from '../messages/problem.js'
import {reasonOf} from '../messages/wording.js'
import type {Syntax} from '../parse/extensions.js'
import {looksLikeMdx} from '../parse/looks-like-mdx.js'
import type {Page} from '../suite/feature.js'
import {matterNode} from '../suite/page-matter.js'
import {respeller} from '../suite/respell.js'
import {perObject} from '../values/per-object.js'
import {droppedText} from '../yaml/hidden-text.js'
import {ImportError, type ReadOptions} from './importer.js'

export interface ParsedFile {
  text: string
  tree: Root
  mdx: boolean
  problems: Problem[]
  foreign: ReadonlySet<string>
}

/** The parses of each file for each suite. They live as long as the loader keeps the file in its cache. */
const parses = perObject(() => perObject<TextFile, Map<string, ParsedFile>>(() => new Map()))

/** Parses a file once per processor. The tree is shared, so it must not be changed. */
export function parseFile(page: Page, file: TextFile, reading: ReadOptions = {}): ParsedFile {
  const {format, gfm} = reading
  const known = parses(page.suite)(file)
  const foreign = foreignGrammars(page, file.text, reading)
  const key = `${format} ${foreign.length} ${page.host.name} ${Boolean(gfm)}`
  const cached = known.get(key)
  if (cached) return cached

  const isMdx = format ? format === 'mdx' : /\.mdx$/i.test(file.path)
  let parsed = parseText(page, file.path, file.text, isMdx && page.mdx, foreign, gfm)
  if (isMdx && !page.mdx && looksLikeMdx(parsed.tree)) {
    const reason = 'Unexpected MDX in a page that is read as Markdown, where its imports and JSX do not work'
    parsed.problems.push(warning('import-mdx', reason))
  } else if (
    !format &&
    !parsed.mdx &&
    page.mdx &&
    page.host.readsMarkdownAsMdx &&
    looksLikeMdx(parsed.tree)
  ) {
    try {
      parsed = parseText(page, file.path, file.text, true, foreign, gfm)
    } catch {
      // It was Markdown after all.
    }
  }
  known.set(key, parsed)
  return parsed
}

/** Parses a text that is not the page, with the page's syntax. `path` is only for messages. */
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
  const grammars = [...suite.grammars, ...foreign]
  const text = respeller(page.host, mdx, grammars)?.(plain) ?? plain
  try {
    const parsed = page.parse(text, {mdx, grammars, syntax})
    const problems: Problem[] = parsed.problems.filter(
      ({grammar, severity}) => !grammar || severity === 'error' || !foreign.includes(grammar)
    )
    const matter = matterNode(parsed.tree)
    const dropped = matter && !matter.data?.bare && droppedText(matter.value)
    if (dropped) problems.push(dropped)
    for (const {importer} of suite.features.values())
      problems.push(...(importer?.findMisplaced?.(parsed.tree, text) ?? []))
    return {text, tree: parsed.tree, mdx, problems, foreign: new Set(foreign.map(({name}) => name))}
  } catch (thrown) {
    if (!(thrown instanceof VFileMessage || thrown instanceof RangeError)) throw thrown
    const place = thrown instanceof VFileMessage ? `:${lineAndColumn(thrown.place)}` : ''
    const reason = `Cannot parse ${nameOf(path, page.file.cwd)}${place}: ${reasonOf(thrown)}`
    throw new ImportError(error('import-syntax', reason))
  }
}

/** Gives those of the unattached grammars whose markers the text may hold. */
export function foreignGrammars({mdx}: Page, source: string, {foreign = []}: ReadOptions): Grammar[] {
  return foreign.filter((grammar) => grammar.open({source, mdx, frontMatter: true}))
}
