import {VFile} from 'vfile'
import type {VFileMessage} from 'vfile-message'
import {placeOf} from '../markers/reader.js'
import {lineAndColumn, type Place, type Problem, record} from '../messages/problem.js'
import {remoteName} from '../remote/address.js'
import {Fetcher} from '../remote/fetcher.js'
import {type RemoteOptions, remoteRules} from '../remote/options.js'
import {RemoteError, shown} from '../remote/remote-error.js'
import {checkOptions, isBoolean, isFunction, type Rules} from '../suite/options.js'
import {runTask} from '../suite/task.js'
import {refuse} from './refuse.js'
import {splitSegments} from './segments/split.js'
import {takeVars} from './segments/vars.js'
import {cleanText, requireText} from './text.js'

export interface ReadSegmentsOptions extends RemoteOptions {
  /** The first argument is an address to load. */
  isUri?: boolean | null | undefined
  /** Told of each request that failed and each marker without a partner. Throw the message to make it fatal. */
  onWarning?: ((message: VFileMessage) => void) | null | undefined
}

/** Each segment's text or JSON by name; or the whole text, where it has no segments. */
export type Segments = Record<string, unknown> | string

interface Job {
  fetcher: Fetcher
  onWarning: ReadSegmentsOptions['onWarning']
}

const rules: Rules<ReadSegmentsOptions> = {...remoteRules, isUri: isBoolean, onWarning: isFunction}
const bothOnOneLine = /^[^\S\n]*±([^\s±]+)(?=[\s±])[^\n±]*±\1[^\S\n]*$/m

/** The `±name` segments of a text, with `±api_name` ones loaded. Rejects with a `VFileMessage`. */
export async function readSegments(
  text: string,
  options?: ReadSegmentsOptions | boolean | null
): Promise<Segments> {
  requireText(text, 'readSegments')
  const all = checkOptions('readSegments', typeof options === 'boolean' ? {isUri: options} : options, rules)
  const job = {fetcher: new Fetcher(all), onWarning: all.onWarning}
  if (!all.isUri) return read(text, [], job)
  const result = await load(text.trim(), [], job)
  return result instanceof RemoteError ? refuse(result.toProblem()) : result
}

async function read(written: string, chain: readonly string[], job: Job): Promise<Segments> {
  const text = cleanText(written)
  if (text.indexOf('±') === text.lastIndexOf('±') && !job.onWarning) return text.trim()
  const warn = (problem: Problem): void =>
    job.onWarning?.(record(new VFile(), {...within(chain, problem), severity: 'warning'}))
  const {body, vars, problem} = takeVars(text)
  const {segments, loners} = splitSegments(body)
  const [first, second] = loners
  if (first && second) refuse(within(chain, mismatch(first, second.place)))
  if (first) warn(first)
  if (segments.length === 0 && !bothOnOneLine.test(body)) return text.trim()
  if (problem) refuse(within(chain, problem))

  const entries: [string, unknown][] = vars ? [['vars', vars]] : []
  for (const segment of segments) {
    const content = segment.body
    if (content === undefined) continue
    const name = remoteName(segment.name)
    const value = name && content ? await load(content, chain, job) : jsonOrText(content)
    if (value instanceof RemoteError) {
      if (value.ruleId !== 'remote-failed') refuse(within(chain, value.toProblem(placeOf(segment.line))))
      warn(value.toProblem(placeOf(segment.line)))
    }
    entries.push([name ?? segment.name, value instanceof RemoteError ? content : value])
  }
  return Object.fromEntries(entries)
}

async function load(address: string, chain: readonly string[], job: Job): Promise<Segments | RemoteError> {
  try {
    const loaded = await runTask(job.fetcher.get(address, chain))
    return await read(loaded.text, [...chain, loaded.address], job)
  } catch (thrown) {
    if (thrown instanceof RemoteError) return thrown
    throw thrown
  }
}

function jsonOrText(text: string): unknown {
  if (!/^(?:[[{"\d-]|true$|false$|null$)/.test(text)) return text
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}

function mismatch(first: Problem, second: Place | undefined): Problem {
  const reason = `${first.reason.replace(', so it stays text', '')}, but the marker at ${lineAndColumn(second)} has another name`
  return {...first, reason}
}

/** Names the loaded document that a problem is in. */
function within(chain: readonly string[], problem: Problem): Problem {
  return chain.length > 0
    ? {...problem, reason: `In ${chain.map(shown).join(' → ')}: ${problem.reason}`}
    : problem
}
