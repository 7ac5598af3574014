import {dirname, resolve} from 'pathe'
import {FileError} from '../../files/file-error.js'
import {Loader, type LoaderOptions} from '../../files/loader.js'
import {fileRules} from '../../files/options.js'
import {nameOf} from '../../files/paths.js'
import {quote} from '../../messages/wording.js'
import {parseJsonText} from '../../text/json-syntax.js'
import {checkOptions, isFunction, isLimit, isOneOf, type Rules} from '../../values/options.js'
import {runTask} from '../../values/task.js'
import {DataError} from './data-error.js'
import {MacroExpansion} from './expansion.js'
import {type SpecialCharacter, specialCharacters} from './macros.js'

export interface JsonImportOptions extends LoaderOptions {
  /** The character that starts a macro. Default: `'$'`. */
  specialCharacter?: SpecialCharacter | null | undefined
  /** How deeply `import` macros may nest, where 0 allows none. Text imports do not count. Default: no limit. */
  maxDepth?: number | null | undefined
  /** The function that parses the file and those that it imports. Default: `JSON.parse`. */
  jsonParser?: ((text: string) => unknown) | null | undefined
  /** The folder that every file must be in. Default: none, so any file can be read. */
  root?: string | null | undefined
  /** How many characters the macros may bring in. Default: 20 million. */
  maxExpandedSize?: number | null | undefined
}

/** A JSON file with its macros expanded. Rejects with a `DataError`. */
export async function expandJsonFile(file: string, options: JsonImportOptions): Promise<unknown> {
  const parse = options.jsonParser ?? parseJsonText
  const expansion = new MacroExpansion({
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

const rules: Rules<JsonImportOptions> = {
  ...fileRules,
  specialCharacter: isOneOf(...specialCharacters),
  maxDepth: isLimit,
  jsonParser: isFunction,
  maxExpandedSize: isLimit
}

/** The value of a JSON file, with `${import:…}`, `${import-text:…}` and `${import-first-line:…}` expanded. */
export async function readJsonWithImports(
  file: string,
  options?: JsonImportOptions | null
): Promise<unknown> {
  if (typeof file !== 'string')
    throw new TypeError(`Unexpected ${quote(file)} as the file for \`readJsonWithImports\`, expected a path`)
  try {
    return await expandJsonFile(file, checkOptions('readJsonWithImports', options, rules))
  } catch (thrown) {
    throw thrown instanceof DataError ? asOriginal(thrown) : thrown
  }
}

/** Callers tell errors apart as they did with the original: by name, by `code`, or as their parser's own. */
function asOriginal({message: details, fault: {chain, isSyntax, cause}}: DataError): Error {
  const files = chain.map((path) => nameOf(path, resolve())).join(' → ')
  const message = files ? `In ${files}: ${details}` : details
  const error = cause instanceof Error ? cause : new Error(message)
  if (error !== cause) error.name = isSyntax ? 'ParseError' : 'JsonReadError'
  const code = cause instanceof FileError ? codeOf(cause) : undefined
  return Object.assign(error, {message, importChain: chain, details}, code && {code})
}

function codeOf({ruleId, cause}: FileError): string | undefined {
  return ruleId === 'file-missing' ? 'ENOENT' : (cause as {code?: string} | undefined)?.code
}
