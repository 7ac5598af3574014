import type {ContainerDirective, TextDirective} from 'mdast-util-directive'
import {type Differences, isFollowedBy, type Surroundings, written} from './surroundings.js'

const name = /[a-z\d](?:[\w-]*[a-z\d])?/.source
/** In a label, Sätteri pairs a long run of emphasis markers in a way of its own. */
const label = /\[(?![^\]\n]*[*_]{3})[^\s[\]\\`<$](?:[^\n[\]\\`<$]*[^\s[\]\\`<$])?\]/.source
const attribute = `(?:[#.]${name}|[a-z][\\w-]*(?:=(?:"[^\\n"&\\\\]*"|[\\w./-]+))?)`
const head = `${name}(?:${label})?(?:\\{(?:${attribute}(?: ${attribute})*)?\\})?`

const plainText = new RegExp(`^:${head}$`, 'i')
const plainLeaf = new RegExp(`^::${head}$`, 'i')
const plainContainer = new RegExp(`^(:{3,})${head}\\r?\\n`, 'i')

/** Sätteri takes more for a directive than remark does, such as `:::tip Title`. So only plain ones are trusted. */
export const directiveDifferences: Differences = {
  textDirective: (node: TextDirective, around) =>
    !plainText.test(written(node, around)) || isFollowedBy(/[[{_-]|[^\0-\x7F]/y, node, around),
  leafDirective: (node, around) =>
    !plainLeaf.test(written(node, around)) || isFollowedBy(/[^\r\n]/y, node, around),
  containerDirective: containerDiffers
}

function containerDiffers(node: ContainerDirective, around: Surroundings): boolean {
  const text = written(node, around)
  const fence = plainContainer.exec(text)?.[1]
  const isInList = around.isContained && around.parent.type !== 'containerDirective'
  if (!fence || isInList || node.position?.start.column !== 1) return true
  // remark ends it at the first such line, even in code.
  const close = new RegExp(`\\n[\\t >]*${fence}`).exec(text)
  return !close || close.index + fence.length + 1 !== text.length || isFollowedBy(/[^\r\n]/y, node, around)
}
