import {toString as textOf} from 'mdast-util-to-string'
import {fence, isFence, linesToFence} from '../../markers/fences.js'
import type {Grammar, Marker, MarkerSite, NearMiss} from '../../markers/grammar.js'
import {positionOf} from '../../messages/origin.js'
import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Section} from '../../tree/nodes.js'
import {type Attributes, toId} from '../../values/attributes.js'
import {headingIn} from '../../yaml/hidden-text.js'
import {readYaml, yamlLocator} from '../../yaml/read.js'
import {writeYaml} from '../../yaml/write.js'

const lowerCaseKey = /^\p{Ll}[\p{L}\p{M}\p{N}_.-]*:(?:\s|$)/u
const fenceThenKey = /---[^\S\r\n]*[\r\n][\s>]*\p{Ll}[\p{L}\p{M}\p{N}_.-]*[^\S\r\n]?:(?:\s|$)/gu
const spacedKey = /^\p{Ll}[\p{L}\p{M}\p{N}_.-]*\s:(?:\s|$)/u
const layoutKey = /^\s*layout\s*:/i

export const sectionGrammar: Grammar = {
  name: 'section',
  marksOnly: true,
  open({source, frontMatter}) {
    fenceThenKey.lastIndex = frontMatter ? 1 : 0
    if (!fenceThenKey.test(source) && !(source.includes(fence) && /layout\s*:/i.test(source)))
      return undefined
    return {
      starts: '-',
      match: (site) =>
        isFence(site.text) && !(frontMatter && site.line === 1 && site.column === 1)
          ? readSection(site)
          : undefined
    }
  },
  write(region) {
    if (region.type !== 'section') return undefined
    const yaml = writeYaml(region.attributes, yamlOf(region), region.id)
    return {open: `${fence}\n${startsWithKey(yaml) ? yaml : withKeyFirst(region, yaml)}\n${fence}`}
  },
  locate(region) {
    const start = positionOf(region)?.start
    const yaml = region.type === 'section' ? yamlOf(region) : undefined
    return start && yaml !== undefined
      ? yamlLocator(yaml, {line: start.line + 1, column: start.column})
      : undefined
  },
  claimsRule: (rule, next) => rule === fence && next !== undefined && lowerCaseKey.test(textOf(next))
}

/** The YAML between a section's fences, as written. */
export function yamlOf(section: Section): string | undefined {
  const marker = section.data?.marker
  return marker?.syntax === sectionGrammar.name ? marker.open.split('\n').slice(1, -1).join('\n') : undefined
}

function readSection(site: MarkerSite): Marker | NearMiss | undefined {
  const {head, distance} = firstRun(site)
  const [first] = head
  if (first === undefined) return undefined
  const namesLayout = head.some((line) => layoutKey.test(line))
  if (site.under === 'paragraph' && distance > 1) {
    // It underlines a heading. But this is also what Prettier leaves of a section there.
    const reason =
      'Unexpected blank line after `---` under a paragraph, so no section starts here, expected the blank line above the `---`'
    const isPadded = namesLayout && isFence(site.below(distance + head.length) ?? '')
    return isPadded ? {role: 'miss', problem: warning('section-near-miss', reason)} : undefined
  }
  if (spacedKey.test(first)) {
    const reason = `Unexpected space before the colon of ${quote(first.trim())}, so no section starts here, expected the colon directly after the key`
    const isFenced =
      distance === 1 && site.under !== 'paragraph' && isFence(site.below(1 + head.length) ?? '')
    return namesLayout || isFenced ? {role: 'miss', problem: warning('section-near-miss', reason)} : undefined
  }
  if (!lowerCaseKey.test(first)) {
    const reason = `Unexpected ${quote(first.trim())} after \`---\`, so no section starts here, expected a first key in lower case, as in \`layout: single\``
    return namesLayout ? {role: 'miss', problem: warning('section-near-miss', reason)} : undefined
  }

  // A rule or an underline can be followed by prose such as `note: …`, which deserves no message.
  const isMeant = namesLayout || (distance === 1 && site.under !== 'paragraph')
  const lines = linesToFence(site)
  if (!lines) {
    const reason = `Unexpected ${quote(first.trim())} after \`---\` with no closing line, so no section starts here, expected \`---\` after the last key`
    return isMeant ? {role: 'miss', problem: warning('section-near-miss', reason)} : undefined
  }

  const {value, problem} = readYaml(lines.join('\n'), {line: site.line + 1, column: site.column})
  if (problem) {
    const reason = `${problem.reason}, so no section starts here`
    return isMeant
      ? {role: 'miss', problem: {...problem, reason, severity: namesLayout ? 'error' : 'warning'}}
      : undefined
  }
  const id = toId(value.id)
  const node: Section = {type: 'section', ...(id === undefined ? {} : {id}), attributes: value, children: []}
  const text = [fence, ...lines, fence].join('\n')
  return {role: 'divider', text, below: lines.length + 1, node, problem: swallowedHeading(lines, site)}
}

/** A section that lacks its closing line runs to the next rule, and takes a heading on the way for a comment. */
function swallowedHeading(lines: string[], site: MarkerSite): Problem | undefined {
  // Prettier puts blank lines around every comment, and then also under the opening line.
  const index = lines[0]?.trim() ? headingIn(lines) : -1
  if (index < 0) return undefined
  const reason = `Unexpected ${quote(lines[index])} among the keys of a section, where it is a YAML comment and is not shown, expected \`---\` after the last key`
  return warning('section-near-miss', reason, {line: site.line + 1 + index, column: site.column})
}

/** The first lines below the site that are not blank, up to a blank line or a fence. */
export function firstRun(site: MarkerSite): {head: string[]; distance: number} {
  let distance = 1
  while (site.below(distance)?.trim() === '') distance++
  const head: string[] = []
  for (
    let line = site.below(distance);
    line?.trim() && !isFence(line.trimStart());
    line = site.below(distance + head.length)
  ) {
    head.push(line)
  }
  return {head, distance}
}

function startsWithKey(yaml: string): boolean {
  return lowerCaseKey.test(yaml.replace(/^\s*\n/, ''))
}

/** For a section that a plugin made or edited: without a lower-case key on top it would not be one. */
function withKeyFirst({attributes, id}: Section, yaml: string): string {
  const all: Attributes = id === undefined ? attributes : {...attributes, id}
  const key = Object.keys(all).find((name) => lowerCaseKey.test(`${name}:`))
  if (key !== undefined) return writeYaml({[key]: all[key], ...all})
  return `layout: single${yaml === '{}' ? '' : `\n${yaml}`}`
}
