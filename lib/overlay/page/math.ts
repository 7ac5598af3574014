import type {Grammar} from '../../markers/grammar.js'
import {literalMarker} from './fences.js'

/** A block of maths, from a line that starts with `$$` to one that ends with it. Without an end it is ordinary text. */
export const mathGrammar: Grammar = {
  name: 'math',
  open({source}) {
    if (!source.includes('$$')) return undefined
    return {
      starts: '$',
      match({text, under, below}) {
        const first = text.trimEnd()
        if (/^\$\$[^$]+\$\$$/.test(first))
          return under === 'paragraph' ? undefined : literalMarker('math', [first])
        if (!/^\$\$[^$]*$/.test(first)) return undefined
        const lines = [first]
        for (let line = below(1); line !== undefined; line = below(lines.length)) {
          lines.push(line)
          if (line.trimEnd().endsWith('$$')) return literalMarker('math', lines)
          if (/^\s*(?:\$\$|```|~~~)/.test(line)) break
        }
        return undefined
      }
    }
  }
}

/** As in Pandoc, a formula has no space just inside its dollars and no digit after them, so prices are not formulas. Nor is `${a}/${b}`. */
export const formulaPattern =
  /\$\$(?:[^$\\`]|\\[\s\S]){1,2000}\$\$|\$(?!\s)(?:[^$\\`]|\\[\s\S]){1,500}(?<!\s)\$(?![\d{])/

const codeOrFormula = new RegExp(`\\\\.|(\`+)[^\`]+\\1|(${formulaPattern.source})`, 'g')

/** Replaces each formula in a line of prose, and leaves inline code and escaped dollars alone. */
export function replaceFormulas(text: string, replace: (formula: string) => string): string {
  if (!text.includes('$')) return text
  return text.replace(codeOrFormula, (all, _, formula?: string) => (formula ? replace(formula) : all))
}

/** The formulas in prose, letter for letter: Markdown would read their backslashes as escapes and drop them. */
export function formulasIn(text: string): string {
  let formulas = ''
  replaceFormulas(text, (formula) => {
    formulas += formula.replace(/\n[\s>]*|\s/g, '')
    return formula
  })
  return formulas
}
