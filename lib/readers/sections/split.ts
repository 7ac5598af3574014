import type {Point} from 'unist'
import type {Grammar, Marker, Miss, Site} from '../../markers/grammar.js'
import {partGrammar} from '../../markers/part.js'
import {firstRun, sectionGrammar} from '../../markers/section.js'
import {walkLines} from '../../markers/walk-lines.js'
import type {Attributes} from '../../regions/nodes.js'
import {contentError} from './errors.js'

export interface WrittenSection {
  /** Absent for the text before the first section. */
  block?: {attributes: Attributes; yaml: string}
  start: Point
  parts: string[]
}

export interface Splitting {
  separator: string | undefined
  /** Whether the section schema knows a key, which tells a broken section from prose under a rule. */
  isKey(key: string): boolean
}

/** The sections of a clean text, and the Markdown of their parts. */
export function splitSections(source: string, {separator, isKey}: Splitting): WrittenSection[] {
  const sections = through(sectionGrammar, (site, match) => {
    const result = match(site)
    const isMeant = (line: string): boolean => isKey(line.split(':', 1)[0]?.trim() ?? '')
    return result?.role !== 'miss' || firstRun(site).head.some(isMeant) ? result : undefined
  })
  // The original knows no tables, so its documents have no blank line between one and a separator.
  const parts = through(partGrammar(separator), (site, match) => match({...site, under: undefined}))
  const {hits, problems} = walkLines(source, [sections, parts], {html: false})
  if (problems.length > 0) throw contentError('INVALID_FRONT_MATTER_BLOCK', problems)

  const lead: WrittenSection = {
    start: {line: source.slice(0, source.search(/\S|$/)).split('\n').length, column: 1},
    parts: []
  }
  const all = [lead]
  let from = 0
  for (const {marker, line, next, container} of hits) {
    if (container !== undefined) continue
    all.at(-1)?.parts.push(trimPart(source.slice(from, line.start)))
    from = next
    if (marker.node.type !== 'section') continue
    const block = {
      attributes: marker.node.attributes,
      yaml: marker.text.slice('---\n'.length, -'\n---'.length)
    }
    all.push({block, start: {line: line.number, column: line.offset - line.start + 1}, parts: []})
  }
  all.at(-1)?.parts.push(trimPart(source.slice(from)))
  return all.length > 1 && lead.parts.length === 1 && lead.parts[0] === '' ? all.slice(1) : all
}

type Match = (site: Site) => Marker | Miss | undefined

function through(grammar: Grammar, adapt: (site: Site, match: Match) => ReturnType<Match>): Grammar {
  return {
    ...grammar,
    open(text) {
      const matcher = grammar.open(text)
      return matcher && {...matcher, match: (site) => adapt(site, matcher.match)}
    }
  }
}

/** The first line keeps an indent that makes it code. */
function trimPart(text: string): string {
  const start = text.search(/\S|$/)
  const line = text.slice(text.lastIndexOf('\n', start - 1) + 1).trimEnd()
  return /^(?: {4}| {0,3}\t)/.test(line) ? line : line.trimStart()
}
