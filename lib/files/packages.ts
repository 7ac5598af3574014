import {dirname, join} from 'pathe'
import type {Rule} from '../values/options.js'

const packagePath = /^((?:@[^/\\]+\/)?[^./@\\][^/:\\]*)(?:\/(.*))?$/

/** `@scope/name/a.md` is the file `a.md` of the package `@scope/name`. */
export function splitPackagePath(path: string): {name: string; subpath: string} | undefined {
  const [, name, subpath = ''] = packagePath.exec(path) ?? []
  return name ? {name, subpath} : undefined
}

/** Where Node looks for a package, nearest first. */
export function packageFolders(name: string, start: string): string[] {
  const folders: string[] = []
  for (let folder = start, last = ''; folder !== last; last = folder, folder = dirname(folder))
    folders.push(join(folder, 'node_modules', name))
  return folders
}

export const isPackageList: Rule = {
  expected: 'a list of package names',
  test: (value) =>
    Array.isArray(value) &&
    value.every((name) => typeof name === 'string' && splitPackagePath(name)?.name === name)
}
