/** A `region`, `endregion`, `ANCHOR:` or `ANCHOR_END:` comment. */
export interface RegionComment {
  name: string
  ends: boolean
  /** How it is spelled, which is the same for a start and its end. */
  style: string
}

/** The regions among a list of lines or comments. Each number is an index in that list. */
export interface CommentRegions {
  /** The opening and the closing comment of each stretch that has a name. */
  spans: Map<string, [number, number][]>
  /** The comments that have a partner. Others may be prose, such as `// region of interest`. */
  markers: Set<number>
  unclosed: Map<string, number>
}

interface Start {
  comment: RegionComment
  index: number
  isClosed?: boolean
}

const opener =
  /^\s*(?:\{?\/[*/]+!?|<!--|<%[#-]*|\{[#%-]-?|\{\{[!/*-]*|\(\*+|@\*|<#|--(?:\[\[)?|[#;%!*']+|"|::|\.\.|@?rem\b|dnl\b)/i
const closer = /(?:\*\/\}{0,2}|-{0,2}%>|-->|[#%-]\}|-{0,2}\}\}|\*\)|\*@|#>|\]\])$/
const marker = /^(?:#\s*|pragma\s+)?(?:(end[ _-]?)?region\b:?|ANCHOR(_END)?:)(.*)$/i
const longestMarker = 300

/** Reads a line that holds nothing but a region comment, in the comment syntax of any language. */
export function readRegionComment(line: string): RegionComment | undefined {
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

/** Pairs each end with its start. The list has a gap for each line that is no region comment. */
export function pairRegionComments(comments: readonly (RegionComment | undefined)[]): CommentRegions {
  const regions: CommentRegions = {spans: new Map(), markers: new Set(), unclosed: new Map()}
  const starts: Start[] = []
  const byName = new Map<string, Start[]>()
  const byStyle = new Map<string, Start[]>()
  const open: Start[] = []
  for (const [index, comment] of comments.entries()) {
    if (!comment) continue
    if (!comment.ends) {
      const start = {comment, index}
      starts.push(start)
      open.push(start)
      append(byName, comment.name, start)
      append(byStyle, comment.style, start)
      continue
    }
    // An end without a name prefers its own style, so that `# region: us-east-1` does not take it.
    const start = comment.name
      ? lastOpen(byName.get(comment.name))
      : (lastOpen(byStyle.get(comment.style)) ?? lastOpen(open))
    if (!start) continue
    start.isClosed = true
    regions.markers.add(start.index).add(index)
    append(regions.spans, start.comment.name, [start.index, index])
  }

  for (const {comment, index} of starts.filter(({isClosed}) => !isClosed)) {
    // If `ANCHOR:` is repeated inside its own region, the repeat has taken the end, and the region starts here.
    const spans = /anchor/i.test(comment.style) ? regions.spans.get(comment.name) : undefined
    const span = spans?.find(([, end]) => end > index)
    if (span) {
      span[0] = Math.min(span[0], index)
      regions.markers.add(index)
    } else regions.unclosed.set(comment.name, index)
  }
  return regions
}

/** Gives the stretches of one name in order, and without those that are inside another. */
export function stretchesOf({spans}: CommentRegions, name: string): [number, number][] {
  let done = 0
  return (spans.get(name) ?? [])
    .toSorted(([left], [right]) => left - right)
    .flatMap(([start, end]): [number, number][] => {
      const from = Math.max(start, done)
      done = Math.max(done, end)
      return from < end ? [[from, end]] : []
    })
}

function lastOpen(starts: Start[] = []): Start | undefined {
  while (starts.at(-1)?.isClosed) starts.pop()
  return starts.at(-1)
}

function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key)
  if (list) list.push(item)
  else lists.set(key, [item])
}
