export interface Message {
  msgctxt?: string
  msgid: string
  msgid_plural?: string
  msgstr: string[]
}

/**
 * `gettext-parser` imports Node's streams, so no browser can load it. The text has already been checked and made
 * regular: it has no comments, every message starts with `msgctxt`, and its escapes are those of JSON.
 */
export function parseMessages(text: string): Message[] {
  const messages: Message[] = []
  for (const line of text.split('\n')) {
    const keyword = line.slice(0, line.indexOf(' '))
    const value: string = JSON.parse(line.slice(keyword.length).replace(/[^ -\uFFFF]/g, escaped))
    if (keyword === 'msgctxt') messages.push({msgid: '', msgstr: []})
    const message = messages.at(-1) as Message
    if (keyword === 'msgctxt' || keyword === 'msgid' || keyword === 'msgid_plural') message[keyword] = value
    else message.msgstr.push(value)
  }
  return messages
}

const escaped = (character: string): string => JSON.stringify(character).slice(1, -1)
