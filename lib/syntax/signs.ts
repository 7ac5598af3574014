const fenceThenKey = /---[^\S\r\n]*[\r\n][\s>]*[^\s:>]+\s?:/
/** Includes in a line and remark-extend's fences are found after parsing, so no grammar knows them. */
export const importInText = /:include|::import/

/**
 * For each syntax that is on by default, what a text must hold for its grammars to read anything in it. The list is
 * apart from the catalog so that a host can pass over ordinary pages without loading any syntax.
 */
export const signs = {
  section: [fenceThenKey, /layout\s*:/],
  part: [/\|\|\|/],
  comment: [/block\s*:\s*id/],
  segment: [/±/],
  include: [importInText],
  meta: [fenceThenKey, /---\s*meta/],
  snippet: [/@\[/],
  blockdown: [/---!/]
}

const anySign = new RegExp([...new Set(Object.values(signs).flat())].map(({source}) => source).join('|'), 'i')

export function hasSign(text: string): boolean {
  return anySign.test(text)
}
