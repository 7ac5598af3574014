import {dirname, resolve} from 'pathe'
import {Loader, type LoaderOptions} from '../files/loader.js'
import {runTask} from '../suite/task.js'
import {Expansion} from './expansion.js'
import type {SpecialCharacter} from './macros.js'

export interface JsonImportOptions extends LoaderOptions {
  /** What starts a macro; `$` by default. */
  specialCharacter?: SpecialCharacter | null | undefined
  /** How deeply `import` may nest; 0 allows none. Text imports are exempt. No limit by default. */
  maxDepth?: number | null | undefined
  /** In place of `JSON.parse`, for imported files too. */
  jsonParser?: ((text: string) => unknown) | null | undefined
  /** The folder that no read may leave. Without it, any file can be named. */
  root?: string | null | undefined
  /** How many characters the macros may bring in; 20 million by default. */
  maxExpandedSize?: number | null | undefined
}

/** A JSON file with its macros expanded. Rejects with a `DataError`. */
export async function expandJsonFile(file: string, options: JsonImportOptions): Promise<unknown> {
  const parse = options.jsonParser ?? JSON.parse
  const expansion = new Expansion({
    special: options.specialCharacter ?? '$',
    strict: true,
    loader: new Loader(options),
    scope: {cwd: resolve(), root: typeof options.root === 'string' ? resolve(options.root) : undefined},
    locate: (name, from) => resolve(dirname(from), name),
    parse: ({text}) => parse(text),
    maxDepth: options.maxDepth ?? Number.POSITIVE_INFINITY,
    maxSize: {limit: options.maxExpandedSize ?? 20_000_000, option: 'maxExpandedSize'},
    maxNesting: 500
  })
  return runTask(expansion.ofFile(resolve(file)))
}
