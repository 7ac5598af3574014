import type {Environment, ILoader, LoaderSource} from 'nunjucks'
import {dirname, resolve} from 'pathe'
import {loadNunjucks} from '#nunjucks'
import type {Files} from '../keyed/load-values.js'
import {checkOptions, isString} from '../suite/options.js'
import {filesOf, type KeyedDocument, type KeyedOptions, keyedRules, readDocument, runNow} from './keyed.js'
import {requireText} from './refuse.js'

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
  return typeof template === 'string' ? environmentFor(files).renderString(template, data) : data
}

function environmentFor({loader, scope, folders}: Files): Environment {
  const nunjucks = loadNunjucks()
  const templates = {
    isRelative: (name: string) => /^\.\.?\//.test(name),
    resolve: (from: string, name: string) => resolve(dirname(from), name),
    getSource(name: string): LoaderSource | null {
      const file = runNow(loader.find(resolve(...folders, name), scope))
      if (!file) return null
      // Nunjucks would throw an included file's syntax error in a later tick, where nobody can catch it.
      new nunjucks.Template(file.text, environment, file.path, true)
      return {src: file.text, path: file.path, noCache: false}
    }
  }
  const environment: Environment = new nunjucks.Environment(templates as ILoader, {autoescape: true})
  return environment
}
