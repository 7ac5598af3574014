import {quote} from '../../messages/wording.js'
import {withoutBom} from '../../text/decode.js'
import {readYamlValue} from '../../yaml/read.js'
import type {MachineUnit, Term} from './engine.js'
import {decodeReferences} from './pieces.js'

/**
 * Reads a JSON or YAML map, or lines of a term and its translation as a spreadsheet saves them. A term with no
 * translation stays as it is. Throws an error that says what is wrong.
 */
export function readGlossary(input: string, fileName: string): Term[] {
  const text = withoutBom(input)
  const pairs = /\.(?:json|ya?ml)$/i.test(fileName) ? pairsOfMap(text) : pairsOfLines(text)
  const terms = pairs.flatMap((pair) => {
    const [source, translation] = pair.map((cell) => cell.trim().replace(/\s+/g, ' ').normalize())
    return source ? {source, translation: translation || source} : []
  })
  if (terms.length === 0) throw new Error('It has no terms')
  return terms
}

function pairsOfMap(text: string): string[][] {
  const {value, problem} = readYamlValue(text)
  if (problem) throw new Error(problem.reason)
  if (!value || typeof value !== 'object' || Array.isArray(value))
    throw new Error('Expected a map from each term to its translation')
  return Object.entries(value).map(([term, translation]) => {
    if (translation === null || typeof translation === 'string') return [term, translation ?? '']
    throw new Error(`Unexpected ${quote(translation)} for ${quote(term)}, expected a string`)
  })
}

/** The separator is the one that most lines have outside their quotes. Columns after the second are for people. */
function pairsOfLines(text: string): string[][] {
  const lines = text.split(/\r\n?|\n/).map((line) => (/^\s*(?:#|sep=.$)/.test(line) ? '' : line))
  const bare = lines.map((line) => line.replace(/"[^"]*"/g, ''))
  const linesWith = (mark: string): number => bare.filter((line) => line.includes(mark)).length
  const [separator] = ['\t', '=', ';', ','].sort((left, right) => linesWith(right) - linesWith(left))
  const cell = new RegExp(
    `(?:^|${separator})(?: *"((?:[^"]|"")*)" *(?=${separator}|$)|([^${separator}]*))`,
    'g'
  )
  return lines.map((line, index) => {
    if (line.startsWith(separator as string)) return []
    const cells = Array.from(line.matchAll(cell)).slice(0, 2)
    if (cells.some(([, , plain]) => /^ *"[^"]*$/.test(plain ?? '')))
      throw new Error(`Line ${index + 1}: Expected the quotes to be closed on their line`)
    return cells.map(([, quoted, plain = '']) => quoted?.replaceAll('""', '"') ?? plain)
  })
}

/** The terms that occur in the units, in any case and also as a part of a word. */
export function termsIn(glossary: readonly Term[], units: readonly MachineUnit[]): Term[] {
  const xml = units.map(({text}) => text).join('\n')
  const text = decodeReferences(xml.replace(/<[^>]*>/g, ''))
    .replace(/\s+/g, ' ')
    .normalize()
    .toLowerCase()
  return glossary.filter(({source}) => text.includes(source.toLowerCase())).map((term) => ({...term}))
}
