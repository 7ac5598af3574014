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
    const line = lossy.slice(0, lossy.indexOf('\uFFFD')).split(/\r\n?|\n/).length
    const cause = isUnmarked(lossy) ? 'UTF-16 without a mark' : 'a legacy code page such as Windows-1252'
    const likely = encoding === 'utf-8' ? ` (${cause}?)` : ''
    throw new EncodingError(
      `Unexpected bytes on line ${line} that are not ${encoding.toUpperCase()}${likely}, ${advice}`
    )
  }
  if (isUnmarked(text)) {
    throw new EncodingError(
      `Unexpected NUL or control bytes (binary, UTF-32, or UTF-16 without a mark?), ${advice}`
    )
  }
  return text
}

/**
 * Whether text that was read as UTF-8 is really UTF-16, UTF-32 or binary. There an ASCII character, such as a line
 * break, comes with a NUL. In Thai, Cyrillic or Arabic, every second byte is another control character.
 */
function isUnmarked(text: string): boolean {
  const start = text.slice(0, 64)
  const controls = start.match(/[^\P{Cc}\t\n\r]/gu)?.length ?? 0
  if (start.includes('\0') || (controls > 2 && controls * 3 > start.length)) return true
  if (!text.includes('\0')) return false
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0
  return count(/\0[\n\r ]|[\n\r ]\0/g) * 2 > count(/[\n\r ]/g)
}

export function withoutBom(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text
}

/** Without a byte order mark, and with LF line ends. */
export function cleanText(raw: string): string {
  return withoutBom(raw).replace(/\r\n?/g, '\n')
}
