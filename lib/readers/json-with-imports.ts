import {resolve} from 'pathe'
import {DataError} from '../data/data-error.js'
import {expandJsonFile, type JsonImportOptions} from '../data/json-file.js'
import {specialCharacters} from '../data/macros.js'
import {FileError} from '../files/file-error.js'
import {fileRules, isLimit} from '../files/options.js'
import {nameOf} from '../files/paths.js'
import {quote} from '../messages/wording.js'
import {checkOptions, isFunction, isOneOf, type Rules} from '../suite/options.js'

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
