import type {Processor} from 'unified'
import type {VFile} from 'vfile'
import {realPathOf, versionOf} from '#platform'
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
      const unwatched = dependencies.filter((path) => !canBeWatched(path))
      for (const path of dependencies)
        if (!unwatched.includes(path)) (file.data as FumadocsData)._compiler?.addDependency(path)
      if (hasFailed) return
      // With `remark-quilt/next` or `remark-quilt/vite`, the bundler prints the messages.
      if (!hasListeners())
        print(file, [...describeOwn(file), ...(isNext() && unwatched.length > 0 ? [needsWrapper(file)] : [])])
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

function isNext(): boolean {
  return Boolean(globalThis.process?.env.NEXT_RUNTIME)
}

/**
 * Fumadocs passes each dependency to its bundler as a file. Turbopack fails the page for a folder, unless the loader
 * of `remark-quilt/next` steps in. Vite's dev server takes it for an import, and fails for a missing file too.
 */
function canBeWatched(path: string): boolean {
  if (versionOf(path) !== undefined) return true
  if (isNext()) return hasListeners() || realPathOf(path) === undefined
  return globalThis.process?.env.NODE_ENV === 'production' && realPathOf(path) === undefined
}

function needsWrapper(file: VFile): string {
  return `${nameOf(file.path, file.cwd)}  warning  Cannot follow the folders that this page searches, so a new file in them will not show, expected \`withQuilt\` from \`remark-quilt/next\` around the config of Next.js`
}

function print(file: VFile, lines: string[]): void {
  for (const line of lines)
    if (!printed.get(file.path)?.includes(line)) console.warn(`[remark-quilt] ${line}`)
  printed.set(file.path, lines)
}
