// A remark plugin cannot reach the bundler that runs it, and Turbopack takes only JSON as a plugin's options. So the
// plugin announces each page here, and the bundler's side listens. The two may be loaded as separate copies of this
// module, which is why the listeners are kept on `globalThis`. Nothing is kept while no one listens.
import {resolve} from 'pathe'
import type {VFile} from 'vfile'
import {describe} from './describe.js'

/** What a bundler needs to know about a page. */
export interface BundlerReport {
  /** The page's absolute path, with forward slashes. */
  path: string
  dependencies: readonly string[]
  /** One line for each message. */
  lines: string[]
  /** The page can change although no file does. */
  isVolatile: boolean
}

type Listener = (report: BundlerReport) => void

const key: unique symbol = Symbol.for('remark-quilt.report-listeners')
const shared = globalThis as {[key]?: Set<Listener>}

/** Returns the function that stops listening. */
export function listenForReports(listener: Listener): () => void {
  shared[key] ??= new Set()
  shared[key].add(listener)
  return () => void shared[key]?.delete(listener)
}

export function hasListeners(): boolean {
  return Boolean(shared[key]?.size)
}

export function announce(file: VFile, isVolatile: boolean): void {
  if (!file.path) return
  const report = {
    path: resolve(file.cwd, file.path),
    dependencies: file.data.quilt?.dependencies ?? [],
    lines: describeOwn(file),
    isVolatile
  }
  for (const listener of shared[key] ?? []) listener(report)
}

/** The lines for the messages of this package. */
export function describeOwn(file: VFile): string[] {
  return file.messages
    .filter(({source}) => source === 'remark-quilt')
    .map((message) => describe(file, message))
}
