import type {Parents, Root, RootContent} from 'mdast'
import {requireFrom} from '#platform'
import {ImportError} from '../../../expand/importer.js'
import {error} from '../../../messages/problem.js'
import {reasonOf} from '../../../messages/wording.js'

/** This is called on each imported node, and may change it. If it returns a node, that replaces one at the top level. */
export type Replace = (
  node: RootContent,
  context: {index: number; parent: Parents; tree: Root}
  // biome-ignore lint/suspicious/noConfusingVoidType: a function that only changes the node returns nothing.
) => RootContent | null | undefined | void

/** Runs a fence's body as a CommonJS module, and gives its first export. */
export function runBody(body: string, path: string): Replace {
  const module: {exports: unknown} = {exports: {}}
  guarded(() => new Function('module', 'exports', 'require', body)(module, module.exports, requireFrom(path)))
  const first: unknown =
    typeof module.exports === 'function' ? module.exports : Object.values(module.exports ?? {})[0]
  if (typeof first === 'function') return first as Replace
  const reason =
    'Unexpected fence body that exports no function, expected `module.exports.replace = (node) => node`'
  throw new ImportError(error('import-code', reason))
}

export function replaceNodes(tree: Root, functions: Replace[]): void {
  const walk = (parent: Parents): void => {
    for (let index = 0; index < parent.children.length; index++) {
      let node = parent.children[index] as RootContent
      for (const replace of functions) {
        const result = replace(node, {index, parent, tree})
        if (result && typeof result.type !== 'string') throw new Error('It did not return a node')
        node = result || node
      }
      if (parent === tree) tree.children[index] = node
      const kept = parent.children[index]
      if (kept && 'children' in kept) walk(kept)
    }
  }
  guarded(() => walk(tree))
}

function guarded(work: () => void): void {
  try {
    work()
  } catch (thrown) {
    throw new ImportError(error('import-code', `Cannot run the replace function: ${reasonOf(thrown)}`))
  }
}
