import type {Literal} from 'mdast'
import type {Position} from 'unist'
import type {Problem} from '../messages/problem.js'
import {type Line, nextLine, prefixOf} from '../text/lines.js'
import type {Grammar, Marker, MarkerSite, Matcher} from './grammar.js'

export interface FoundMarker {
  marker: Marker
  grammar: Grammar
}

export interface SyntaxProblem extends Problem {
  grammar?: Grammar
}

/**
 * Asks the grammars about sites in one text, and remembers the answers.
 *
 * They look ahead in the source, not through the tokenizer: micromark cannot undo lines that a failed construct
 * has held, so lists and quotes after a near miss would be lost.
 */
export class MarkerReader {
  foundAny = false
  foundInText = false
  readonly problems: SyntaxProblem[] = []
  /** Offsets of markers whose lines ran past the end of their container. */
  readonly overran = new Set<number>()
  readonly #answers = new Map<number, FoundMarker | undefined>()

  constructor(
    readonly source: string,
    readonly matchers: readonly {grammar: Grammar; matcher: Matcher}[],
    /** Offsets where an earlier pass found a marker that has no effect. */
    readonly vetoed: ReadonlySet<number>
  ) {}

  answer(offset: number): FoundMarker | undefined {
    return this.#answers.get(offset)
  }

  ask(line: Line, under: MarkerSite['under'], inlineOnly: boolean): FoundMarker | undefined {
    if (!this.#answers.has(line.offset)) this.#answers.set(line.offset, this.match(line, under, inlineOnly))
    return this.answer(line.offset)
  }

  /** For a driver that comes to each site only once. */
  match(line: Line, under: MarkerSite['under'], inlineOnly: boolean): FoundMarker | undefined {
    if (this.vetoed.has(line.offset)) return undefined
    let site: MarkerSite | undefined
    let miss: SyntaxProblem | undefined
    for (const {grammar, matcher} of this.matchers) {
      if ((inlineOnly && !grammar.inline) || !matcher.starts.includes(this.source[line.offset] ?? '\n'))
        continue
      site ??= new SourceSite(this.source, line, under)
      const result = matcher.match(site)
      const problem = result?.problem && {
        ...result.problem,
        place: result.problem.place ?? placeOf(line),
        grammar
      }
      if (result && result.role !== 'miss') {
        if (problem) this.problems.push(problem)
        if (result.more) for (const other of result.more) this.problems.push({...other, grammar})
        this.foundAny = true
        return {marker: result, grammar}
      }
      miss ??= problem
    }
    if (miss) this.problems.push(miss)
    return undefined
  }
}

class SourceSite implements MarkerSite {
  readonly text: string
  readonly line: number
  readonly column: number
  readonly under: MarkerSite['under']
  readonly #source: string
  readonly #first: Line
  #lines: (Line | undefined)[] | undefined
  #prefix: string | undefined

  constructor(source: string, line: Line, under: MarkerSite['under']) {
    this.text = source.slice(line.offset, line.end)
    this.line = line.number
    this.column = line.offset - line.start + 1
    this.under = under
    this.#source = source
    this.#first = line
  }

  // A field, so that a copy of the site has it too.
  readonly below = (distance: number): string | undefined => {
    this.#prefix ??= prefixOf(this.#source, this.#first)
    this.#lines ??= [this.#first]
    const lines = this.#lines
    for (let last = lines.at(-1); last && lines.length <= distance; last = lines.at(-1)) {
      lines.push(nextLine(this.#source, last, this.#prefix, this.#first.indent))
    }
    const found = lines[distance]
    return found && this.#source.slice(found.offset, found.end)
  }
}

export function placeOf({number, start, offset, end}: Line): Position {
  return {
    start: {line: number, column: offset - start + 1, offset},
    end: {line: number, column: end - start + 1, offset: end}
  }
}

/** Exists only between parsing and grouping. */
export interface MarkerNode extends Literal, FoundMarker {
  type: 'quiltMarker'
}
