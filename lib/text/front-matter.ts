/** How many lines the front matter has, with its fences; none unless it is closed. */
export function frontMatterLines(source: string): number {
  const close = /^---[\t ]*[\r\n]/.test(source) ? /[\r\n]---[\t ]*(?:[\r\n]|$)/.exec(source) : undefined
  return close ? source.slice(0, close.index + 1).split(/\r\n?|\n/).length : 0
}

/** Checked first, because remark-frontmatter loses every list and quote in a file whose `---` is never closed. */
export function startsWithFrontMatter(source: string): boolean {
  return frontMatterLines(source) > 0
}

/** Turns non-breaking spaces after the fences of front matter into spaces, which keeps every offset. */
export function withPlainFences(document: string): string {
  const open = /^\uFEFF?---[\t \u00A0]*(?=[\r\n]+\p{L}[^\s:]*:)/u.exec(document)?.[0]
  const close = open && /[\r\n]---[\t \u00A0]*(?=[\r\n]|$)/.exec(document)
  if (!close || !(open + close[0]).includes('\u00A0')) return document
  const plain = (fence: string): string => fence.replaceAll('\u00A0', ' ')
  const between = document.slice(open.length, close.index)
  return plain(open) + between + plain(close[0]) + document.slice(close.index + close[0].length)
}

/** Where the YAML of front matter starts. */
export const firstKey = {line: 2, column: 1}

/** What follows the first line of a clean text up to a `---` line, and what follows that. */
export function splitAtFence(text: string): {yaml: string; body: string} | undefined {
  const start = text.indexOf('\n')
  const fence = /\n---[^\S\n]*(?:\n|$)/.exec(text)
  return fence
    ? {yaml: text.slice(start + 1, fence.index), body: text.slice(fence.index + fence[0].length)}
    : undefined
}

/** Puts blank lines above `body`, which is the end of `text`, so that it keeps its line numbers. */
export function inPlace(body: string, text: string): string {
  return text.slice(0, text.length - body.length).replace(/[^\n]+/g, '') + body
}
