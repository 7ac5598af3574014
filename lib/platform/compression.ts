import {createRequire} from 'node:module'

export interface CompressionWatch {
  /** Options to add to one call of `fetch`. */
  init: object
  /** Whether the response, which has been read to its end, stops in the middle of its compressed stream. */
  isCutOff(response: Response): boolean
}

interface Dispatcher {
  dispatch(options: unknown, handler: {onData?(chunk: Uint8Array): unknown}): unknown
}

/** The last major version of Node's HTTP client whose `fetch` is known to use `onData` and this dispatcher. */
const lastKnownClient = 7
const globalDispatcher = Symbol.for('undici.globalDispatcher.1')

/**
 * Node's `fetch` takes a compressed body that is cut off for a whole one, and does not show the raw bytes. So the
 * request asks for no compression. For servers that compress anyway, it copies the raw bytes on their way through
 * the user's own dispatcher, and decompresses them again strictly.
 */
export function watchCompression(): CompressionWatch {
  const chunks: Uint8Array[] = []
  const dispatcher: Dispatcher = {
    dispatch(options, handler) {
      const {onData} = handler
      if (onData) {
        handler.onData = function (chunk) {
          chunks.push(Buffer.from(chunk))
          return onData.call(this, chunk)
        }
      }
      return (Reflect.get(globalThis, globalDispatcher) as Dispatcher).dispatch(options, handler)
    }
  }
  const canWatch =
    Number.parseInt(process.versions.undici ?? '', 10) <= lastKnownClient &&
    !process.versions.bun &&
    !process.versions.deno
  return {
    init: {headers: {'accept-encoding': 'identity'}, ...(canWatch && {dispatcher})},
    isCutOff: ({headers}) =>
      chunks.length > 0 && endsEarly(Buffer.concat(chunks), headers.get('content-encoding')?.toLowerCase())
  }
}

function endsEarly(bytes: Buffer, encoding = 'identity'): boolean {
  if (encoding === 'identity') return false
  const zlib: typeof import('node:zlib') = createRequire(import.meta.url)('node:zlib')
  try {
    if (encoding === 'gzip' || encoding === 'x-gzip') zlib.gunzipSync(bytes)
    else if (encoding === 'br') zlib.brotliDecompressSync(bytes)
    // Some servers send `deflate` without the zlib header, whose low four bits are 8.
    else if (encoding === 'deflate')
      (((bytes[0] ?? 0) & 15) === 8 ? zlib.inflateSync : zlib.inflateRawSync)(bytes)
    return false
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === 'Z_BUF_ERROR'
  }
}
