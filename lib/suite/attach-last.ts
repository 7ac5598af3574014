import type {Root} from 'mdast'
import type {Processor, Transformer} from 'unified'

/**
 * Does `work` once every plugin is attached, so that it sees the parser and the compiler wherever they are in the chain.
 * A transformer that it returns runs after all others. This works because a plugin that is added while plugins attach
 * comes last. A copy of the processor inherits that plugin, but attaches its own.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: most work returns nothing.
export function attachLast(processor: Processor, work: () => Transformer<Root> | void): void {
  processor.use(function finishRemarkQuilt(this: Processor) {
    return (this === processor && work()) || undefined
  })
}
