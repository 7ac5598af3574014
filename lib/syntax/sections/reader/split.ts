import type {Point} from 'unist'
import {isFence, linesToFence} from '../../../markers/fences.js'
import type {Grammar, Marker, MarkerSite, NearMiss} from '../../../markers/grammar.js'
import {walkLines} from '../../../markers/walker/walk-lines.js'
import type {Attributes} from '../../../values/attributes.js'
import {readYaml} from '../../../yaml/read.js'
import {partGrammar} from '../../parts/grammar.js'
import {firstRun, sectionGrammar} from '../grammar.js'
import {contentError} from './errors.js'

export interface WrittenSection {
  /** Absent for the text before the first section. */
  block?: {attributes: Attributes; yaml: string}
  start: Point
  parts: string[]
}

interface Splitting {
  separator: string | undefined
  /** Whether the section schema knows a key, which tells a broken section from prose under a rule. */
  isKey(key: string): boolean
}

/** The sections of a clean text, and the Markdown of their parts. */
export function splitSections(source: string, {separator, isKey}: Splitting): WrittenSection[] {
  const {hits, problems} = walkLines(source, [sectionsFor(isKey), partsFor(separator)], {html: false})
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

/** The plugin's sections, and any other YAML mapping between fences that starts with keys of the schema. */
function sectionsFor(isKey: Splitting['isKey']): Grammar {
  const keyIn = (line: string): string => line.split(':', 1)[0]?.replace(/["']/g, '').trim() ?? ''
  return {
    ...sectionGrammar,
    open(text) {
      const usual = sectionGrammar.open(text)
      function match(site: MarkerSite): Marker | NearMiss | undefined {
        const result = usual?.match(site)
        // The reader throws every problem, so it leaves out the warnings about sections that stand.
        if (result && result.role !== 'miss') return {...result, problem: undefined}
        if (!isFence(site.text)) return result
        const {head, distance} = firstRun(site)
        const keys = head
          .filter((line) => line.includes(':'))
          .map(keyIn)
          .filter(isKey)
        // Under a paragraph, `---` and a blank line are more likely a heading.
        const isUnderline = site.under === 'paragraph' && distance > 1 && !keys.includes('layout')
        return keys.length === 0 || isUnderline ? undefined : (readMapping(site) ?? result)
      }
      return {starts: '-', match}
    }
  }
}

function readMapping(site: MarkerSite): Marker | undefined {
  const lines = linesToFence(site)
  const attributes = lines && readYaml(lines.join('\n')).value
  if (!lines || !attributes) return undefined
  const text = ['---', ...lines, '---'].join('\n')
  return {role: 'divider', text, below: lines.length + 1, node: {type: 'section', attributes, children: []}}
}

/** The original knows no tables, so its documents have no blank line between one and a separator. */
function partsFor(separator: string | undefined): Grammar {
  const grammar = partGrammar(separator)
  return {
    ...grammar,
    open(text) {
      const matcher = grammar.open(text)
      return matcher && {...matcher, match: (site) => matcher.match({...site, under: undefined})}
    }
  }
}

/** The first line keeps an indent that makes it code. */
function trimPart(text: string): string {
  const start = text.search(/\S|$/)
  const line = text.slice(text.lastIndexOf('\n', start - 1) + 1).trimEnd()
  return /^(?: {4}| {0,3}\t)/.test(line) ? line : line.trimStart()
}
