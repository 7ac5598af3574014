import {resolve} from 'pathe'
import type {VFile} from 'vfile'
import {isFunction, isLimit, isString, type Rules} from '../values/options.js'
import type {LoaderOptions, ReadScope} from './loader.js'

export interface FileOptions extends LoaderOptions {
  /** The folder that every file must be in. Default: the file's `cwd`. */
  root?: string | null | undefined
}

export const fileRules: Rules<FileOptions> = {root: isString, load: isFunction, maxFileSize: isLimit}

export interface PageScope extends ReadScope {
  root: string
  cwd: string
  /** The page's absolute path. A page without one counts as lying in `root`. */
  path: string
}

/** The file that is being processed, and the function that records what it depends on. */
export interface DependentFile {
  readonly file: VFile
  readonly host?: {fallbackPath?(path: string, file: VFile): string | undefined}
  depend(absolutePath: string): void
}

export function scopeOf(page: DependentFile, root: string | null | undefined): PageScope {
  const cwd = resolve(page.file.cwd)
  const folder = resolve(cwd, root ?? '.')
  const path = page.file.path ? resolve(cwd, page.file.path) : resolve(folder, '(page)')
  const fallback = (missing: string) => page.host?.fallbackPath?.(missing, page.file)
  return {root: folder, cwd, path, depend: page.depend, fallback}
}
