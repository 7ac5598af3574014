import type {Edit, PageSyntax, StackResult} from '../overlay/index.js'
import {
  isInPage,
  type PageBlock,
  parsePage,
  sourceOffsetOf,
  textOf,
  textOfRun,
  toSource
} from '../overlay/index.js'
import {createLocator} from '../text/positions.js'

/** What overlays have done to a page, and what they have left. Lines are the source's. */
export interface Progress {
  edits: {line: number; action: Edit['action']; source: string; local: string}[]
  untouched: {line: number; markdown: string}[]
}

/** Nobody translates these. */
const wordless = new Set(['marker', 'rule', 'comment'])

export function progressOf(source: string, syntax: PageSyntax, {passes}: StackResult): Progress {
  const page = passes[0]?.page ?? parsePage(source, syntax)
  const locate = createLocator(page.source)
  const lineAt = (offset: number): number => locate([offset, offset]).start.line
  const touched = new Set<number>()
  const edits: Progress['edits'] = []

  for (const {page: own, edits: all, pieces} of passes) {
    const touch = (block: PageBlock): void => {
      touched.add(pieces ? sourceOffsetOf(pieces, block.start) : block.start)
      block.children.forEach(touch)
    }
    for (const {action, blocks, local, setting, place, trouble} of all) {
      const present = blocks.filter(isInPage)
      if (action === 'replace' || action === 'hide') present.forEach(touch)
      if (trouble) continue
      const start =
        present[0]?.start ?? (place?.anchor && isInPage(place.anchor) ? place.anchor.end : undefined)
      const line =
        start === undefined
          ? (edits.at(-1)?.line ?? 1)
          : lineAt(pieces ? toSource(pieces, [start, start])[0] : start)
      const [before, after] = setting
        ? [setting.was, setting.value].map((value) => `${setting.name}: ${value}`)
        : []
      edits.push({line, action, source: before ?? textOfRun(own, present), local: after ?? local})
    }
  }
  const untouched = page.leaves.filter(({start, kind}) => !touched.has(start) && !wordless.has(kind))
  return {
    edits,
    untouched: untouched.map((block) => ({line: lineAt(block.start), markdown: textOf(page, block)}))
  }
}
