import {quote} from '../../messages/wording.js'
import {percentDecoded} from '../../text/percent.js'
import {headingAnchors} from '../../tree/headings.js'
import {startOf} from '../../tree/positions.js'
import type {Edit} from '../edits/edit.js'
import {type BlockPage, isHeading} from '../page/block.js'
import {tryToParse} from './parts.js'
import type {EditWarning} from './warning.js'

const fragmentLink = /(?:\]\(<?|\]: +<?|\bhref=["'])#([^\s)>"']+)/g

/**
 * The retitled headings that `result` still links to by their old anchors. The plugin gives such a heading its old
 * anchor, but Markdown text has no place for it.
 */
export function findDeadLinks(page: BlockPage, edits: readonly Edit[], result: string): EditWarning[] {
  const retitled = edits.filter(
    ({action, blocks: [first]}) => action === 'replace' && first && isHeading(first)
  )
  if (retitled.length === 0) return []
  const linked = new Set(Array.from(result.matchAll(fragmentLink), ([, name = '']) => percentDecoded(name)))
  if (linked.size === 0) return []
  const anchors = new Map([...headingAnchors(page.tree)].map(([heading, name]) => [startOf(heading), name]))

  return retitled.flatMap((edit): EditWarning[] => {
    const node = edit.blocks[0]?.node
    const name = node && anchors.get(startOf(node))
    if (!name || !linked.has(name)) return []
    if ([`#${name}}`, `/*${name}*/`, `/* ${name} */`].some((id) => edit.local.includes(id))) return []
    if (result.includes(` id="${name}"`) || result.includes(` name="${name}"`)) return []
    const names = tryToParse(page, 'text', edit.local).flatMap((root) => [
      ...headingAnchors({type: 'root', children: [root as never]}).values()
    ])
    if (names.includes(name) || names.includes(name.replace(/-\d+$/, ''))) return []
    const reason = `Unexpected edit ${quote(edit.local)} of a heading that the page links to as ${quote(`#${name}`)}, expected the link to follow it, or the heading to end in \`{#${name}}\``
    return [{ruleId: 'overlay-dead-link', reason, edit}]
  })
}
