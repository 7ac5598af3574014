import {perObject} from '../../values/per-object.js'
import {linesOf} from './lines.js'

export interface CodeRegions {
  /** The indexes of the opening and the closing line of each region of a name. */
  spans: Map<string, [number, number][]>
  /** The lines of markers that have a partner. Others may be prose, such as `// region of interest`. */
  markers: Set<number>
  unclosed: Map<string, number>
}

const opener =
  /^\s*(?:\{?\/[*/]+!?|<!--|<%[#-]*|\{[#%-]-?|\{\{[!/*-]*|\(\*+|@\*|<#|--(?:\[\[)?|[#;%!*']+|"|::|\.\.|@?rem\b|dnl\b)/i
const closer = /(?:\*\/\}{0,2}|-{0,2}%>|-->|[#%-]\}|-{0,2}\}\}|\*\)|\*@|#>|\]\])$/
const marker = /^(?:#\s*|pragma\s+)?(?:(end[ _-]?)?region\b:?|ANCHOR(_END)?:)(.*)$/i
const longestMarker = 300

/** `region`/`endregion` and `ANCHOR:`/`ANCHOR_END:`, each alone in a comment of any style. */
export const codeRegionsOf = perObject((file: {text: string}): CodeRegions => {
  const regions: CodeRegions = {spans: new Map(), markers: new Set(), unclosed: new Map()}
  const open: {name: string; line: number; closed?: boolean}[] = []
  const byName = new Map<string, typeof open>()
  const byStyle = new Map<string, typeof open>()
  for (const [line, text] of linesOf(file).entries()) {
    const found = readMarker(text)
    if (!found) continue
    if (!found.ends) {
      const start = {name: found.name, line}
      open.push(start)
      append(byName, found.name, start)
      append(byStyle, found.style, start)
      continue
    }
    // An end without a name prefers its own style, so that `# region: us-east-1` does not take it.
    const start = found.name
      ? lastOpen(byName.get(found.name))
      : (lastOpen(byStyle.get(found.style)) ?? lastOpen(open))
    if (!start) continue
    start.closed = true
    regions.markers.add(start.line).add(line)
    append(regions.spans, start.name, [start.line, line])
  }
  for (const {name, line, closed} of open) if (!closed) regions.unclosed.set(name, line)
  return regions
})

function lastOpen<Start extends {closed?: boolean}>(starts: Start[] = []): Start | undefined {
  while (starts.at(-1)?.closed) starts.pop()
  return starts.at(-1)
}

function readMarker(line: string): {name: string; ends: boolean; style: string} | undefined {
  const [start] = (line.length <= longestMarker && opener.exec(line)) || []
  if (!start) return undefined
  const [, end, anchorEnd, rest] =
    marker.exec(line.slice(start.length).trim().replace(closer, '').trim()) ?? []
  if (rest === undefined || !/^(?:$|\s|[\p{L}\p{N}_])/u.test(rest)) return undefined
  const name = rest
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2')
    .normalize()
  // Without a `#`, several words after `region` are a sentence.
  const isProse = /[\s=]/.test(name) && !/#(?:pragma )?(?:end ?)?region|ANCHOR|<editor/i.test(line)
  const style = (/^.*?(?:region|ANCHOR(?:_END)?):?/i.exec(line)?.[0] ?? '').replace(/_?end[_-]?|\s/gi, '')
  return isProse ? undefined : {name, ends: Boolean(end ?? anchorEnd), style}
}

function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key)
  if (list) list.push(item)
  else lists.set(key, [item])
}
