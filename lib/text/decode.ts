export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be'

export class EncodingError extends Error {
  override name = 'EncodingError'
}

const advice = 'expected UTF-8, or UTF-16 with a byte order mark'

export function encodingOf(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8'
}

/** A file's text without its byte order mark. Throws an `EncodingError` rather than guess a code page. */
export function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes)
  let text: string
  try {
    text = new TextDecoder(encoding, {fatal: true}).decode(bytes)
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes)
    const line = lossy.slice(0, lossy.indexOf('\uFFFD')).split('\n').length
    const likely = encoding === 'utf-8' ? ' (a legacy code page such as Windows-1252?)' : ''
    throw new EncodingError(
      `Unexpected bytes on line ${line} that are not ${encoding.toUpperCase()}${likely}, ${advice}`
    )
  }
  if (text.slice(0, 64).includes('\0')) {
    throw new EncodingError(`Unexpected NUL bytes (binary, UTF-32, or UTF-16 without a mark?), ${advice}`)
  }
  return text
}

export function withoutBom(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text
}

/** Without a byte order mark, and with LF line ends. */
export function cleanText(raw: string): string {
  return withoutBom(raw).replace(/\r\n?/g, '\n')
}
