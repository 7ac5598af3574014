import type {Root} from 'mdast'
import {toString as textOf} from 'mdast-util-to-string'
import {type Origin, originOf, positionOf, relocate} from '../../../messages/origin.js'
import {error, type Problem} from '../../../messages/problem.js'
import {quote} from '../../../messages/wording.js'
import type {Page} from '../../../suite/feature.js'
import {matterNode} from '../../../suite/page-matter.js'
import type {Segment} from '../../../tree/nodes.js'
import {span} from '../../../tree/positions.js'
import {regionsIn} from '../../../tree/walk.js'
import type {Task} from '../../../values/task.js'
import {hiddenText} from '../../../yaml/hidden-text.js'
import {readYaml} from '../../../yaml/read.js'
import {remoteName} from './address.js'
import {adopt} from './adopt.js'
import {Fetcher} from './fetcher.js'
import type {RemoteOptions} from './options.js'
import {RemoteError, shown} from './remote-error.js'

export interface SegmentLoadOptions extends RemoteOptions {
  /** Whether to keep the raw HTML of loaded documents, scripts included, and not show it as text. Default: `false`. */
  allowHtml?: boolean | null | undefined
}

interface SegmentRequest {
  segment: Segment
  address: string
}

/**
 * Fills each `±api_name` segment with the document at its address, and names it `name`.
 * The loaded nodes are marked as remote, which keeps the steps that read files or run code away from them.
 */
export function* loadSegments(page: Page, options: SegmentLoadOptions): Task {
  const fetcher = new Fetcher(options)
  const grammars = page.suite.grammars.filter(({marksOnly}) => marksOnly)
  let count = 0
  let isOverLimit = false

  function* fill({segment, address}: SegmentRequest, chain: readonly string[]): Task {
    const position = positionOf(segment)
    if (!address || /[\r\n]/.test(address)) {
      const reason = `Unexpected ${address ? 'lines' : 'body'} in segment ${quote(segment.id)}, expected one address`
      return page.report(error('remote-failed', reason, position), segment)
    }
    let loaded: {address: string; text: string}
    try {
      loaded = yield* fetcher.get(address, chain)
    } catch (thrown) {
      if (!(thrown instanceof RemoteError)) throw thrown
      isOverLimit = thrown.ruleId === 'remote-limit'
      const severity = thrown.ruleId === 'remote-disabled' ? 'warning' : 'error'
      return page.report({...thrown.toProblem(position), severity}, segment)
    }

    const outer = originOf(segment)
    const via = [...(outer?.via ?? []), {file: outer?.file ?? page.file.path ?? '', position}]
    const origin: Origin = {file: shown(loaded.address), via, isRemote: true}
    const report = (problem: Problem): void => page.report(relocate(problem, origin, page.file.cwd))
    const {tree, problems} = page.parse(loaded.text, {mdx: false, grammars})
    problems.forEach(report)
    const requests = requestsIn(tree, loaded.text)
    takeMatter(tree, segment, report)
    adopt(tree, loaded.text, {
      page,
      origin,
      prefix: `remote-${++count}-`,
      allowHtml: Boolean(options.allowHtml)
    })
    segment.id = remoteName(segment.id)
    segment.children = tree.children as Segment['children']
    delete segment.data?.value
    page.pass.contentAdded()
    for (const request of requests) if (!isOverLimit) yield* fill(request, [...chain, loaded.address])
  }

  for (const request of requestsIn(page.tree, page.source))
    if (!isOverLimit && page.isNew(request.segment)) yield* fill(request, [])
}

function requestsIn(tree: Root, source: string): SegmentRequest[] {
  return regionsIn(tree).flatMap((segment) =>
    segment.type === 'segment' && remoteName(segment.id) ? {segment, address: addressIn(segment, source)} : []
  )
}

/** As written, where that is known: to Markdown, `__a__` in an address is emphasis. */
function addressIn({children, data}: Segment, source: string): string {
  if (typeof data?.value === 'string') return data.value
  const {position} = span(children)
  const written = position
    ? source.slice(position.start.offset, position.end.offset)
    : children.map((node) => textOf(node)).join('\n')
  // A formatter puts angle brackets around a bare URL, and escapes what could be markup.
  return written
    .trim()
    .replace(/^<(.*)>$/, '$1')
    .replace(/\\([!-/:-@[-`{-~])/g, '$1')
}

function takeMatter(tree: Root, segment: Segment, report: (problem: Problem) => void): void {
  const matter = matterNode(tree)
  if (!matter) return
  tree.children.shift()
  const {value, problem} = readYaml(matter.value, {line: 2, column: 1})
  const hidden = hiddenText(matter.value)
  if (hidden) report(hidden)
  if (problem) report(problem)
  else if (Object.keys(value).length > 0) segment.attributes = {...segment.attributes, vars: value}
}
