import {decode, EncodingError, encodingOf} from './decode.js'

/** The charset that a PO file's header declares. The field may be wrapped anywhere. */
export function declaredCharset(head: string): string | undefined {
  return /Content-Type:[^\n"]*?charset=([\w.:-]+)/i.exec(head.replace(/"[ \t]*\r?\n[ \t]*"/g, ''))?.[1]
}

/** A file's text. A PO file may declare a charset of its own, and any other is read as `decode` reads it. */
export function decodeFile(bytes: Uint8Array, path: string): string {
  if (!/\.pot?$/i.test(path) || encodingOf(bytes) !== 'utf-8' || bytes[0] === 0xef) return decode(bytes)
  const charset = declaredCharset(new TextDecoder().decode(bytes.subarray(0, 16_384)))
  // `CHARSET` is the placeholder of a template.
  if (!charset || /^(?:utf-?8|charset|(?:us-)?ascii)$/i.test(charset)) return decode(bytes)
  try {
    return new TextDecoder(charset, {fatal: true}).decode(bytes)
  } catch {
    throw new EncodingError(
      `Unexpected bytes that are not in the declared charset \`${charset}\`, or an unknown charset, expected UTF-8`
    )
  }
}
