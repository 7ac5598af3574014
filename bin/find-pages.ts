import {existsSync, statSync} from 'node:fs'
import path from 'node:path'
import {globSync, isDynamicPattern} from 'tinyglobby'

export interface Pages {
  /** Absolute, sorted within each input. */
  files: string[]
  /** The deepest folder that holds every input. */
  base: string
  /** The inputs that led to no page. */
  missing: string[]
}

/** Put in an output folder that lies inside an input folder, so that the next run does not read its pages. */
export const outputMarker = '.remark-quilt-output'

/** In a folder or a glob, partials (`_name`) and overlays are not pages. A file that is named always is. */
export function findPages(inputs: readonly string[], extensions: readonly string[]): Pages {
  const found = inputs.map((input) => ({input, ...expand(input, extensions)}))
  const bases = found.filter(({files}) => files.length > 0).map(({base}) => base)
  return {
    files: [...new Set(found.flatMap(({files}) => files))],
    base: bases.reduce(commonFolder, bases[0] ?? process.cwd()),
    missing: found.filter(({files}) => files.length === 0).map(({input}) => input)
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

function expand(input: string, extensions: readonly string[]): {base: string; files: string[]} {
  const absolute = path.resolve(input)
  if (existsSync(absolute) && !statSync(absolute).isDirectory())
    return {base: path.dirname(absolute), files: [absolute]}

  const segments = input.split(path.sep === '/' ? '/' : /[/\\]/)
  const dynamic = existsSync(absolute)
    ? segments.length
    : segments.findIndex((segment) => segment && isDynamicPattern(segment))
  if (dynamic < 0) return {base: absolute, files: []}
  const base = path.resolve(segments.slice(0, dynamic).join('/') || (dynamic > 0 ? '/' : '.'))
  const pattern = segments.slice(dynamic).join('/') || '**/*'
  const named = (file: string): boolean =>
    extensions.includes(path.extname(file).toLowerCase()) ||
    (/\.\w+$/.test(pattern) && file.endsWith(path.extname(pattern)))
  const files = globSync(pattern, {cwd: base, ignore: ['**/node_modules/**']})
    .filter((file) => named(file) && !/\.overlay\.md$/i.test(file) && !isOutput(base, file))
    .filter((file) => /(?:^|\/)_/.test(pattern) || !/(?:^|\/)_/.test(file))
  return {base, files: files.sort().map((file) => path.resolve(base, file))}
}

function isOutput(base: string, file: string): boolean {
  const folder = path.dirname(file)
  return (
    folder !== '.' &&
    folder !== file &&
    (existsSync(path.join(base, folder, outputMarker)) || isOutput(base, folder))
  )
}

function commonFolder(left: string, right: string): string {
  return isInside(left, right) || left === path.dirname(left) ? left : commonFolder(path.dirname(left), right)
}
