import {type BlockPage, blocksBelow, isHeading, type PageBlock, textOf} from '../page/block.js'
import {cellsOf} from '../page/row.js'
import type {Placed} from './arrange.js'

const opener = '<div data-stale>'
const inline = (text: string): string => `<span data-stale>${text}</span>`
const wrappable = new Set(['p', 'code', 'list', 'quote', 'table', 'jsx', 'box', 'math', 'text'])

/** Wraps stale text in an element to style. Keys, markers and HTML have no place for one. */
export function markStale(placed: Placed, parent?: Placed): void {
  const {kind, text} = placed
  for (const child of placed.children ?? []) markStale(child, placed)
  if (!placed.stale || text === undefined) return
  if (kind === 'row') {
    placed.text = `|${cellsOf(text)
      .map((cell) => cell.replace(/\S(?:.*\S)?/, inline))
      .join('|')}|`
  } else if (isHeading(placed)) {
    placed.text = text.replace(/^(#* *)(.+)/, (_, hashes: string, line: string) => {
      const title = line.replace(/(?:\\?\{[^{}]*\}|(?<= )#+)$/, '').trimEnd()
      return hashes + inline(title) + line.slice(title.length)
    })
  } else if (kind === 'p' && parent?.kind === 'item' && !/::|\n\n/.test(text)) {
    placed.text = inline(text)
  } else if (wrappable.has(kind)) {
    Object.assign(placed, {kind: 'html', text: `${opener}\n\n${text}\n\n</div>`})
  }
}

/** The text of a copy that was made with `onConflict: 'local'`, without those marks. */
export function withoutStaleMarks(page: BlockPage): string {
  const cuts: [start: number, end: number][] = []
  const is = (block: PageBlock, text: string): boolean => textOf(page, block) === text
  for (const {children} of [page.root, ...blocksBelow(page.root)]) {
    for (const [index, block] of children.entries()) {
      if (!is(block, opener)) continue
      const rest = children.slice(index + 1)
      const closer = block.kind === 'tag' ? rest.length : rest.findIndex((other) => is(other, '</div>'))
      const [first, last] = [rest[0], rest[closer - 1]]
      if (first && last)
        cuts.push([block.start, first.start], [last.end, rest[closer]?.end ?? block.parent?.end ?? 0])
    }
  }
  return cuts
    .sort((left, right) => right[0] - left[0])
    .reduce((text, [start, end]) => text.slice(0, start) + text.slice(end), page.source)
    .replace(/<span data-stale>((?:<span\b[\s\S]*?<\/span>|[\s\S])*?)<\/span>/g, '$1')
}
