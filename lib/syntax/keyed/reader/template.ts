import {checkOptions, isString, requireText} from '../../../values/options.js'
import {renderTemplate} from './nunjucks.js'
import {filesOf, type KeyedDocument, type KeyedOptions, keyedRules, readDocument} from './parse.js'

export interface KeyedRenderOptions extends KeyedOptions {
  /** Nunjucks source text. It is code, so it must not come from someone you do not trust. */
  template?: string | null | undefined
}

const rules = {...keyedRules, template: isString}

/** Renders keyed blocks with a Nunjucks template, which may extend and include files. Without one, gives the data. */
export function renderKeyedBlocks(text: string, options: KeyedRenderOptions & {template: string}): string
export function renderKeyedBlocks(
  text: string,
  options?: (KeyedOptions & {template?: null | undefined}) | null
): KeyedDocument
export function renderKeyedBlocks(text: string, options?: KeyedRenderOptions | null): string | KeyedDocument
export function renderKeyedBlocks(text: string, options?: KeyedRenderOptions | null): string | KeyedDocument {
  requireText(text, 'renderKeyedBlocks')
  const {template, ...rest} = checkOptions<KeyedRenderOptions>('renderKeyedBlocks', options, rules)
  const files = filesOf(rest)
  const data = readDocument(text, files)
  return typeof template === 'string' ? renderTemplate(template, data, files) : data
}
