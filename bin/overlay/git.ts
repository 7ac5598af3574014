import {spawnSync} from 'node:child_process'
import path from 'node:path'
import {type Git, History} from '../../lib/translate/adopt/history.js'
import {realPathOf} from '../output/identity.js'

/** The repository that holds a folder. */
export interface Repository {
  top: string
  isShallow: boolean
  git: Git
  /** A file's path as git names it. */
  nameOf(file: string): string
  history(): History
}

function runGit(cwd: string, args: readonly string[], input?: string): Buffer {
  const {error, status, stdout, stderr} = spawnSync('git', args, {cwd, input, maxBuffer: 2 ** 31 - 1})
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT')
    throw new Error('`git` is not installed')
  if (error) throw error
  if (status !== 0) throw new Error(`git says ${JSON.stringify(String(stderr).trim().split('\n')[0])}`)
  return stdout
}

const repositories = new Map<string, Repository>()

/** Throws, with the reason, if there is no `git`, no repository or no commit. */
export function openRepository(folder: string): Repository {
  const args = ['rev-parse', '--show-toplevel', '--is-shallow-repository', '--verify', 'HEAD']
  const [found = '', shallow, head] = String(runGit(folder, args)).trim().split(/\r?\n/)
  const top = realPathOf(found)
  const git: Git = (more, input) => runGit(top, more, input)
  let history: History | undefined
  const repository = repositories.get(`${top} ${head}`) ?? {
    top,
    isShallow: shallow === 'true',
    git,
    nameOf: (file) => path.relative(top, realPathOf(file)).replaceAll(path.sep, '/'),
    history: () => (history ??= new History(git))
  }
  repositories.set(`${top} ${head}`, repository)
  return repository
}

/** The repository that has the whole history of both folders. Throws, with the reason, if there is none. */
export function openHistory(base: string, copies: string): Repository {
  const repository = openRepository(base)
  if (repository.isShallow) throw new Error('The clone is shallow, which `git fetch --unshallow` mends')
  if (openRepository(copies).top !== repository.top) throw new Error('The copies are in another repository')
  return repository
}
