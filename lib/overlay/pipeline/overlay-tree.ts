import type {Root} from 'mdast'
import type {Position} from 'unist'
import {error, type Problem, reasonOf, warning} from '../../messages/problem.js'
import type {Attributes} from '../../regions/nodes.js'
import {matterNode} from '../../schemas/page-matter.js'
import {readYaml} from '../../schemas/yaml.js'
import {writeYaml} from '../../schemas/yaml-writer.js'
import type {Page, Parsed} from '../../suite/feature.js'
import {hostMatter} from '../../suite/file-data.js'
import {startsWithFrontMatter} from '../../suite/front-matter.js'
import {matterHolders, updateHolders} from '../../suite/matter-holders.js'
import type {Conflict} from '../conflict.js'
import type {Layer} from '../layer.js'
import {parsePage, readPage} from '../page/read-page.js'
import {grammarsFor, type Syntax} from '../page/syntax.js'
import {applyStack, type Job, type Outcome} from '../stack.js'
import type {Piece} from '../text/output.js'
import {createLocator, pieceAt, toSource} from '../text/pieces.js'
import {anchorsIn, keepAnchors} from './anchors.js'
import {graft} from './graft.js'
import {expectsMatter, isIdle, partOf} from './host-matter.js'
import {hostSpelling} from './host-spelling.js'

/** A page or a partial. */
export interface Subject {
  tree: Root
  source: string
  mdx: boolean
  isPage: boolean
  keepsLocal: boolean
  report(problem: Problem): void
}

const top: Position = {start: {line: 1, column: 1, offset: 0}, end: {line: 1, column: 1, offset: 0}}

/** Overlays work on the text, which no earlier plugin has changed. The tree then takes over what is new in it. */
export function overlayTree(page: Page, subject: Subject, all: readonly Layer[]): Conflict[] {
  const {tree, source, mdx, keepsLocal, report} = subject
  const holders = subject.isPage ? matterHolders(page.file) : []
  const bare = subject.isPage && hostMatter(page.file) !== undefined
  const isRemoved =
    subject.isPage &&
    (bare || (!startsWithFrontMatter(source) && (holders.length > 0 || all.some(expectsMatter))))
  const syntax: Syntax = {format: mdx ? 'mdx' : 'md'}
  const own = grammarsFor(syntax).filter(
    ({name}) => !page.suite.grammars.some((grammar) => grammar.name === name)
  )
  const grammars = [...page.suite.grammars, ...own].sort((left, right) => left.priority - right.priority)
  const read: Job['read'] = (text) =>
    readPage(text, page.suite.parse(text, {mdx, bare, grammars}).tree, syntax)
  const prepare = hostSpelling(page.file, mdx)
  const job = {read, keepsLocal, marksText: false, warns: true}
  const conflicts = isRemoved ? overlayData(page, subject, all, job) : []

  const layers = (isRemoved ? all.map((layer) => partOf(layer, 'body')) : all).filter(
    (layer) => layer.handwritten || !isIdle(layer)
  )
  if (layers.length === 0) return conflicts
  let outcome: Outcome
  let parsed: Parsed | undefined
  try {
    outcome = applyStack({
      ...job,
      source,
      layers,
      bare,
      prepare,
      guess: readPage(source, tree, layers[0]?.stored?.syntax ?? syntax)
    })
    if (outcome.text !== source) parsed = page.suite.parse(outcome.text, {mdx, bare})
  } catch (thrown) {
    const names = layers.flatMap(({name}) => (name ? ` \`${name}\`` : [])).join(',')
    report(
      error(
        'overlay-syntax',
        `Cannot read the page with its overlay${names}: ${reasonOf(thrown)}${lineIn(thrown)}`,
        top
      )
    )
    return conflicts
  }
  outcome.warnings.forEach(report)

  if (parsed && outcome.pieces) {
    for (const problem of newProblems(parsed.problems, outcome.text, outcome.pieces, source)) report(problem)
    const matter = matterNode(parsed.tree)
    if (subject.isPage && !isRemoved && !(matter?.position && isCopied(outcome.pieces, matter.position))) {
      const before = outcome.passes[0]?.page.matter
      const [was, now] = [
        source.slice(0, before?.end).replace(/^---.*|---\s*$/g, ''),
        matter?.value ?? ''
      ].map((yaml) => readYaml(yaml).value)
      if (was && now) updateHolders(holders, was, now)
      if (matter && !matterNode(tree)) page.matter.value = now
    }
    // An earlier plugin has taken the front matter out of the tree.
    if (matter && startsWithFrontMatter(source) && !tree.children.some(({type}) => type === 'yaml'))
      parsed.tree.children.shift()
    const anchors = anchorsIn(tree)
    keepAnchors(tree, anchors, graft(tree, parsed.tree, outcome.pieces))
  }
  return [...conflicts, ...outcome.conflicts]
}

/** Front matter that the host has taken off is overlaid as the YAML of its data. */
function overlayData(
  page: Page,
  {report}: Subject,
  all: readonly Layer[],
  job: Omit<Job, 'source' | 'layers'>
): Conflict[] {
  const layers = all.map((layer) => partOf(layer, 'matter')).filter((layer) => !isIdle(layer))
  const holders = matterHolders(page.file)
  const [data] = holders
  if (layers.length === 0) return []
  if (!data) {
    const reason =
      'Cannot overlay the front matter, which was taken off this page, expected it in the text or as `file.data.matter`'
    report(warning('overlay-no-front-matter', reason, top))
    return []
  }
  const yaml = Object.keys(data).length > 0 ? `${writeYaml(data)}\n` : ''
  const {text, conflicts, warnings} = applyStack({
    ...job,
    source: `---\n${yaml}---\n`,
    layers,
    read: (whole) => parsePage(whole, {format: 'md'}),
    locate: () => top
  })
  warnings.forEach(report)
  const read = (value: string): Attributes | undefined => {
    const result = readYaml(value)
    if (result.problem) report({...result.problem, place: top})
    return result.value
  }
  const [before, after] = [
    read(yaml),
    read(text.replace(/^---\n|(?:^|\n)---\n$/g, '').replace(/^---\n$/, ''))
  ]
  if (before && after) updateHolders(holders, before, after)
  return conflicts
}

function isCopied(pieces: readonly Piece[], {start, end}: Position): boolean {
  const piece = pieceAt(pieces, start.offset ?? 0)
  return piece?.copied === true && (end.offset ?? 0) <= piece.end
}

/** What is wrong with markers in the overlay's own text. The page's were reported when it was parsed. */
function newProblems(
  problems: readonly Problem[],
  text: string,
  pieces: readonly Piece[],
  source: string
): Problem[] {
  if (problems.length === 0) return []
  const lines = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)]
  const locate = createLocator(source)
  return problems.flatMap((problem) => {
    const point = problem.place && 'start' in problem.place ? problem.place.start : problem.place
    const offset = (lines[(point?.line ?? 1) - 1] ?? 0) + (point?.column ?? 1) - 1
    const place = locate(toSource(pieces, [offset, offset]))
    const isNew = !pieceAt(pieces, offset)?.copied
    return isNew ? [{...problem, reason: `In the overlay: ${problem.reason}`, place, other: undefined}] : []
  })
}

function lineIn(thrown: unknown): string {
  const {line} = Object(thrown) as {line?: number}
  return line ? ` (line ${line} of what \`overlay apply\` prints)` : ''
}
