import {type BlockPage, parsePage} from '../../lib/overlay/index.js'
import {findOrigin, type Origin} from '../../lib/translate/adopt/origin.js'
import {UsageError} from '../exit.js'
import type {Repository} from './git.js'

/** Gives the source that a copy was written for. It is called once for each pair, in their order. */
export type OriginFinder = () => (page: BlockPage, copy: BlockPage) => Origin

/** `undated` collects the copies for which git knows no source. */
export function originFinder(
  repository: Repository | undefined,
  files: {source: string; copy: string}[],
  at: string | undefined,
  undated: string[]
): OriginFinder {
  const current = (page: BlockPage): Origin => ({page, translations: new Map()})
  if (!repository) return () => current
  const {git, nameOf, history} = repository
  const pairs = files.map(({source, copy}) => ({source: nameOf(source), copy: nameOf(copy)}))
  let index = -1
  if (at === undefined) {
    const all = history().revisionsOf(pairs)
    return () => {
      const revisions = all.next().value ?? []
      if (++index in files && revisions.length === 0) undated.push(files[index]?.copy ?? '')
      return (page, copy) => findOrigin(page, copy, revisions)
    }
  }
  let commit: string
  try {
    commit = String(git(['rev-parse', '--verify', '--end-of-options', `${at}^{commit}`])).trim()
  } catch {
    throw new UsageError(`Cannot find the revision \`${at}\``)
  }
  const texts = history().textsAt(
    commit,
    pairs.map(({source}) => source)
  )
  return () => {
    const text = texts[++index]
    if (text === undefined) undated.push(files[index]?.copy ?? '')
    return (page) => current(text === undefined ? page : parsePage(text, page.syntax))
  }
}
