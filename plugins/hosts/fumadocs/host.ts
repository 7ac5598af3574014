import type {Processor} from 'unified'
import type {VFile} from 'vfile'
import {versionOf} from '#platform'
import type {Host} from '../../../lib/suite/host.js'
import {isRecord} from '../../../lib/values/json.js'
import {describeOwn, hasListeners} from '../shared/reports.js'
import {appendProcessedText} from './processed-text.js'

type FumadocsData = {_compiler?: {addDependency(path: string): void}}

/** By the page's path. Fumadocs compiles a page several times. */
const printed = new Map<string, string[]>()

export function isFumadocs(file: VFile): boolean {
  return '_compiler' in file.data && isRecord(file.data.frontmatter)
}

/** Fumadocs has no place for an integration, so the plugin itself reports to its compiler. */
export function fumadocsHost(base: Host, processor: Processor): Host {
  return {
    ...base,
    name: 'fumadocs',
    removedMatter: ({data: {frontmatter}}) => (isRecord(frontmatter) ? {value: frontmatter} : undefined),
    afterPass({tree, file, hasFailed, hasNewText, parsePlain}) {
      const {dependencies = [], regions = []} = file.data.quilt ?? {}
      for (const path of dependencies.filter(canBeWatched))
        (file.data as FumadocsData)._compiler?.addDependency(path)
      if (hasFailed) return
      // With `remark-quilt/next` or `remark-quilt/vite`, the bundler prints them.
      if (!hasListeners()) printMessages(file)
      if (hasNewText || regions.length > 0)
        appendProcessedText(
          tree,
          file,
          {bullet: '-', extensions: processor.data('toMarkdownExtensions')},
          parsePlain
        )
    }
  }
}

/** Vite's dev server takes a dependency for an import, and would fail the page for a folder or a missing file. */
function canBeWatched(path: string): boolean {
  const {NEXT_RUNTIME, NODE_ENV} = globalThis.process?.env ?? {}
  return Boolean(NEXT_RUNTIME) || NODE_ENV === 'production' || versionOf(path) !== undefined
}

function printMessages(file: VFile): void {
  const lines = describeOwn(file)
  for (const line of lines)
    if (!printed.get(file.path)?.includes(line)) console.warn(`[remark-quilt] ${line}`)
  printed.set(file.path, lines)
}
