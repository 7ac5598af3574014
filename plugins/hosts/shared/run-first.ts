import type {Root} from 'mdast'
import {type Processor, unified} from 'unified'
import type {VFile} from 'vfile'
import {VFileMessage} from 'vfile-message'
import {attachLast} from '../../../lib/suite/attach-last.js'
import type {Feature} from '../../../lib/suite/feature.js'
import type {Host} from '../../../lib/suite/host.js'
import {findSuite, suiteOf} from '../../attach.js'
import remarkQuilt, {type Options} from '../../quilt.js'
import {withMdxCompiler} from '../mdx/compiler.js'

/** What the suite made of one page. */
export interface PageReport {
  messages: VFileMessage[]
  dependencies: string[]
  /** It found an error, and `errors` is not `'report'`. */
  failed: boolean
}

export interface Hooks {
  host: Host
  /** Features that the integration adds to the suite, by name. */
  features?: Record<string, Feature>
  /** Stands in for the parser, and may give it another text. */
  parse(document: string, file: VFile, parse: (document: string) => Root): Root
  finish(tree: Root, file: VFile, outcome: PageReport): void
}

export type RunSuite = (tree: Root, file: VFile) => Promise<PageReport>

/** Throws for a bad option now, and not at the first page. */
export function assertOptions(options: Options): void {
  unified().use(remarkQuilt, options).freeze()
}

/** Attaches the suite, and returns the function that runs it. That reports the page's errors, and does not throw them. */
export function attachSuite(
  processor: Processor,
  options: Options,
  hooks: Pick<Hooks, 'host' | 'features'>
): RunSuite {
  if (findSuite(processor)) {
    const reason =
      'Unexpected remark-quilt plugin beside its integration, expected its options in the integration only'
    throw new TypeError(reason)
  }
  const transform = remarkQuilt.call(processor, options)
  const suite = suiteOf(processor)
  suite.hostOf = () => withMdxCompiler(processor, hooks.host)
  for (const [name, feature] of Object.entries(hooks.features ?? {}))
    suite.add(name, {errors: 'report'}, feature)

  return async (tree, file) => {
    const known = file.messages.length
    let failed = false
    try {
      await transform?.(tree, file, () => {})
    } catch (thrown) {
      if (!(thrown instanceof VFileMessage && file.messages.includes(thrown))) throw thrown
      failed = true
    }
    const dependencies = file.data.quilt?.dependencies ?? []
    return {messages: file.messages.slice(known), dependencies, failed}
  }
}

/**
 * Attaches the suite so that it works before every transformer of the host, wherever the host lists it.
 * Astro curls quotes before any plugin of the user runs, which would change paths and slugs and miss imported text.
 */
export function runFirst(processor: Processor, options: Options, hooks: Hooks): void {
  const runSuite = attachSuite(processor, options, hooks)
  const work = async (tree: Root, file: VFile): Promise<void> =>
    hooks.finish(tree, file, await runSuite(tree, file))

  // `process` always passes a file and a callback, and hosts call nothing else.
  const run = processor.run.bind(processor)
  processor.run = ((tree: Root, file: VFile, done: (error?: unknown) => undefined) => {
    work(tree, file).then(() => run(tree, file, done), done)
  }) as unknown as Processor['run']

  attachLast(processor, () => {
    const {parser} = processor
    if (!parser) return
    processor.parser = (document, file) =>
      hooks.parse(document, file, (text) => {
        file.value = text
        return parser(text, file) as Root
      })
  })
}
