import {resolve} from 'pathe'
import type {Page} from '../suite/feature.js'
import {isFunction, isString, type Rule, type Rules} from '../suite/options.js'
import type {LoaderOptions, Scope} from './loader.js'

export interface FileOptions extends LoaderOptions {
  /** The folder that no read may leave; the file's `cwd` by default. */
  root?: string | null | undefined
}

export const isLimit: Rule = {
  expected: 'a whole number, or `Infinity`',
  test: (value) => value === Number.POSITIVE_INFINITY || (Number.isInteger(value) && (value as number) >= 0)
}

export const fileRules: Rules<FileOptions> = {root: isString, load: isFunction, maxFileSize: isLimit}

export interface PageScope extends Scope {
  root: string
  cwd: string
  /** The page's absolute path. A page without one counts as lying in `root`. */
  path: string
}

export function scopeOf(page: Page, root: string | null | undefined): PageScope {
  const cwd = resolve(page.file.cwd)
  const folder = resolve(cwd, root ?? '.')
  const path = page.file.path ? resolve(cwd, page.file.path) : resolve(folder, '(page)')
  return {root: folder, cwd, path, depend: page.depend}
}
