/** One piece of prose for an engine. Its texts are XML, with `<x id="1"/>` for a literal and `<g id="2">…</g>` around words. */
export interface MachineUnit {
  text: string
  /** The page's title and the heading above the text, as plain words. It may be empty. */
  context: string
  /** For a stale entry: the source as it was, and its translation. */
  previous?: {text: string; translation: string}
}

export interface Term {
  source: string
  translation: string
}

export interface EngineOptions {
  from: string
  to: string
  /** The terms of `--glossary` that occur in these units. It is absent without that flag. */
  glossary?: Term[]
}

/** It should give one string for each unit. Nothing that it gives is trusted. */
export type Engine = (units: MachineUnit[], options: EngineOptions) => unknown

/** An answer that is not used. Its units are sent once more. */
export class Refusal extends Error {
  override name = 'Refusal'
}

/** The engine cannot go on, so the run ends. */
export class EngineError extends Error {
  override name = 'EngineError'
}

const accents: Record<string, string> = Object.fromEntries(
  Array.from('áçéíñóúýÁÇÉÍÑÓÚÝ', (letter) => [letter.normalize('NFD').charAt(0), letter])
)

/** Gives readable text with accents and brackets, which shows what a site leaves untranslated or cuts off. */
export const pseudoEngine: Engine = (units) =>
  units.map(({text}) => `⟦${text.replace(/<[^>]*>|&\w+;|[a-z]/gi, (found) => accents[found] ?? found)}⟧`)
