import {RemoteError} from './remote-error.js'

export interface FetchJob {
  signal: AbortSignal
  /** Throws unless the address may be asked. */
  check(address: string): void
  /** Reading stops once there are more bytes than this. */
  room: number
}

const redirects: ReadonlySet<number> = new Set([301, 302, 303, 307, 308])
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
    const response = await fetch(address, {signal: job.signal, redirect: 'manual', credentials: 'omit'})
    if (response.ok) return {address, content: await readBody(response, job.room)}
    await response.body?.cancel()
    const location = redirects.has(response.status) ? response.headers.get('location') : null
    if (location === null) {
      const why =
        response.type === 'opaqueredirect'
          ? 'it redirects, and a browser does not tell where to'
          : `the server answered with status ${response.status}`
      throw new RemoteError(first, why, {ruleId: 'remote-failed'})
    }
    address = new URL(location, address).href
  }
  throw new RemoteError(first, `it redirects more than ${mostRedirects} times`, {ruleId: 'remote-failed'})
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
