import type {Processor} from 'unified'
import type {VFile} from 'vfile'
import {realPathOf, signalFileFor, versionOf} from '#platform'
import {nameOf} from '../../../lib/files/paths.js'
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
      const watched = new Set(dependencies.map(watchedFor))
      for (const path of watched) if (path) (file.data as FumadocsData)._compiler?.addDependency(path)
      if (hasFailed) return
      // With `remark-quilt/next` or `remark-quilt/vite`, the bundler prints the messages.
      if (!hasListeners())
        print(file, [...describeOwn(file), ...(watched.has(undefined) ? [needsWrapper(file)] : [])])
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

/**
 * The path to give Fumadocs for a dependency. It keeps a compiled page until one of these changes, and passes each to
 * its bundler as a file. Vite's dev server takes that for an import, and fails unless it is an existing file. Turbopack
 * fails for a file outside the project, and for a folder unless the loader of `remark-quilt/next` steps in.
 */
function watchedFor(path: string): string | undefined {
  if (versionOf(path) !== undefined) return path
  const isNext = Boolean(globalThis.process?.env.NEXT_RUNTIME)
  if (!isNext) return signalFileFor(path)
  return hasListeners() || realPathOf(path) === undefined ? path : undefined
}

function needsWrapper(file: VFile): string {
  return `${nameOf(file.path, file.cwd)}  warning  Cannot follow the folders that this page searches, so a new file in them will not show, expected \`withQuilt\` from \`remark-quilt/next\` around the config of Next.js`
}

function print(file: VFile, lines: string[]): void {
  for (const line of lines)
    if (!printed.get(file.path)?.includes(line)) console.warn(`[remark-quilt] ${line}`)
  printed.set(file.path, lines)
}
