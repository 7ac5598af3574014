import {yamlLibrary} from '#yaml'
import {deepestData} from '../values/json.js'

const collections: ReadonlySet<string> = new Set(['block-map', 'block-seq', 'flow-collection'])

/**
 * Finds the offset where YAML nests deeper than the limit. The `yaml` package builds a document by recursion, and a
 * stack overflow there can abort the process. Its lexer does not recurse, and its parser is stopped at the limit.
 */
export function tooDeepAt(yaml: string): number | undefined {
  // Each level needs one of these characters, so most texts need no closer look.
  if ((yaml.match(/[-:?[{]/g)?.length ?? 0) <= deepestData) return undefined
  const parser = new (yamlLibrary().Parser)()
  for (const lexeme of new (yamlLibrary().Lexer)().lex(yaml)) {
    const {offset} = parser
    Array.from(parser.next(lexeme))
    const {stack} = parser
    if (stack.length > deepestData && stack.filter(({type}) => collections.has(type)).length > deepestData)
      return offset
  }
  return undefined
}
