/**
 * Reads the history of pages and their copies from git. One `git log` gives every commit that touched a Markdown
 * file, with renames. It is walked from the newest commit back, following each file's earlier names. The texts
 * are then fetched by `git cat-file`, thousands in one process.
 */

import {decode} from '../../text/decode.js'

/** Runs git at the top of the repository and gives what it printed. It throws if git fails. */
export type Git = (args: readonly string[], input?: string) => Uint8Array

/** A copy as one commit left it, and its source in that commit. */
export interface Revision {
  source: string
  copy: string
}

interface Change {
  path: string
  /** The name before a rename. */
  from: string | undefined
}

interface Commit {
  id: string
  /** Its place in the log, where the newest commit is 0. */
  age: number
}

const objectsPerProcess = 4000

export class History {
  readonly #git: Git
  /** The commits that changed each path. */
  readonly #commits = new Map<string, Commit[]>()
  readonly #renames: {from: string; to: string; age: number}[] = []

  constructor(git: Git) {
    this.#git = git
    const flags = ['--topo-order', '--raw', '-z', '-c', '--root', '-M', '-l20000', '--no-show-signature']
    const log = git([
      'log',
      ...flags,
      '--format=%x01%H',
      'HEAD',
      '--',
      ':(icase)*.md',
      ':(icase)*.mdx',
      ':(icase)*.markdown'
    ])
    for (const [age, text] of new TextDecoder().decode(log).split('\u0001').slice(1).entries()) {
      const commit = {id: /^\w+/.exec(text)?.[0] ?? '', age}
      for (const {path, from} of changesIn(text)) {
        if (!this.#commits.get(path)?.push(commit)) this.#commits.set(path, [commit])
        if (from !== undefined) this.#renames.push({from, to: path, age})
      }
    }
  }

  /** What the file that once had this path is called now. */
  laterNameOf(path: string): string {
    return this.#renames.reduceRight((name, {from, to}) => (from === name ? to : name), path.normalize())
  }

  /** The names that a file has had, the newest first, each with the age of the commit that ended it. */
  #namesOf(path: string): {name: string; until: number}[] {
    const names = [{name: path.normalize(), until: -1}]
    for (const {from, to, age} of this.#renames)
      if (to === names.at(-1)?.name) names.push({name: from, until: age})
    return names
  }

  /** For each pair of paths in turn, the revisions in which the copy changed, the oldest first. */
  *revisionsOf(pairs: readonly {source: string; copy: string}[]): Generator<Revision[]> {
    const plans = pairs.map(({source, copy}) => {
      const sources = this.#namesOf(source)
      const commits = this.#namesOf(copy).flatMap(({name}) =>
        (this.#commits.get(name) ?? []).map((commit) => ({...commit, name}))
      )
      // On a side branch, a file can still have a name that the log has already left behind.
      const likeliest = (age: number): string[] => {
        const own = sources.findLast(({until}) => until < age)?.name as string
        return [...new Set([own, ...sources.map(({name}) => name)])]
      }
      return commits
        .sort((left, right) => right.age - left.age)
        .map(({id, age, name}) => [name, ...likeliest(age)].map((path) => `${id}:${path}`))
    })
    for (let start = 0, end = 0; start < plans.length; start = end) {
      const objects: string[] = []
      while (end < plans.length && objects.length < objectsPerProcess)
        objects.push(...(plans[end++]?.flat() ?? []))
      const texts = readObjects(this.#git, objects)
      for (const plan of plans.slice(start, end)) {
        yield plan.flatMap((names) => {
          const [copy, ...sources] = names.map((name) => texts.get(name))
          const source = sources.find((text) => text !== undefined)
          return copy === undefined || source === undefined ? [] : {source, copy}
        })
      }
    }
  }

  /** The text of each file in a revision, under its present name or an earlier one. */
  textsAt(commit: string, paths: readonly string[]): (string | undefined)[] {
    const objects = paths.map((path) => this.#namesOf(path).map(({name}) => `${commit}:${name}`))
    const texts = readObjects(this.#git, objects.flat())
    return objects.map((names) => names.map((name) => texts.get(name)).find((text) => text !== undefined))
  }
}

/** Reads the `--raw -z` part of one commit. A merge lists the files that differ from all its parents. */
function changesIn(text: string): Change[] {
  const fields = text.split('\0')
  const changes: Change[] = []
  for (let index = 0; index < fields.length; index++) {
    const [, colons, status = ''] = /(:+)\d{6} .* ([A-Z]+)\d*$/.exec(fields[index] as string) ?? []
    if (!colons) continue
    const from = colons === ':' && status === 'R' ? fields[++index]?.normalize() : undefined
    const path = fields[++index]?.normalize()
    if (path && status !== 'D') changes.push({path, from})
  }
  return changes
}

/** The texts of objects such as `commit:path`. One that is missing, or is not text, is left out. */
function readObjects(git: Git, names: readonly string[]): Map<string, string> {
  const wanted = [...new Set(names)].filter((name) => !/[\r\n]/.test(name))
  const texts = new Map<string, string>()
  const byId = new Map<string, string>()
  if (wanted.length === 0) return texts
  const output = git(['cat-file', '--batch'], `${wanted.join('\n')}\n`)
  let offset = 0
  for (const name of wanted) {
    const end = output.indexOf(0x0a, offset)
    const [, id = '', size] =
      /^(\w+) \w+ (\d+)$/.exec(new TextDecoder().decode(output.subarray(offset, end))) ?? []
    offset = end + 1
    if (size === undefined) continue
    const bytes = output.subarray(offset, offset + Number(size))
    offset += bytes.length + 1
    try {
      byId.set(id, byId.get(id) ?? decode(bytes))
      texts.set(name, byId.get(id) as string)
    } catch {
      // A revision in a legacy encoding says nothing that a later one does not.
    }
  }
  return texts
}
