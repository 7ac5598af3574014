import type {Root} from 'mdast'
import type {VFile} from 'vfile'
import type {Grammar} from '../markers/grammar.js'
import {proseIn} from '../markers/prose.js'
import type {Problem} from '../messages/problem.js'
import {startPointOf} from '../messages/problem.js'
import {checksOf} from '../syntax/catalog.js'
import {withoutBom} from '../text/decode.js'

/** Finds what is left of markers that a formatter took for Markdown. It is valid Markdown, so no plugin objects. */
export function damagedMarkers(tree: Root, file: VFile, grammars: readonly Grammar[]): Problem[] {
  const page = {tree, prose: proseIn(tree, withoutBom(String(file))), grammars}
  // A line gets one message, and none if a plugin has already reported it.
  const reported = new Set(
    file.messages.filter(({source}) => source === 'remark-quilt').map(({line}) => line)
  )
  return checksOf(grammars)
    .flatMap((check) => check(page))
    .filter(({place}) => {
      const line = startPointOf(place)?.line ?? 1
      return !reported.has(line) && reported.add(line)
    })
}
