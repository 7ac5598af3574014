import type {Root} from 'mdast'
import {loadSatteri} from '#satteri'
import type {MarkerReader} from '../../markers/reader.js'
import type {Feature, Features} from './features.js'
import {findFrontMatter} from './front-matter.js'
import {findMarkers, maskText} from './masks.js'
import {readBuffer} from './read-buffer.js'
import {differsInText} from './text-differences.js'
import {reconcile} from './tree-differences.js'
import {unmask} from './unmask.js'

/** Sätteri's flags. Its front matter is not used, because it cannot read YAML without TOML. */
const flags: Readonly<Record<Feature, number>> = {
  gfm: (1 << 1) | (1 << 2) | (1 << 3) | (1 << 4) | (1 << 11),
  math: 1 << 10,
  doubleDollarMath: 1 << 23,
  directive: 1 << 16,
  yaml: 0,
  toml: 0
}

/**
 * Gives the tree that remark would give for `source`, or nothing where that is not certain.
 *
 * Sätteri takes no syntax extensions. So markers and front matter are found first, and are hidden behind masks of the
 * same length, which are swapped for their nodes afterwards. The two parsers also differ on some unusual Markdown,
 * which is looked for both before and after parsing. `reader` is of no further use if nothing is returned.
 */
export function parseNatively(source: string, features: Features, reader?: MarkerReader): Root | undefined {
  const parse = loadSatteri()
  if (!parse || isBeyondLimits(source)) return undefined
  let matter = findFrontMatter(source, features)
  if (matter === 'unclosed') return undefined
  const markers = reader && findMarkers(reader, features, matter)
  if (reader && !markers) return undefined
  if (markers?.masks[0]?.start === 0) matter = undefined

  const masked = maskText(source, markers?.masks ?? [], matter?.position?.end.offset ?? 0)
  if (differsInText(masked, features)) return undefined
  let tree: Root
  try {
    const all = [...features].reduce((sum, feature) => sum | flags[feature], 0)
    tree = readBuffer(parse(masked, all, false, true))
  } catch {
    return undefined
  }
  if (!reconcile(tree, masked, features) || (markers && !unmask(tree, markers))) return undefined
  if (matter) tree.children.unshift(matter)
  return tree
}

const mostCharacters = 16_000_000
const mostNested = 100
const deepNesting = new RegExp(`(?:[\\t ]*(?:>|(?:[*+-]|\\d{1,9}[.)])[\\t ])){${mostNested + 1}}`, 'y')

/** A fault in native code ends the process, so it gets no text that is far larger or deeper than a real page. */
function isBeyondLimits(source: string): boolean {
  if (source.length > mostCharacters) return true
  for (let start = 0, next = 0; start < source.length; start = next) {
    next = source.indexOf('\n', start) + 1 || source.length
    deepNesting.lastIndex = start
    if (next - start > mostNested && deepNesting.test(source)) return true
  }
  return false
}
