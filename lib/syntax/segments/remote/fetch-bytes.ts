import {watchCompression} from '#platform'
import {RemoteError} from './remote-error.js'

export interface FetchJob {
  signal: AbortSignal
  /** Throws unless the address may be asked. */
  check(address: string): void
  /** Reading stops once there are more bytes than this. */
  room: number
}

const redirects: ReadonlySet<number> = new Set([301, 302, 303, 307, 308])
/** These mean success, but their body is a receipt or a part of the document. */
const unfinished: ReadonlySet<number> = new Set([202, 206])
const mostRedirects = 10

/** Follows redirects by hand, so that no request goes out before its origin is checked. */
export async function fetchBytes(
  first: string,
  job: FetchJob
): Promise<{address: string; content: Uint8Array}> {
  let address = first
  for (let count = 0; count <= mostRedirects; count++) {
    job.check(address)
    const {username, password} = new URL(address)
    if (username || password)
      throw new RemoteError(first, 'it has a user name or password, which needs `load`', {
        ruleId: 'remote-failed'
      })
    const compression = watchCompression()
    const response = await fetch(address, {
      signal: job.signal,
      redirect: 'manual',
      credentials: 'omit',
      ...compression.init
    })
    if (response.ok && !unfinished.has(response.status)) {
      const content = await readBody(response, job.room)
      const fault =
        content.length <= job.room && compression.isCutOff(response)
          ? 'its compressed body is cut off'
          : isWebPage(response, content) &&
            'the server answered with an HTML page, such as a login form, expected Markdown'
      if (fault) throw new RemoteError(first, fault, {ruleId: 'remote-failed'})
      return {address, content}
    }
    await response.body?.cancel()
    const location = redirects.has(response.status) ? response.headers.get('location') : null
    if (location === null) {
      const why =
        response.type === 'opaqueredirect'
          ? 'it redirects, and a browser does not tell where to'
          : `the server answered with status ${response.status}`
      throw new RemoteError(first, why, {ruleId: 'remote-failed'})
    }
    // A header has one character for each byte, so `URL` would encode the bytes of UTF-8 a second time.
    const encoded = location.replace(
      /[\x80-\xFF]/g,
      (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`
    )
    address = new URL(encoded, address).href
  }
  throw new RemoteError(first, `it redirects more than ${mostRedirects} times`, {ruleId: 'remote-failed'})
}

/** Many servers call any text `text/html`, and Markdown may start with a tag, so neither sign is enough alone. */
function isWebPage({headers}: Response, content: Uint8Array): boolean {
  const text = new TextDecoder().decode(content)
  const [, tag = ''] =
    /^\s*(?:<(?:!--|\?xml)[^>]*>\s*)*<(!doctype\s+html|[a-z][a-z\d]*)[\s/>]/i.exec(text) ?? []
  if (!tag || /^±/m.test(text)) return false
  if (/^(?:!|(?:html|head|body)$)/i.test(tag)) return true
  return /html/i.test(headers.get('content-type') ?? '') && /<(?:form|meta|title)[\s>]/i.test(text)
}

/** Counts what arrives: `Content-Length` may be absent, wrong, or that of compressed bytes. */
async function readBody({body}: Response, room: number): Promise<Uint8Array> {
  const reader = body?.getReader()
  const chunks: Uint8Array<ArrayBuffer>[] = []
  let size = 0
  while (reader && size <= room) {
    const {done, value} = await reader.read()
    if (done) break
    chunks.push(value)
    size += value.length
  }
  await reader?.cancel()
  return new Uint8Array(await new Blob(chunks).arrayBuffer())
}
