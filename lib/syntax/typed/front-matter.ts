import type {Yaml} from 'mdast'
import type {Handlers} from 'mdast-util-to-markdown'
import type {Point} from 'unist'
import {isFence} from '../../markers/fences.js'
import type {Grammar, Marker, MarkerSite, NearMiss, SourceText} from '../../markers/grammar.js'
import {error, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Page} from '../../suite/feature.js'
import {matterNode, readMatter, startOfMatter} from '../../suite/page-matter.js'
import {positionInFile} from '../../text/positions.js'
import {isRegion} from '../../tree/nodes.js'
import type {Attributes} from '../../values/attributes.js'
import {isRecord} from '../../values/json.js'
import {parseYaml, readYaml, readYamlValue, type YamlResult} from '../../yaml/read.js'
import type {Dialect} from './dialect.js'
import {multidocDialect, readTime} from './multidoc.js'
import {trimLines} from './raw-body.js'

/** Front matter that a marker closes, in place of a second `---`. */
export function openMatterGrammar(dialect: Dialect): Grammar {
  function match(site: MarkerSite): Marker | undefined {
    if (site.line > 1 || site.column > 1 || !isFence(site.text)) return undefined
    const {lines, stop} = linesToMarker(site, dialect)
    return stop === 'marker' ? leaf(lines, {type: 'yaml', value: lines.slice(1).join('\n')}) : undefined
  }
  return {
    name: `${dialect.name}-matter`,
    open: ({source, frontMatter}) =>
      frontMatter && source.startsWith('---') && source.includes(dialect.prefix)
        ? {starts: '-', match}
        : undefined
  }
}

/** A multidoc's YAML, which has no fences. Text that is not YAML stays Markdown. */
export function preambleGrammar(dialect: Dialect): Grammar {
  return {
    name: `${dialect.name}-matter`,
    open(text) {
      const offset = text.source.search(/[^\t\n\r ]/)
      if (offset < 0) return undefined
      const line = text.source.slice(0, offset).split(/\r\n?|\n/).length
      return {
        starts: text.source.charAt(offset),
        match: (site) =>
          site.line === line && !dialect.ends(site.text) ? readBare(site, text, dialect) : undefined
      }
    }
  }
}

function readBare(
  site: MarkerSite,
  {frontMatter}: SourceText,
  dialect: Dialect
): Marker | NearMiss | undefined {
  const {lines, stop} = linesToMarker(site, dialect)
  const value = lines.join('\n')
  const key = keyOf(lines)
  const node: Yaml = {type: 'yaml', value, data: {bare: true}}
  // With no block below it, `Note: …` is more likely an ordinary file.
  if (stop !== 'marker')
    return !stop && frontMatter && /^\p{Ll}/u.test(key ?? '') && readYaml(value).value
      ? leaf(lines, node)
      : undefined
  const {value: keys, problem} = readYaml(value, site)
  if (keys) return Object.keys(keys).length > 0 ? leaf(lines, node) : undefined
  if (key !== undefined) return leaf(lines, node)
  const reason =
    'Unexpected text before the first marker that is no YAML preamble, so it is read as Markdown, expected `key: value` lines, or `--- markdown` above it'
  return problem && frontMatter ? {role: 'miss', problem: warning('yaml-mapping', reason)} : undefined
}

function keyOf(lines: readonly string[]): string | undefined {
  const line = lines.find((line) => !/^\s*(?:#|$)/.test(line) && !isFence(line))
  return /^\s*["']?([\p{L}_$][\p{L}\p{M}\p{N}_.-]*)["']?:(?:\s|$)/u.exec(line ?? '')?.[1]
}

/** From the site's own line, to a marker or to a `---` that makes it ordinary front matter. */
function linesToMarker(site: MarkerSite, dialect: Dialect): {lines: string[]; stop?: 'marker' | 'fence'} {
  const lines = [site.text]
  for (let line = site.below(1); line !== undefined; line = site.below(lines.length)) {
    if (dialect.ends(line) === true) return {lines: trimLines(lines), stop: 'marker'}
    if (isFence(line) && isFence(site.text)) return {lines, stop: 'fence'}
    lines.push(line)
  }
  return {lines: trimLines(lines)}
}

function leaf(lines: readonly string[], node: Yaml): Marker {
  return {role: 'leaf', text: lines.join('\n'), below: lines.length - 1, node}
}

/** A preamble stays bare as long as a marker, or nothing, follows it. */
export function preambleHandlers({yaml}: Partial<Handlers>): Partial<Handlers> {
  return {
    yaml(node: Yaml, parent, state, info) {
      if (!node.data?.bare) return yaml?.(node, parent, state, info) ?? ''
      const second = parent?.children[1]
      const next = second?.type === 'part' ? (second.children[0] ?? second) : second
      const isEnded = !next || (isRegion(next) && next.data?.marker?.syntax === multidocDialect.name)
      return isEnded ? node.value : `---\n${node.value.replace(/^---\s*\n/, '')}\n---`
    }
  }
}

/** As `readMatter`, with a multidoc's dates. */
export function readDatedMatter(page: Page): void {
  readMatter(page)
  const node = matterNode(page.tree)
  if (!node || page.matter.broken) return
  const {value, problem} = readPreamble(node.value, startOfMatter(node))
  Object.assign(page.matter, {value, broken: !value})
  if (problem) page.report(problem)
}

const options = {timestamps: true}

/** A multidoc's preamble: YAML with its timestamps, where a time at the top level needs no seconds. */
export function readPreamble(text: string, start: Point = {line: 1, column: 1}): YamlResult<Attributes> {
  const {value, problem} = readYamlValue(text, start, options)
  if (problem) return {problem}
  if (!isRecord(value) || value instanceof Date) return readYaml(text, start)

  const tag =
    text.includes('!') && parseYaml(text, options).warnings.find(({code}) => code === 'TAG_RESOLVE_FAILED')
  if (tag) {
    const place = positionInFile(text, tag.pos, start).start
    return {
      problem: error(
        'yaml-syntax',
        `Unexpected YAML tag ${quote(text.slice(...tag.pos))}, expected plain data`,
        place
      )
    }
  }
  const timed = Object.entries(value).map(([key, item]) => [
    key,
    (typeof item === 'string' && readTime(item)) || item
  ])
  return {value: Object.fromEntries(timed)}
}
