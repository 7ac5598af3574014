import {encodingOf} from '../../lib/text/decode.js'

/** Gives text the encoding of the file whose content is `model`, and its byte order mark. */
export function encodeLike(model: Buffer, text: string): Buffer {
  const encoding = encodingOf(model)
  const mark = encoding !== 'utf-8' || model.toString('utf8', 0, 3) === '\uFEFF' ? '\uFEFF' : ''
  const encoded = Buffer.from(mark + text, encoding === 'utf-8' ? 'utf8' : 'utf16le')
  return encoding === 'utf-16be' ? encoded.swap16() : encoded
}
