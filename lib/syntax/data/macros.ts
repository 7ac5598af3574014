import {nearest, quote, suggest} from '../../messages/wording.js'
import {toJsonText} from '../../values/json.js'

const names = ['import', 'import-text', 'import-first-line'] as const

export const specialCharacters = ['#', '$', '%', '&', '@'] as const

export type SpecialCharacter = (typeof specialCharacters)[number]

export interface Macro {
  name: (typeof names)[number]
  file: string
}

export interface MacroSyntax {
  special: SpecialCharacter
  /** A special character that starts nothing is an error, not text. */
  strict: boolean
}

/** A string's literal text and macros in order, or what is wrong with it. */
export type ParsedMacros =
  {pieces: (string | Macro)[]; fault?: undefined} | {fault: string; isSyntax: boolean}

const head = /\{([a-z-]+)([:}])/y
const likelyMacro = /\$\{([a-z-]+)(?::([^}$]{0,200})|\})/g

export function readMacros(text: string, dialect: MacroSyntax): ParsedMacros {
  const {special, strict} = dialect
  const escaped = quote(special + special)
  const pieces: (string | Macro)[] = []
  let literal = ''
  let from = 0
  for (let at = text.indexOf(special); at >= 0; at = text.indexOf(special, from)) {
    literal += text.slice(from, at)
    head.lastIndex = at + 1
    const [opening = '', name = '', next] = head.exec(text) ?? []
    const start = at + 1 + opening.length
    if (!opening || (!strict && !isMeant(name, next === ':' ? text.slice(start, start + 200) : undefined))) {
      const isEscape = text[at + 1] === special
      if (strict && !isEscape) {
        const fault = `Unexpected ${quote(special)} at character ${at + 1} of ${quote(text)}, expected ${escaped} for the sign itself, or a macro such as \`${special}{import:file}\``
        return {fault, isSyntax: true}
      }
      literal += special
      from = at + (isEscape ? 2 : 1)
      continue
    }
    const argument = next === ':' ? readArgument(text, start, dialect) : {file: '', end: start}
    if (!argument) {
      const fault = `Unexpected ${quote(text.slice(at))}, expected \`}\` after the file name, and in the name ${escaped} for ${quote(special)} and \`${special}}\` for \`}\``
      return {fault, isSyntax: true}
    }
    if (!isName(name))
      return {fault: `Unexpected macro ${quote(name)}${suggest(name, names)}`, isSyntax: false}
    if (!argument.file)
      return {fault: `Missing file name in ${quote(text.slice(at, argument.end))}`, isSyntax: false}
    if (literal) pieces.push(literal)
    pieces.push({name, file: argument.file})
    literal = ''
    from = argument.end
  }
  literal += text.slice(from)
  if (literal) pieces.push(literal)
  if (pieces.length > 1 && pieces.some((piece) => typeof piece !== 'string' && piece.name === 'import')) {
    const fault = `Unexpected \`import\` beside other text in ${quote(text)}, expected it as the whole string, or \`import-text\``
    return {fault, isSyntax: false}
  }
  return {pieces}
}

/** Whether any string in `value` has one of our macros, an escaped one, or a misspelt one. */
export function usesMacros(value: unknown): boolean {
  if (typeof value === 'object' && value !== null) return Object.values(value).some(usesMacros)
  if (typeof value !== 'string' || !value.includes('${')) return false
  return [...value.matchAll(likelyMacro)].some(([, name = '', rest]) => isMeant(name, rest))
}

/** A copy of JSON data that uses macros, which expands to that data itself. */
export function escapeMacros<Value>(value: Value): Value {
  const escaped = (text: string): string => text.replace(/\$(?=\$|\{[a-z-]+[:}])/g, '$$$$')
  return JSON.parse(toJsonText(value), (_, item) => (typeof item === 'string' ? escaped(item) : item))
}

function isName(name: string): name is Macro['name'] {
  return (names as readonly string[]).includes(name)
}

/** Pages also hold placeholders for other tools, such as `${version}` and `${port:8080}`. */
function isMeant(name: string, rest: string | undefined): boolean {
  if (isName(name)) return true
  const namesFile = rest !== undefined && /^[^}]*\.[a-z]/i.test(rest)
  return namesFile && (/^(?:import-|include)/.test(name) || nearest(name, names) !== undefined)
}

function readArgument(
  text: string,
  start: number,
  {special, strict}: MacroSyntax
): {file: string; end: number} | undefined {
  let file = ''
  for (let at = start; at < text.length; at++) {
    if (text[at] === '}') return {file, end: at + 1}
    if (text[at] === special) {
      if (text[at + 1] === special || text[at + 1] === '}') at++
      else if (strict) return undefined
    }
    file += text[at]
  }
  return undefined
}
