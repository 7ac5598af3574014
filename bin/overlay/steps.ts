import type {Layer, PageSyntax} from '../../lib/overlay/index.js'
import {applyToText} from '../../lib/overlay/index.js'
import {loadLayer, readText, syntaxFor} from './files.js'
import type {Entry} from './pages.js'

/** Each overlay of a page, with the text that it applies to. That is read when its turn comes, after any change to the ones before. */
export function* stepsOf(
  {page, overlays, isGone}: Entry,
  flags: PageSyntax & {trusted?: boolean}
): Generator<{layer: Layer; text: string}> {
  for (const [index, overlay] of overlays.entries()) {
    const source = isGone ? '' : readText(page).text
    const {text} = applyToText(
      source,
      overlays.slice(0, index).map((earlier) => loadLayer(earlier, flags)),
      syntaxFor(page, flags),
      false,
      false
    )
    yield {layer: loadLayer(overlay, flags), text}
  }
}
