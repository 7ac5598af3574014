import type {Nodes} from 'mdast'
import type {Edit} from '../edits/edit.js'
import {type BlockPage, blocksBelow, type PageBlock, textOf} from '../page/block.js'
import {exactMeaning} from '../page/meaning.js'
import {tryToParsePage} from '../page/read-page.js'
import {arrange} from '../text/arrange.js'
import {render} from '../text/render.js'
import {compare} from './compare.js'
import {Pairing} from './pair.js'
import {findRuns} from './runs.js'

/**
 * The edits that make the base mean what its copy does. They are tried before they are given out, because
 * Markdown lets a block change its neighbour. A container that fails is replaced whole, and so at worst the page.
 */
export function findEdits(
  base: BlockPage,
  copy: BlockPage,
  expected: ReadonlyMap<PageBlock, string> = new Map()
): Edit[] {
  const pairing = new Pairing(base, copy, expected)
  const runs = findRuns(base, copy, pairing, expected)
  const opaque = new Set<PageBlock>()
  for (let attempt = 0; attempt < 3; attempt++) {
    const edits = compare(base, copy, pairing, opaque, runs)
    const {text} = render(base, arrange(base, edits).root)
    if (text === copy.source) return edits
    const result = tryToParsePage(text, copy.syntax)
    if (result && meaningOf(result.tree) === meaningOf(copy.tree)) return edits

    const before = opaque.size
    for (const block of result ? missing(result, copy, attempt > 0) : []) {
      const ours = pairing.originalOf.get(block)
      if (ours && ours.children.length > 0) opaque.add(ours)
    }
    if (opaque.size === before && attempt > 0) break
  }
  return [
    {
      id: 'root',
      action: 'replace',
      blocks: [base.root],
      was: textOf(base, base.root),
      local: textOf(copy, copy.root)
    }
  ]
}

/** Blank lines between keys say nothing. */
function meaningOf(node: Nodes): string {
  if (node.type !== 'root') return exactMeaning(node)
  const [first, ...rest] = node.children
  return first?.type === 'yaml'
    ? first.value.replace(/\s*[\r\n]/g, '\n').trim() + exactMeaning(rest)
    : exactMeaning(node.children)
}

/** The containers of the copy that the result lacks: the innermost, or those at the top. */
function missing(result: BlockPage, copy: BlockPage, atTop: boolean): PageBlock[] {
  const describe = (page: BlockPage, block: PageBlock): string =>
    block.node ? exactMeaning(block.node) : textOf(page, block)
  const containers = (page: BlockPage): PageBlock[] =>
    (atTop ? page.root.children : blocksBelow(page.root)).filter((block) => block.children.length > 0)
  const present = new Set(containers(result).map((block) => describe(result, block)))
  const absent = new Set(containers(copy).filter((block) => !present.has(describe(copy, block))))
  return [...absent].filter((block) => !block.children.some((child) => absent.has(child)))
}
