// remark-cli tells a plugin neither which config file it has read nor where that is, and gives every file the shell's
// folder as its `cwd`. So the config file is looked for again here, in the way that remark-cli looks for it.
import {dirname, join, relative, resolve} from 'pathe'
import type {VFile} from 'vfile'
import {readBytes, realPathOf, versionOf} from '#platform'
import {isInside} from '../../../lib/files/paths.js'
import {isRecord} from '../../../lib/values/json.js'

const configNames = ['', '.json', '.cjs', '.mjs', '.js', '.yaml', '.yml'].map((end) => `.remarkrc${end}`)
const pathOptions = ['root', 'directory', 'overlays', 'pageSchema', 'sectionSchema', 'metaSchema']

/** Does `work` while the file's `cwd` is the folder of remark-cli's config file. Other hosts' files are left alone. */
export function inConfigFolder<Result>(file: VFile, options: object, work: () => Result): Result {
  const {cwd, history} = file
  const folder = file.data.unifiedEngineGiven ? baseFolder(file, options) : undefined
  if (!folder || folder === resolve(cwd)) return work()

  const known = file.messages.length
  function restore(): void {
    Object.assign(file, {cwd, history})
    for (const message of file.path ? file.messages.slice(known) : []) {
      message.name = file.path + message.name.slice(message.file?.length)
      message.file = file.path
    }
  }
  Object.assign(file, {cwd: folder, history: history.map((path) => relative(folder, resolve(cwd, path)))})
  let result: Result | undefined
  try {
    result = work()
    return result instanceof Promise ? (result.finally(restore) as Result) : result
  } finally {
    if (!(result instanceof Promise)) restore()
  }
}

/**
 * Options may also come from `--use`, or be written for the shell's folder. So where the two folders differ, the one
 * in which more of the options' paths exist is taken. If that does not decide, it is the config's folder, unless this
 * would narrow the default `root`, or widen it beyond the package or repository that the shell is in.
 */
function baseFolder(file: VFile, options: object): string {
  const shell = resolve(file.cwd)
  const start = file.path ? dirname(resolve(shell, file.path)) : shell
  const config = foldersUpFrom(start).find(holdsConfig)
  if (!config || config === shell) return shell

  const paths = pathsIn(options)
  const found = (base: string): number => paths.filter((path) => realPathOf(resolve(base, path))).length
  if (found(config) !== found(shell)) return found(config) > found(shell) ? config : shell
  const between = foldersUpFrom(shell).filter((folder) => folder !== config && isInside(config, folder))
  const isProject = (folder: string): boolean =>
    ['package.json', '.git'].some((name) => realPathOf(join(folder, name)))
  return isInside(config, shell) && !between.some(isProject) ? config : shell
}

function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))]
}

function holdsConfig(folder: string): boolean {
  if (configNames.some((name) => versionOf(join(folder, name)))) return true
  try {
    return 'remarkConfig' in JSON.parse(new TextDecoder().decode(readBytes(join(folder, 'package.json'))))
  } catch {
    return false
  }
}

/** The paths that the options name. Of a pattern for snippets, that is the folder before the first wildcard. */
function pathsIn(options: object): string[] {
  return [options, ...Object.values(options)].filter(isRecord).flatMap((own) => {
    const strings = (value: unknown): string[] => [value].flat().filter((item) => typeof item === 'string')
    const folders = strings(own.files).map((pattern) => pattern.replace(/[^/]*[*?{[!].*/, ''))
    return [...pathOptions.flatMap((key) => strings(own[key])), ...folders]
  })
}
