import type {Processor} from 'unified'

/**
 * Does `work` once every plugin is attached, so that it sees the parser and the compiler wherever they are in the chain.
 * A plugin that is added while plugins attach comes last. A copy of the processor inherits it, but attaches its own.
 */
export function attachLast(processor: Processor, work: () => void): void {
  processor.use(function finishRemarkQuilt(this: Processor): undefined {
    if (this === processor) work()
  })
}
