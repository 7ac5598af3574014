import {createRequire} from 'node:module'
import type * as Bundled from './gettext-bundled.js'

interface GettextParser {
  po: {parse(text: string): {translations: Record<string, Record<string, Bundled.Message>>}}
}

/** `require` defers the library and its charset tables to the first PO file, yet stays synchronous. */
export const parseMessages: typeof Bundled.parseMessages = (text) => {
  const {po}: GettextParser = createRequire(import.meta.url)('gettext-parser')
  return Object.values(po.parse(text).translations).flatMap((messages) => Object.values(messages))
}
