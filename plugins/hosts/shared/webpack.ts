import {statSync} from 'node:fs'
import path from 'node:path'

/** The part of a loader's context that webpack, Rspack and Turbopack have in common. */
export interface LoaderContext {
  resourcePath: string
  resourceQuery?: string
  mode?: string
  addDependency(path: string): void
  addContextDependency(path: string): void
  addMissingDependency(path: string): void
  cacheable(flag: boolean): void
  emitWarning(warning: Error): void
  emitError(error: Error): void
}

/** Tells the bundler to compile the module again when one of these files or folders changes or appears. */
export function addDependencies(loader: LoaderContext, dependencies: readonly string[]): void {
  for (const dependency of dependencies.map((name) => path.resolve(name))) {
    const kind = kindOf(dependency)
    if (kind === 'missing') loader.addMissingDependency(dependency)
    else if (kind === 'folder') loader.addContextDependency(dependency)
    else loader.addDependency(dependency)
  }
}

export function kindOf(name: string): 'file' | 'folder' | 'missing' {
  try {
    return statSync(name).isDirectory() ? 'folder' : 'file'
  } catch {
    return 'missing'
  }
}

/** An error that a bundler prints as these lines, without a stack. */
export function withoutStack(lines: readonly string[]): Error {
  return Object.assign(new Error(lines.join('\n')), {stack: ''})
}
