import {InvalidPointerError} from '../errors.js'
import type {PathSegment} from '../types/paths.js'

export function isIndex(key: string): boolean {
  return /^(?:0|[1-9]\d*)$/.test(key) && Number.isSafeInteger(Number(key))
}

export function pathToPointer(path: readonly PathSegment[]): string {
  if (!Array.isArray(path)) throw new InvalidPointerError('Expected a path to be an array of keys', {path})
  let pointer = ''
  for (const key of path) {
    if (typeof key !== 'string' && !(typeof key === 'number' && isIndex(String(key)))) {
      throw new InvalidPointerError(`Unexpected \`${String(key)}\` in a path, expected a key or an index`, {
        path
      })
    }
    pointer += `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`
  }
  return pointer
}

export function pointerToKeys(pointer: string): string[] {
  if (typeof pointer !== 'string' || /^[^/]|~(?![01])/.test(pointer)) {
    throw new InvalidPointerError(
      `Unexpected pointer \`${String(pointer)}\`, expected \`/\` before each key, and \`~\` only in \`~0\` or \`~1\``,
      {path: pointer}
    )
  }
  const keys = pointer.split('/').slice(1)
  return pointer.includes('~') ? keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')) : keys
}

export function pointerToPath(pointer: string): PathSegment[] {
  return pointerToKeys(pointer).map((key) => (isIndex(key) ? Number(key) : key))
}
