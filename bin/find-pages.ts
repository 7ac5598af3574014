import {type Dirent, existsSync, readdirSync, statSync} from 'node:fs'
import path from 'node:path'
import {globSync, isDynamicPattern} from 'tinyglobby'
import {OutputList} from './output-list.js'

export interface Pages {
  /** Absolute, sorted within each input. */
  files: string[]
  /** The deepest folder that holds every input. */
  base: string
  /** A sentence for each input that led to no page, and for each folder that could not be read. */
  errors: string[]
  /** The paths in which a new page could appear. */
  folders: string[]
}

/** In a folder or a glob, partials (`_name`) and overlays are not pages. A file that is named always is. */
export function findPages(inputs: readonly string[], extensions: readonly string[]): Pages {
  const found = inputs.map((input) => expand(input, extensions))
  const bases = found.filter(({files}) => files.length > 0).map(({base}) => base)
  const errors = found.flatMap(({files, errors}, index) =>
    files.length + errors.length === 0 ? `Cannot find a Markdown page at \`${inputs[index]}\`` : errors
  )
  return {
    files: [...new Set(found.flatMap(({files}) => files))],
    base: bases.reduce(commonFolder, bases[0] ?? process.cwd()),
    errors: [...new Set(errors)],
    folders: found.flatMap(({folders}) => folders)
  }
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file)
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative)
}

/** The current folder, unless the pages are elsewhere: whoever names a folder means its imports to work. */
export function defaultRoot(base: string): string {
  return isInside(process.cwd(), base) ? process.cwd() : path.resolve(base)
}

export function isFolder(input: string): boolean {
  return existsSync(input) && statSync(input).isDirectory()
}

function expand(input: string, extensions: readonly string[]): Pages {
  const absolute = path.resolve(input)
  const found = {errors: [] as string[], folders: [absolute]}
  if (existsSync(absolute) && !isFolder(absolute))
    return {...found, base: path.dirname(absolute), files: [absolute]}

  const segments = input.split(path.sep === '/' ? '/' : /[/\\]/)
  const dynamic = existsSync(absolute)
    ? segments.length
    : segments.findIndex((segment) => segment && isDynamicPattern(segment))
  if (dynamic < 0) return {...found, base: absolute, files: []}
  const base = path.resolve(segments.slice(0, dynamic).join('/') || (dynamic > 0 ? '/' : '.'))
  const pattern = segments.slice(dynamic).join('/') || '**/*'
  const named = (file: string): boolean =>
    extensions.includes(path.extname(file).toLowerCase()) ||
    (/\.\w+$/.test(pattern) && file.endsWith(path.extname(pattern)))
  const isPartial = (name: string): boolean => !/(?:^|\/)_/.test(pattern) && /(?:^|[/\\])_/.test(name)

  // The glob library passes over a folder that it cannot read, so its reads are observed.
  const readFolder = (folder: string, options: {withFileTypes: true}): Dirent[] => {
    found.folders.push(path.resolve(folder))
    try {
      return readdirSync(folder, options)
    } catch (thrown) {
      const {code} = thrown as NodeJS.ErrnoException
      if (code !== 'ENOENT' && code !== 'ENOTDIR' && !isPartial(path.relative(base, folder)))
        found.errors.push(
          `Cannot read the folder \`${path.relative('.', folder) || '.'}\` (${code}), so its pages are left out`
        )
      return []
    }
  }
  const fs = {readdirSync: readFolder as typeof readdirSync}
  const isOutput = outputTest(base)
  const files = globSync(pattern, {cwd: base, ignore: ['**/node_modules/**'], fs}).filter(
    (file) => named(file) && !/\.overlay\.md$/i.test(file) && !isPartial(file) && !isOutput(file)
  )
  return {...found, base, files: files.sort().map((file) => path.resolve(base, file))}
}

/** Makes a function that tells whether a folder below `base` lists a file, named from there, as its output. */
function outputTest(base: string): (file: string) => boolean {
  const lists = new Map<string, OutputList>()
  const isListed = (file: string, folder: string): boolean => {
    if (folder === '.' || folder === path.dirname(folder)) return false
    const list = lists.get(folder) ?? new OutputList(path.resolve(base, folder))
    lists.set(folder, list)
    return list.has(path.resolve(base, file)) || isListed(file, path.dirname(folder))
  }
  return (file) => isListed(file, path.dirname(file))
}

function commonFolder(left: string, right: string): string {
  return isInside(left, right) || left === path.dirname(left) ? left : commonFolder(path.dirname(left), right)
}
