import {linesToFence} from '../../markers/fences.js'
import type {Grammar, Marker, MarkerSite, SourceText, Surroundings} from '../../markers/grammar.js'
import {positionOf} from '../../messages/origin.js'
import {frontMatterLines} from '../../text/front-matter.js'
import type {Region, Section} from '../../tree/nodes.js'
import {toId} from '../../values/attributes.js'
import {
  collect,
  isKeyLine,
  isWritableKey,
  keysWithFiles,
  placeOfKey,
  readKeyLines,
  writeKeys
} from './keys.js'

const name = 'keyed'
const separator = '---'
const partSeparator = '+++'

/**
 * `---` lines with `@key value` lines below them, and `+++` lines. With `exact`, as the original reads them:
 * no white space may follow a separator, and `+++` on the first line is never front matter.
 */
export function keyedGrammar(exact = false): Grammar {
  const isLine = (site: MarkerSite, line: string): boolean =>
    site.column === 1 && (exact ? site.text : site.text.trimEnd()) === line
  // On the last line it is a rule, but three dashes never underline a heading.
  const separates = (site: MarkerSite): boolean =>
    isLine(site, separator) &&
    site.line > 1 &&
    (!exact || site.under === 'paragraph' || site.below(1) !== undefined)
  return {
    name,
    topLevel: true,
    open(text) {
      const top = topKeyLine(text)
      if (top === undefined && !text.source.includes(separator) && !text.source.includes(partSeparator))
        return undefined
      return {
        starts: top === undefined ? '-+' : `-+${top.start}`,
        match(site) {
          if (site.line === top?.line || separates(site)) return readBlock(site)
          if (!isLine(site, partSeparator) || (!exact && text.frontMatter && site.line === 1))
            return undefined
          return {role: 'divider', text: partSeparator, node: {type: 'part', attributes: {}, children: []}}
        }
      }
    },
    write,
    locate(region) {
      const lines = readKeyLines(region.data?.marker?.open ?? '', positionOf(region)?.start)
      return (path) => placeOfKey(lines, path)
    },
    unsafe: () => [
      {atBreak: true, character: '@', after: '\\w'},
      {atBreak: true, character: '+', after: '\\+\\+[^\\S\\r\\n]*[\\r\\n]'}
    ],
    claimsRule: (rule) => rule === separator
  }
}

/**
 * A block that starts with `note: …` is prose, and must not be lost in the attributes of a YAML section. So keyed
 * blocks come first, but leave YAML that has a `layout`, `id` or `uuid` to any other grammar that wants it.
 */
export function keyedGrammars(): Grammar[] {
  const last = keyedGrammar()
  const first: Grammar = {
    name,
    precedenceName: 'keyed-prose',
    open(text) {
      const matcher = last.open(text)
      return matcher && {...matcher, match: (site) => (startsYaml(site) ? undefined : matcher.match(site))}
    }
  }
  return [first, last]
}

export function isKeyed(region: Region): boolean {
  return region.data?.marker?.syntax === name
}

/** What stands for the marker of a first block that has no keys. */
export const noMarker = {syntax: name, open: ''}

function startsYaml(site: MarkerSite): boolean {
  if (site.text.trimEnd() !== separator) return false
  const lines = linesToFence(site)?.filter((line) => line.trim() !== '') ?? []
  return !isKeyLine(lines[0] ?? '') && lines.some((line) => /^(?:layout|id|uuid):/.test(line))
}

/** The first line of the first block, if that is a key. */
function topKeyLine({source, frontMatter}: SourceText): {line: number; start: string} | undefined {
  if (!source.includes('@')) return undefined
  const skipped = frontMatter ? frontMatterLines(source) : 0
  let line = 0
  for (const [, text = ''] of source.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    if (++line <= skipped || text.trim() === '') continue
    return isKeyLine(text) ? {line, start: text.replace(/^[\t ]+/, '').charAt(0)} : undefined
  }
  return undefined
}

function readBlock(site: MarkerSite): Marker {
  const lines = [site.text]
  let length = 1
  for (let line = site.below(1); line !== undefined; line = site.below(lines.length)) {
    if (isKeyLine(line)) length = lines.length + 1
    else if (line.trim() !== '') break
    lines.push(line)
  }
  const text = lines.slice(0, length).join('\n')
  const keys = readKeyLines(text, site)
  const files = keysWithFiles(keys)
  const attributes = collect(keys.filter(({key}) => !files.has(key)))
  const id = toId(attributes.id)
  const node: Section = {type: 'section', ...(id === undefined ? {} : {id}), attributes, children: []}
  return {role: 'divider', text, below: length - 1, node, more: keys.flatMap(({problem}) => problem ?? [])}
}

function write(region: Region, around?: Surroundings): {open: string} | undefined {
  if (region.type === 'part') return {open: partSeparator}
  if (region.type !== 'section') return undefined
  const isOwn = isKeyed(region)
  if (!isOwn && !Object.keys(region.attributes).every(isWritableKey)) return undefined
  const lines = writeKeys(region, isOwn ? (region.data?.marker?.open ?? '') : '')
  if (!around) return {open: lines.join('\n')}
  if (!lines[0]?.startsWith(separator))
    return {open: (around.isFirst ? lines : [separator, ...lines]).join('\n')}
  // A separator needs a line above it.
  return {open: (around.isFirst && !around.previous ? '\n' : '') + lines.join('\n')}
}
