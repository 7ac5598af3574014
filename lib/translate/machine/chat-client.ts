/**
 * Posts requests to a chat server. A failure that may pass is tried again after a pause, which all open requests share.
 * Any other ends the run. The key goes only to the address that was given: no redirect is followed, and it is taken
 * out of whatever the server says before that is shown.
 */

import {printable} from '../../messages/printable.js'
import {reasonOf} from '../../messages/wording.js'
import {EngineError} from './engine.js'

export interface ChatServer {
  /** The address before `/chat/completions`. */
  base: URL
  key: string | undefined
  fetch: typeof fetch
  sleep(milliseconds: number): Promise<void>
}

export interface ChatReply {
  content: unknown
  finishReason: unknown
}

/** A failure that may pass. `wait` is the pause that the server asks for, in milliseconds. */
interface Setback {
  reason: string
  wait?: number | undefined
}

/** The first is for a key that is meant for this command, the second for one that many tools read. */
export const keyNames = ['REMARK_QUILT_API_KEY', 'OPENAI_API_KEY'] as const

const mostTries = 5
const firstPause = 500
const longestPause = 300_000
/** Node's `fetch` waits no longer for the start of an answer. */
const timeLimit = 300_000

/** The key for a server. One that was not set for this command does not cross a network unencrypted. */
export function keyFor(base: URL, environment: Record<string, string | undefined>): string | undefined {
  const isSafe = base.protocol === 'https:' || /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(base.hostname)
  return environment[keyNames[0]]?.trim() || (isSafe && environment[keyNames[1]]?.trim()) || undefined
}

export function createChatClient(server: ChatServer): (body: object) => Promise<ChatReply> {
  const address = new URL(server.base)
  address.pathname = address.pathname.replace(/(?:\/chat\/completions)?\/*$/, '/chat/completions')
  let pause: Promise<unknown> = Promise.resolve()
  let failure: unknown

  const post = async (body: object): Promise<ChatReply> => {
    for (let tries = 1; ; tries++) {
      // Another request may lengthen the pause while this one waits.
      for (let awaited: unknown; awaited !== pause; await awaited) awaited = pause
      if (failure) throw failure
      const outcome = await postOnce(server, address, body)
      if (!('reason' in outcome)) return outcome
      const {reason, wait = firstPause * 2 ** (tries - 1) * (1 + Math.random() / 4)} = outcome
      if (wait > longestPause)
        throw new EngineError(`${reason}. It asks for a pause of ${Math.ceil(wait / 60_000)} minutes`)
      if (tries === mostTries) throw new EngineError(`${reason}. That was the last of ${mostTries} tries`)
      pause = Promise.all([pause, server.sleep(wait)])
    }
  }
  return (body) =>
    post(body).catch((thrown: unknown) => {
      failure ??= thrown
      throw failure
    })
}

interface ReplyBody {
  choices?: {message?: {content?: unknown}; finish_reason?: unknown}[]
  error?: {message?: unknown; code?: unknown; type?: unknown}
}

async function postOnce({fetch, key}: ChatServer, address: URL, body: object): Promise<ChatReply | Setback> {
  // The query may hold a secret too.
  const name = `\`${address.origin}${address.pathname}\``
  const shown = (text: string): string =>
    printable((key ? text.replaceAll(key, '…') : text).replace(/\s+/g, ' ').slice(0, 300)).replace(
      /[. ]+$/,
      ''
    )
  let response: Response
  let text: string
  try {
    response = await fetch(address, {
      method: 'POST',
      headers: {'content-type': 'application/json', ...(key && {authorization: `Bearer ${key}`})},
      body: JSON.stringify(body),
      redirect: 'manual',
      signal: AbortSignal.timeout(timeLimit)
    })
    text = await response.text()
  } catch (thrown) {
    // `fetch` says only "fetch failed", and has the reason as its cause.
    const cause = (thrown as Error).cause ?? thrown
    const {code = ''} = Object(cause) as {code?: string}
    const reason = `Cannot get an answer from ${name}: ${shown(reasonOf(cause) || code)}`
    if (/^(?:ECONNREFUSED|ENOTFOUND)$|CERT|SSL/.test(code) || reasonOf(cause) === 'bad port')
      throw new EngineError(reason)
    return {reason}
  }

  const {status, headers} = response
  const {choices, error} = parseBody(text)
  const choice = choices?.[0]
  if (response.ok && choice) return {content: choice.message?.content, finishReason: choice.finish_reason}
  const said = typeof error === 'string' ? error : error?.message
  const start = `The server at ${name} answers with status ${status}`
  const reason = typeof said === 'string' ? `${start}: ${shown(said)}` : start
  if (status >= 300 && status < 400)
    throw new EngineError(`${start}, a redirect, which is not followed; give the final address as \`--url\``)
  // These answers often quote a part of the key, so their words are not shown.
  if (status === 401 || status === 403)
    throw new EngineError(
      key
        ? `${start}: the key is wrong, or may not use this model; check \`${keyNames.join('` or `')}\``
        : `${start}, and no key was sent; set \`${keyNames[0]}\``
    )
  if (status === 402 || [error?.code, error?.type].includes('insufficient_quota'))
    throw new EngineError(`The quota is spent. ${reason}`)
  if ([408, 409, 429].includes(status) || status >= 500) return {reason, wait: waitIn(headers)}
  throw new EngineError(
    typeof said === 'string'
      ? reason
      : `${start} and no chat completion; check \`--url\`, which often ends in \`/v1\``
  )
}

function parseBody(text: string): ReplyBody {
  try {
    return Object(JSON.parse(text)) as ReplyBody
  } catch {
    return {}
  }
}

/** `Retry-After` is a number of seconds or a date. */
function waitIn(headers: Headers): number | undefined {
  const [exact, after] = [headers.get('retry-after-ms') || 'none', headers.get('retry-after') || 'none']
  const wait = [Number(exact), Number(after) * 1000, Date.parse(after) - Date.now()].find(Number.isFinite)
  return wait === undefined ? undefined : Math.max(0, wait)
}
