import type {Root} from 'mdast'
import type {VFile} from 'vfile'
import {withoutBom} from '../files/decode.js'
import {type Problem, startOf} from '../messages/problem.js'
import type {Suite} from '../suite/feature.js'
import type {Check} from './damage.js'
import {flattenedKeys, keyedAsText, metaAsText, sectionAsText} from './damaged-keys.js'
import {
  escapedSeparators,
  inLines,
  joinedSegments,
  joinedSeparators,
  swallowedBodies,
  typedAsText
} from './damaged-lines.js'
import {proseIn} from './prose.js'

/** By the plugin whose markers they are about. */
const checks: Record<string, Check[]> = {
  remarkSections: [sectionAsText, flattenedKeys],
  remarkParts: [joinedSeparators, escapedSeparators],
  remarkSegments: [joinedSegments],
  remarkTypedBlocks: [typedAsText, swallowedBodies],
  remarkKeyedBlocks: [keyedAsText, inLines(/(?<!\S)\\?\+\+\+(?!\S)/)],
  remarkImports: [inLines(/^\\::include\\?[[{]\S*/)],
  remarkSnippets: [
    metaAsText,
    inLines(/(?<!\S)\\?--- meta(?=$|\s+[\w-]+:)/i),
    inLines(/(?<!\S)@\[(?:snippet|reference)\]\([^\s()]*\)(?!\S)/i)
  ]
}

/** Finds what is left of markers that a formatter took for Markdown. It is valid Markdown, so no plugin objects. */
export function damagedMarkers(tree: Root, file: VFile, suite: Suite): Problem[] {
  const subject = {tree, prose: proseIn(tree, withoutBom(String(file))), suite}
  const problems = [...suite.features.keys()]
    .flatMap((plugin) => checks[plugin] ?? [])
    .flatMap((check) => check(subject))
  // One message a line, and none where a plugin has spoken already.
  const told = new Set(file.messages.filter(({source}) => source === 'remark-quilt').map(({line}) => line))
  return problems.filter(({place}) => {
    const line = startOf(place)?.line ?? 1
    return !told.has(line) && told.add(line)
  })
}
