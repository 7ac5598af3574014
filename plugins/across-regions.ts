import type {Root} from 'mdast'
import {wrap} from 'trough'
import type {Plugin, Processor, Transformer} from 'unified'
import {FlatView} from '../lib/tree/flat-view.js'

/**
 * Wraps a plugin that looks only at the top level of a page, such as remark-toc, so that it also sees the blocks
 * inside regions. It may add, replace, remove and edit blocks, but not move them. The regions stay as they are.
 */
export function acrossRegions<Parameters extends unknown[]>(
  plugin: Plugin<Parameters, Root>
): Plugin<Parameters, Root> {
  return function remarkAcrossRegions(this: Processor, ...parameters: Parameters) {
    const transformer = plugin.apply(this, parameters) as Transformer<Root> | undefined
    if (!transformer) return undefined
    return (tree, file, done) => {
      const view = new FlatView(tree)
      // `wrap` calls a transformer as unified does, whether it returns, takes a callback or is asynchronous.
      wrap(transformer, (error?: Error | null, result?: Root) => {
        if (!error) view.apply((result ?? view.root).children)
        done(error ?? undefined)
      })(view.root, file)
    }
  }
}
