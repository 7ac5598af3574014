import type {Nodes, Root} from 'mdast'
import type {Unsafe} from 'mdast-util-to-markdown'
import {visit} from 'unist-util-visit'
import type {Grammar, Marker, MarkerSite, NearMiss} from '../../markers/grammar.js'
import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Segment} from '../../tree/nodes.js'
import {readJsonBody} from './json-body.js'

const sign = '±'
const identifier = /^[\p{L}_$][\p{L}\p{M}\p{N}_$.-]*$/u
const jsonStart = /^\s*(?:[[{"\d-]|true|false|null)/

export const segmentGrammar: Grammar = {
  name: 'segment',
  marksOnly: true,
  open({source}) {
    if (!source.includes(sign)) return undefined
    const counts = new Map<string, number>()
    for (const [line] of source.matchAll(/±.*/g))
      counts.set(segmentIdOf(line), (counts.get(segmentIdOf(line)) ?? 0) + 1)
    const open = new Set<string>()

    function match(site: MarkerSite): Marker | NearMiss | undefined {
      const id = segmentIdOf(site.text)
      if (id === '') return undefined
      const alone = unclosedSegment(id)
      if ((counts.get(id) ?? 0) < 2) return alone && {role: 'miss', problem: alone}
      const text = site.text.trimEnd()
      const node: Segment = {type: 'segment', id, attributes: {}, children: []}
      const marker: Marker = {role: 'toggle', key: sign + id, text, node, alone}
      if (open.delete(id)) return marker
      const json = readJson(site, node)
      if (json?.role === 'leaf') return json
      open.add(id)
      return {...marker, problem: json?.problem}
    }
    return {starts: sign, match}
  },
  write(region) {
    if (region.type !== 'segment' || region.id === undefined) return undefined
    const line = sign + region.id.replace(/[\r\n]+/g, ' ')
    if (region.data?.value === undefined || region.children.length > 0) return {open: line, close: line}
    const written = region.data.marker?.open.split('\n').slice(1, -1).join('\n') ?? ''
    const json = JSON.stringify(region.data.value, undefined, 2)
    const unchanged = JSON.stringify(readJsonBody(written, region.id).value, undefined, 2) === json
    return {open: `${line}\n${unchanged ? written : json}\n${line}`}
  },
  unsafe: unsafeSigns
}

/** `±5 mm` is prose, but `±intro` was most likely meant to be closed. */
export function unclosedSegment(id: string): Problem | undefined {
  if (!identifier.test(id)) return undefined
  const line = quote(sign + id)
  return warning(
    'segment-unclosed',
    `Unexpected ${line} with no partner, so it stays text, expected a closing ${line} line at the same level`
  )
}

export function segmentIdOf(line: string): string {
  return line.slice(1).trim().normalize()
}

/** A JSON body is claimed whole, so that MDX never takes it for an expression. No line of JSON starts with `±`. */
function readJson(site: MarkerSite, node: Segment): Marker | NearMiss | undefined {
  const lines: string[] = []
  let started = false
  let line = site.below(1)
  for (; line !== undefined && !line.trimStart().startsWith(sign); line = site.below(lines.length + 1)) {
    if (!started && line.trim() !== '' && !jsonStart.test(line)) return undefined
    started ||= line.trim() !== ''
    lines.push(line)
  }
  if (!started || line === undefined || segmentIdOf(line.trimStart()) !== node.id) return undefined

  const body = lines.join('\n')
  const {value, problem} = readJsonBody(body, node.id)
  if (value === undefined) return problem && {role: 'miss', problem}
  const text = [site.text.trimEnd(), body, line.trim()].join('\n')
  return {role: 'leaf', text, below: lines.length + 1, node: {...node, data: {value}}}
}

/** A backslash cannot escape `±`, and `&#xB1;` is ugly, so it is used only where the sign could matter. */
function unsafeSigns(tree: Root): Unsafe[] {
  const words: string[] = []
  const collect = (text: string): void => {
    for (const match of text.matchAll(/^±[^\S\r\n]*([\p{L}\p{N}]*)/gmu)) words.push(match[1] ?? '')
  }
  visit(tree, (node: Nodes) => {
    if (node.type === 'text') collect(node.value.normalize())
    else if (node.type === 'segment') collect(sign + node.id)
  })
  const mayPair = new Set(words).size < words.length
  return [{atBreak: true, character: sign, ...(mayPair ? {} : {after: '[A-Za-z_$][\\w$.-]*[\\r\\n]'})}]
}
