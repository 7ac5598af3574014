import {type Problem, warning} from '../messages/problem.js'
import {nearest, quote} from '../messages/wording.js'

export const placeholder = /\{\{ *([^\s{}]+) *\}\}/g

/** The variables of one directive, over those of the directives around it. It notes which names were asked for. */
export class Variables {
  /** All values by name, the inherited ones too. */
  readonly values: ReadonlyMap<string, string>
  readonly #own: ReadonlyMap<string, string>
  readonly #outer: Variables | undefined
  readonly #used = new Set<string>()
  readonly #unfilled = new Set<string>()

  constructor(own: ReadonlyMap<string, string> = new Map(), outer?: Variables) {
    this.values = outer?.values.size ? new Map([...outer.values, ...own]) : own
    this.#own = own
    this.#outer = outer
  }

  get(name: string): string | undefined {
    const value = this.#own.get(name) ?? this.#outer?.get(name)
    if (value === undefined) this.#unfilled.add(name)
    else this.#used.add(name)
    return value
  }

  /** Fills the placeholders of a text in one pass, so a value is never searched for placeholders of its own. */
  fill(text: string, adapt?: (value: string) => string): string {
    if (this.values.size === 0 || !text.includes('{{')) return text
    return text.replace(placeholder, (written, name: string) => {
      const value = this.get(name.normalize())
      return value === undefined ? written : (adapt?.(value) ?? value)
    })
  }

  /** Finds the directive's own variables that filled nothing, while a placeholder of a similar name stayed unfilled. */
  nearMisses(): Problem[] {
    return [...this.#own.keys()].flatMap((name) => {
      const meant = this.#used.has(name) ? undefined : nearest(name, this.#unfilled)
      if (meant === undefined) return []
      const reason = `Unexpected ${quote(`var-${name}`)}, which fills nothing while ${quote(`{{${meant}}}`)} stays unfilled, did you mean ${quote(`var-${meant}`)}?`
      return warning('include-variable', reason)
    })
  }
}
