import {findLiterals, nameOfTag, wordsAround} from './literals.js'

/** Elements that have no end tag, or need none. */
const needsNoEnd =
  /^(?:area|base|body|br|col|colgroup|d[dt]|embed|frame|head|hr|html|img|input|li|link|meta|optgroup|option|p|param|source|t[dhr]|tbody|tfoot|thead|track|wbr)$/
const fencedCode = /^[ \t>]*(`{3,}|~{3,})[^`\n]*\n[\s\S]*?(?:^[ \t>]*\1|(?![\s\S]))/gm
const commentOrScript = /<!--[\s\S]*?-->|(<(script|style)\b[^>]*>)[\s\S]*?(?=<\/\2)/g
const containerFence = /^[ \t>]*(?:[-+*] +|\d+[.)] +)?:{3,}(?!:)[ \t]*(.?)/gm

/** For each tag, such as `<div>`, and for `:::`, `<!--` and `$$`, how many more the text opens than it closes. */
export function balanceOf(text: string): Map<string, number> {
  const balance = new Map<string, number>()
  if (!/<|:::|\$\$/.test(text)) return balance
  const add = (name: string, step: number): void => void balance.set(name, (balance.get(name) ?? 0) + step)
  const markup = text.replace(fencedCode, '').replace(commentOrScript, '$1')
  const literals = findLiterals(markup)
  for (const {type, text: tag} of literals) {
    const name = type === 'tag' ? nameOfTag(tag).replace(/^<\/?/, '') : ''
    if (name && !needsNoEnd.test(name) && !tag.endsWith('/>')) add(`<${name}>`, tag.startsWith('</') ? -1 : 1)
  }
  const rest = wordsAround(markup, literals)
  for (const [, name] of rest.matchAll(containerFence)) add(':::', name ? 1 : -1)
  if (/(?<!\\)<!--/.test(rest)) add('<!--', 1)
  if (/^[ \t>]*\$\$/m.test(rest) && rest.split('$$').length % 2 === 0) add('$$', 1)
  return balance
}

/** How the balance changes when the texts in `after` take the place of those in `before`. Names that are even are left out. */
export function changeOfBalance(before: readonly string[], after: readonly string[]): Map<string, number> {
  const change = new Map<string, number>()
  for (const [texts, sign] of [[after, 1] as const, [before, -1] as const])
    for (const [name, count] of texts.flatMap((text) => [...balanceOf(text)]))
      change.set(name, (change.get(name) ?? 0) + count * sign)
  return new Map([...change].filter(([, count]) => count !== 0))
}
