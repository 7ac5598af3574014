import type {Root} from 'mdast'
import {rememberRows} from '../../expand/rows.js'
import {error, type Problem} from '../../messages/problem.js'
import {reasonOf} from '../../messages/wording.js'
import type {Parsed} from '../../parse/parse.js'
import type {Page} from '../../suite/feature.js'
import {matterNode} from '../../suite/page-matter.js'
import {respeller} from '../../suite/respell.js'
import {allGrammars, dialectOf} from '../../syntax/catalog.js'
import {startsWithFrontMatter} from '../../text/front-matter.js'
import {createLocator, lineStarts} from '../../text/positions.js'
import {headingAnchors} from '../../tree/headings.js'
import {OverlayError} from '../errors.js'
import {type Layer, syntaxOf} from '../layer.js'
import {readPage} from '../page/read-page.js'
import {forHandwritten, grammarsFor, mayNeedVersion2, type PageSyntax} from '../page/syntax.js'
import {startsWithToml} from '../page/toml-block.js'
import {applyStack, type StackInput, type StackResult} from '../stack.js'
import type {Piece} from '../text/output.js'
import {pieceAt, toSource} from '../text/pieces.js'
import {keepAnchors} from './anchors.js'
import {graft} from './graft.js'
import {type Conflicts, overlayRemovedMatter, passOnMatter, top} from './matter.js'
import {expectsMatter, isIdle, partOf} from './split-layer.js'

/** A page or a partial. */
export interface OverlaidFile {
  tree: Root
  source: string
  mdx: boolean
  isPage: boolean
  keepsLocal: boolean
  carry: boolean
  report(problem: Problem): void
}

/** Overlays work on the text, which no earlier plugin has changed. The tree then takes over what is new in it. */
export function overlayTree(page: Page, subject: OverlaidFile, all: readonly Layer[]): Conflicts {
  const {tree, source, mdx, isPage, report} = subject
  const bare = isPage && page.host.removedMatter?.(page.file) !== undefined
  const isElsewhere = (): boolean => page.host.matter(page.file).length > 0 || all.some(expectsMatter)
  const hasMatter = matterNode(tree) || startsWithFrontMatter(source) || startsWithToml(source)
  const lacksMatter = bare || (isPage && !hasMatter && isElsewhere())
  const inMatter = overlayRemovedMatter(page, lacksMatter ? all : [], subject)
  const layers = (lacksMatter ? all.map((layer) => partOf(layer, 'body')) : all).filter(
    (layer) => layer.handwritten || !isIdle(layer)
  )
  if (layers.length === 0) return inMatter

  let outcome: StackResult
  let result: Parsed | undefined
  try {
    outcome = applyStack(jobFor(page, subject, layers, bare))
    if (outcome.pieces) result = page.parse(outcome.text, {mdx, bare})
  } catch (thrown) {
    if (thrown instanceof OverlayError) {
      report(thrown.toProblem())
      return inMatter
    }
    const names = layers.flatMap(({name}) => (name ? ` \`${name}\`` : [])).join(',')
    const {line} = Object(thrown) as {line?: number}
    const where = line ? ` (line ${line} of what \`overlay apply\` prints)` : ''
    report(
      error(
        'overlay-syntax',
        `Cannot parse the page with its overlay${names}: ${reasonOf(thrown)}${where}`,
        top
      )
    )
    return inMatter
  }
  outcome.warnings.forEach(report)

  if (result && outcome.pieces) {
    newProblems(result.problems, outcome.text, outcome.pieces, source).forEach(report)
    if (isPage && !lacksMatter) passOnMatter(page, result.tree)
    rememberRows(result.tree, outcome.text)
    const anchors = headingAnchors(tree)
    keepAnchors(tree, anchors, graft(tree, result.tree, outcome.pieces)).forEach(report)
  }
  return {
    conflicts: [...inMatter.conflicts, ...outcome.conflicts],
    carried: [...inMatter.carried, ...outcome.carried]
  }
}

function jobFor(
  {suite, host, parse}: Page,
  {tree, source, mdx, keepsLocal, carry}: OverlaidFile,
  layers: Layer[],
  bare: boolean
): StackInput {
  const dialect = dialectOf(suite.grammars)
  const syntax: PageSyntax = forHandwritten({format: mdx ? 'mdx' : 'md', ...(dialect && {dialect})})
  const stored = layers[0] && syntaxOf(layers[0], syntax)
  // A hand-written overlay finds a region whether or not the processor has its plugin.
  const read: StackInput['read'] = (text) => {
    const missing = grammarsFor(syntax).filter(
      ({name}) => !suite.grammars.some((grammar) => grammar.name === name)
    )
    const grammars = [...suite.grammars, ...missing]
    return {...readPage(text, parse(text, {mdx, bare, grammars}).tree, syntax), grammars}
  }
  // Hosts differ in how they read what version 2 added.
  const isReadAlike = stored?.version === 1 || !mayNeedVersion2(source)
  const hostPage = stored && isReadAlike ? readPage(source, tree, stored) : undefined
  return {
    source,
    layers,
    bare,
    keepsLocal,
    carry,
    marksText: false,
    warns: true,
    read,
    syntax,
    hostPage,
    prepare: respeller(host, mdx, allGrammars(syntax))
  }
}

/** What is wrong with markers in the overlay's own text. The page's were reported when it was parsed. */
function newProblems(
  problems: readonly Problem[],
  text: string,
  pieces: readonly Piece[],
  source: string
): Problem[] {
  if (problems.length === 0) return []
  const lines = lineStarts(text)
  const locate = createLocator(source)
  return problems.flatMap((problem) => {
    const point = problem.place && 'start' in problem.place ? problem.place.start : problem.place
    const offset = (lines[(point?.line ?? 1) - 1] ?? 0) + (point?.column ?? 1) - 1
    if (pieceAt(pieces, offset)?.copied) return []
    return [
      {
        ...problem,
        reason: `In the overlay: ${problem.reason}`,
        place: locate(toSource(pieces, [offset, offset])),
        other: undefined
      }
    ]
  })
}
