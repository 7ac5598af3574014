import type {Root} from 'mdast'
import {toString as textOf} from 'mdast-util-to-string'
import type {VFile} from 'vfile'
import {withoutBom} from '../files/decode.js'
import {escapePattern} from '../markers/grammar.js'
import {yamlOf} from '../markers/section.js'
import {lineAndColumn, type Place, type Problem, warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {regionsIn} from '../regions/outline.js'
import type {Suite} from '../suite/feature.js'
import {type Prose, proseIn} from './prose.js'

interface Subject {
  tree: Root
  prose: Prose[]
  suite: Suite
}

/** Each check, and the plugin whose markers it is about. */
const checks: [plugin: string, check: (subject: Subject) => Problem[]][] = [
  ['remarkSections', (subject) => keysAsText(subject, 'section', /^layout:\s+[\w-]+(?:$|\s+[\w-]+:)/)],
  ['remarkSections', flattenedKeys],
  ['remarkSnippets', (subject) => keysAsText(subject, 'meta block', /^uuid:\s+\S+(?:$|\s+[\w-]+:)/)],
  ['remarkSnippets', inLines(/^\\?--- meta\b|(?<=\s)@\[snippet\]\(\S*\)|^@\[snippet\]\(\S*\)(?=\s)/i)],
  ['remarkParts', joinedSeparators],
  ['remarkParts', escapedSeparators],
  ['remarkSegments', joinedSegments],
  ['remarkTypedBlocks', inLines(/(?:^\\|(?<=\s))---![\w-]+/)],
  ['remarkTypedBlocks', swallowedBodies],
  ['remarkKeyedBlocks', keyedAsText],
  ['remarkImports', inLines(/^\\::include\\?[[{]\S*/)]
]

/** Finds what is left of markers that a formatter took for Markdown. It is valid Markdown, so no plugin objects. */
export function damagedMarkers(tree: Root, file: VFile, suite: Suite): Problem[] {
  const subject = {tree, prose: proseIn(tree, withoutBom(String(file))), suite}
  const problems = checks.flatMap(([plugin, check]) => (suite.features.has(plugin) ? check(subject) : []))
  // One message a line, and none where a plugin has spoken already.
  const told = new Set(file.messages.filter(({source}) => source === 'remark-quilt').map(({line}) => line))
  return problems.filter(({place}) => {
    const line = Number.parseInt(lineAndColumn(place), 10)
    return !told.has(line) && told.add(line)
  })
}

function damaged(found: string, expected: string, place: Place | undefined): Problem {
  return warning(
    'marker-damaged',
    `Unexpected ${found}, probably left by a formatter, expected ${expected}`,
    place
  )
}

function inLines(pattern: RegExp, isSuspect?: (line: string, found: string) => boolean) {
  return ({prose}: Subject): Problem[] =>
    prose
      .flatMap(({lines}) => lines)
      .flatMap(({text, place}) => {
        const found = pattern.exec(text)?.[0]
        if (found === undefined || isSuspect?.(text, found) === false) return []
        return damaged(
          `${quote(found)} as text`,
          'this marker on a line of its own, with no backslash',
          place
        )
      })
}

/** The opening `---` became a rule, and the closing one a rule or the underline of a heading. */
function keysAsText({prose}: Subject, what: string, telltale: RegExp): Problem[] {
  return prose.flatMap(({node, previous, lines}) => {
    const isKey = (text = ''): boolean => /^\p{Ll}[\p{L}\p{N}\\_.-]*:(?:\s|$)/u.test(text)
    const isHeading = node.type === 'heading' && node.depth === 2
    const isUnderRule = previous?.type === 'thematicBreak'
    // Under a paragraph, the opening `---` has made that a heading too.
    const isUnderlined =
      previous?.type === 'heading' && node.position?.end.line !== lines.at(-1)?.place.end.line
    const isTelling = lines.some(({text}) => telltale.test(text))
    const isSuspect = isTelling
      ? isHeading || (isUnderRule && node.type === 'paragraph')
      : what === 'section' &&
        isHeading &&
        (isUnderRule || isUnderlined) &&
        lines.every(({text}) => isKey(text))
    if (!isSuspect || !isKey(lines[0]?.text)) return []
    const found = `${node.type} ${quote(lines[0]?.text)}`
    return damaged(found, `the keys of a ${what} between two \`---\` lines`, node.position)
  })
}

/** Prettier adds a blank line under the opening `---`, and takes the indent from nested keys. */
function flattenedKeys({tree}: Subject): Problem[] {
  return regionsIn(tree).flatMap((region) => {
    const yaml = region.type === 'section' ? (yamlOf(region) ?? '') : ''
    const key = /^( *)([\w.-]+:(?: [>|][+-]?)?)\n\1[\w.-]+:/m.exec(yaml)
    if (!key || !yaml.startsWith('\n') || !region.position) return []
    const {line, column} = region.position.start
    const place = {line: line + yaml.slice(0, key.index).split('\n').length, column}
    return damaged(`${quote(key[2])} with nothing in it`, 'the keys below it indented, or in `{…}`', place)
  })
}

function separatorOf({grammars}: Suite): string {
  const part = grammars.find(({name}) => name === 'part')
  return part?.write?.({type: 'part', attributes: {}, children: []})?.open ?? '|||'
}

function joinedSeparators(subject: Subject): Problem[] {
  const separator = separatorOf(subject.suite)
  // A word or a dash in the middle of a line is just prose.
  if (separator.length < 2 || /[\p{L}\p{N}-]/u.test(separator)) return []
  const isSuspect = (line: string): boolean =>
    line !== separator && !line.replaceAll(separator, '').includes('|')
  return inLines(new RegExp(`(?<!\\S)${escapePattern(separator)}(?!\\S)`), isSuspect)(subject)
}

/** An author may mean `\|||` too, but hardly in a section whose layout then has nothing to arrange. */
function escapedSeparators(subject: Subject): Problem[] {
  const unsplit = new Set<unknown>(
    regionsIn(subject.tree).flatMap((region) =>
      region.type === 'section' && /column|grid|steps/.test(String(region.attributes.layout))
        ? region.children
        : []
    )
  )
  const prose = subject.prose.filter(({node}) => unsplit.has(node))
  return inLines(new RegExp(`^\\\\${escapePattern(separatorOf(subject.suite))}$`))({...subject, prose})
}

/** `±name`, twice in running text, and one of them at the start of a paragraph. */
function joinedSegments(subject: Subject): Problem[] {
  const marker = /(?<!\S)±[\p{L}_$][\p{L}\p{N}_$.-]*(?!\S)/gu
  const counts = new Map<string, number>()
  for (const {node} of subject.prose)
    for (const [found] of textOf(node).matchAll(marker)) counts.set(found, (counts.get(found) ?? 0) + 1)
  const prose = subject.prose.map((one) => ({...one, lines: one.lines.slice(0, 1)}))
  return inLines(/^±\S+(?=\s)/, (_, found) => (counts.get(found) ?? 0) > 1)({...subject, prose})
}

/** A name may hold spaces, so a marker that was joined with its text is still one. */
function swallowedBodies({tree}: Subject): Problem[] {
  return regionsIn(tree).flatMap((region) => {
    const open = region.data?.marker?.open ?? ''
    const isEmpty = region.type === 'rawBlock' && region.value.trim() === ''
    if (!isEmpty || !/^---![^\s[]+ +[^\s[]/.test(open)) return []
    return damaged(`${quote(open)} with no text under it`, 'a line break after the marker', region.position)
  })
}

function keyedAsText({prose}: Subject): Problem[] {
  return prose.flatMap(({node, previous, lines: [first]}) => {
    const isCutOff = node.type === 'heading' ? node.depth === 2 : previous?.type === 'thematicBreak'
    if (!isCutOff || !first || !/^@\w/.test(first.text)) return []
    return damaged(
      `${node.type} ${quote(first.text)}`,
      'the keys of a block under a `---` line',
      node.position
    )
  })
}
