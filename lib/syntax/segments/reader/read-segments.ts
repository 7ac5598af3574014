import {VFile} from 'vfile'
import type {VFileMessage} from 'vfile-message'
import {placeOf} from '../../../markers/reader.js'
import {error, lineAndColumn, type Place, type Problem, record, refuse} from '../../../messages/problem.js'
import {quote} from '../../../messages/wording.js'
import {cleanText} from '../../../text/decode.js'
import {firstKey, inPlace, splitAtFence} from '../../../text/front-matter.js'
import {isRecord} from '../../../values/json.js'
import {checkOptions, isBoolean, isFunction, type Rules, requireText} from '../../../values/options.js'
import {runTask} from '../../../values/task.js'
import {readYamlValue} from '../../../yaml/read.js'
import {readJsonBody} from '../json-body.js'
import {remoteName} from '../remote/address.js'
import {Fetcher} from '../remote/fetcher.js'
import {type RemoteOptions, remoteRules} from '../remote/options.js'
import {RemoteError, shown} from '../remote/remote-error.js'
import {splitSegments} from './split.js'

export interface ReadSegmentsOptions extends RemoteOptions {
  /** Whether the first argument is an address to load, and not the text itself. Default: `false`. */
  isUri?: boolean | null | undefined
  /** Called for a failed request, an unclosed marker or broken JSON. Throw the message to make it fatal. Default: none. */
  onWarning?: ((message: VFileMessage) => void) | null | undefined
}

/** Each segment's text or JSON by name; or the whole text, where it has no segments. */
export type Segments = Record<string, unknown> | string

interface ReadContext {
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

async function read(written: string, chain: readonly string[], job: ReadContext): Promise<Segments> {
  const text = cleanText(written)
  if (text.indexOf('±') === text.lastIndexOf('±') && !job.onWarning) return text.trim()
  const warn = (problem: Problem): void =>
    job.onWarning?.(record(new VFile(), {...within(chain, problem), severity: 'warning'}))
  const {body, vars, problem} = takeVars(text)
  const {segments, unpaired} = splitSegments(body)
  const [first, second] = unpaired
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
    const slip = job.onWarning && !name && value === content && readJsonBody(content, segment.name).problem
    if (slip) warn({...slip, place: placeOf(segment.line)})
    if (value instanceof RemoteError) {
      if (value.ruleId !== 'remote-failed') refuse(within(chain, value.toProblem(placeOf(segment.line))))
      warn(value.toProblem(placeOf(segment.line)))
    }
    entries.push([name ?? segment.name, value instanceof RemoteError ? content : value])
  }
  return Object.fromEntries(entries)
}

async function load(
  address: string,
  chain: readonly string[],
  job: ReadContext
): Promise<Segments | RemoteError> {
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

/** A clean text's front matter, if it has keys, and the text with blank lines in its place. */
export function takeVars(text: string): {body: string; vars?: object; problem?: Problem} {
  const [opening, language = ''] = /^---[^\S\n]*(?:([a-z]+)[^\S\n]*)?\n/i.exec(text) ?? []
  const split = opening && splitAtFence(text)
  if (!split) return {body: text}
  const body = inPlace(split.body, text)
  if (!/^(?:ya?ml|json|)$/i.test(language)) {
    const reason = `Unexpected front matter in ${quote(language)}, which is never run, expected YAML or JSON`
    return {body, problem: error('yaml-syntax', reason, {line: 1, column: 1})}
  }
  const {value, problem} = readYamlValue(split.yaml, firstKey, {timestamps: true})
  if (problem) return {body, problem}
  if (isRecord(value)) return {body, ...(Object.keys(value).length > 0 && {vars: value})}
  // Two rules around something else may hold segments.
  return {body: text}
}
