import {dirname, normalize, resolve} from 'pathe'
import type {Search} from '../../expand/find-file.js'
import {findMatches, inNaturalOrder, withSlashes} from '../../expand/find-matches.js'
import {ImportError} from '../../expand/importer.js'
import {locate, nameOf} from '../../files/paths.js'
import {error} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {badInclude, type IncludeRequest} from './request.js'

/** Gives the paths of the files that a glob includes, in natural order, and makes the page depend on their folders. */
export function pathsForGlob(
  {path: written, optional}: IncludeRequest,
  {context, loader, scope}: Search
): string[] {
  if (!loader.usesDisk)
    throw badInclude('Cannot use `glob` with the option `load`, which cannot list a folder, expected `file`')
  const pattern = withSlashes(written)
  const start = pattern.startsWith('/') ? scope.root : dirname(context.holder.path)
  const search = (folder: string, rest: string) =>
    context.once(`glob\0${folder}\0${rest}`, () => {
      try {
        return findMatches([rest.replace(/^\/+/, '')], folder, scope, (real) => loader.permits(real, scope))
      } catch {
        // The library throws on a pattern that is very long, or is nothing but dots.
        throw badInclude(
          `Cannot use the glob ${quote(written)}, expected a pattern such as \`./chapters/*.md\``
        )
      }
    })
  const found = search(start, pattern)
  // A host that has copied the page to another folder says where `../` led before.
  const [up = ''] = /^(?:\.\.\/)+/.exec(pattern) ?? []
  const before = up && found.files.length === 0 && scope.fallback?.(resolve(start, up))
  const {files, folders, faults} = before ? search(before, pattern.slice(up.length)) : found
  for (const folder of folders) context.page.depend(folder)
  if (faults[0]) throw faults[0]

  // A hand-written overlay may lie beside its page, and is no content.
  const own = [context.top.real, context.holder.real].map(normalize)
  const others = files.filter((path) => !own.includes(locate(path).real) && !/\.overlay\.md$/i.test(path))
  if (others.length > 0 || optional) return inNaturalOrder(others)
  const which = files.length > 0 ? 'other than the page itself or an overlay ' : ''
  const reason = `Cannot find a file ${which}that matches ${quote(written)}, starting at ${quote(start === scope.cwd ? '.' : nameOf(start, scope.cwd))}, expected at least one, or \`optional\``
  throw new ImportError(error('file-missing', reason))
}
