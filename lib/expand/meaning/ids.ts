import type {Heading, Root, RootContent} from 'mdast'
import {type Origin, originOf} from '../../messages/origin.js'
import {idOf} from '../../tree/headings.js'
import {isRegion} from '../../tree/nodes.js'
import {descendants} from '../../tree/walk.js'
import {mapAttributes} from './attributes.js'

/** All nodes of one import share their list of directives, so that list stands for the import. The page has none. */
export type ImportKey = Origin['via'] | undefined

/** For each import, the id that each of its explicit ids has on the page. */
export type PageIds = Map<ImportKey, Map<string, string>>

const holderTypes: ReadonlySet<string> = new Set([
  'heading',
  'section',
  'html',
  'mdxJsxFlowElement',
  'mdxJsxTextElement'
])
const mayHoldId = /\b(?:id|name)\s*=/i
/** The id of another element may be what a label, a script or a style refers to, so it is never numbered. */
const anchorElement = /^(?:a|span|h[1-6])$/

/**
 * Changes the explicit ids of a node: those of a heading, a section, and the elements in HTML or JSX.
 * `map` is also told whether the id serves only as a target for links.
 */
function mapIds(node: RootContent, map: (id: string, isAnchor: boolean) => string): void {
  if (node.type === 'heading') {
    const id = idOf(node)
    if (id !== undefined) setHeadingId(node, id, map(id, true))
  } else if (node.type === 'section' && isRegion(node)) {
    const id = node.id === undefined ? undefined : map(node.id, true)
    if (id === node.id) return
    node.data = {...node.data, writtenId: node.id}
    node.id = id
    if ('id' in node.attributes) node.attributes.id = id
  } else if (node.type === 'text') {
    // This is how an overlay adds a second anchor to a heading.
    const properties = node.data?.hProperties
    if (typeof properties?.id === 'string') properties.id = map(properties.id, true)
  } else {
    mapAttributes(node, mayHoldId, (value, name, element) =>
      value && (name === 'id' || (name === 'name' && element === 'a'))
        ? map(value, anchorElement.test(element))
        : value
    )
  }
}

/** Gives the explicit ids of one node. */
export function idsOf(node: RootContent): string[] {
  const ids: string[] = []
  mapIds(node, (id) => {
    ids.push(id)
    return id
  })
  return ids
}

/**
 * Hosts number repeated slugs, but not repeated explicit ids, so this does. The page's own ids never change. An imported
 * id gets a number if the page or an earlier import has it, or if it is no heading's and another file has it as a slug.
 */
export function numberRepeatedIds(
  tree: Root,
  anchors: () => ReadonlyMap<Heading, string>,
  keepsAnchors: (key: ImportKey) => boolean
): PageIds {
  const holders = descendants(tree.children).filter((node) => mayHaveId(node) && idsOf(node).length > 0)
  const result: PageIds = new Map()
  if (holders.length === 0) return result
  const slugs = new Map(
    [...anchors()].flatMap(([node, slug]) =>
      idOf(node) === undefined ? [[slug, importOf(node)] as const] : []
    )
  )
  const taken = new Set([...slugs.keys(), ...holders.flatMap(idsOf)])
  /** The last number that each id in use was given. */
  const counts = new Map(holders.flatMap((node) => (importOf(node) ? [] : idsOf(node))).map((id) => [id, 0]))
  const headingIds = new Set<string>()
  const nextFree = (id: string): string => {
    let count = counts.get(id) ?? 0
    do count++
    while (taken.has(`${id}-${count}`))
    counts.set(id, count)
    return `${id}-${count}`
  }

  for (const node of holders) {
    const key = importOf(node)
    const own = result.get(key) ?? new Map<string, string>()
    const isHeading = node.type === 'heading'
    result.set(key, own)
    mapIds(node, (id, isAnchor) => {
      // `<a id="x"></a>` beside `# X {#x}` in one file names one place, but two headings are two places.
      const known = own.get(id)
      const mayChange = key && isAnchor && (isHeading || !keepsAnchors(key))
      const isRepeated = counts.has(id) || (!isHeading && slugs.has(id) && slugs.get(id) !== key)
      let final = id
      if (mayChange && known !== undefined && !(isHeading && headingIds.has(known))) final = known
      else if (mayChange && isRepeated) final = nextFree(id)
      if (!counts.has(id)) counts.set(id, 0)
      if (known === undefined) own.set(id, final)
      if (isHeading) headingIds.add(final)
      return final
    })
  }
  return result
}

function mayHaveId({type, data}: RootContent): boolean {
  return type === 'text' ? data?.hProperties !== undefined : holderTypes.has(type)
}

export function importOf(node: RootContent): ImportKey {
  return originOf(node)?.via
}

function setHeadingId(heading: Heading, old: string, id: string): void {
  if (id === old) return
  const last = heading.children.at(-1)
  if (heading.data?.hProperties?.id) heading.data.hProperties.id = id
  if (!last || !('value' in last)) return
  const index = last.value.lastIndexOf(`#${old}`)
  if (index < 0) return
  last.value = `${last.value.slice(0, index)}#${id}${last.value.slice(index + old.length + 1)}`
  if (last.type !== 'mdxTextExpression') return
  for (const comment of last.data?.estree?.comments ?? [])
    comment.value = comment.value.replace(`#${old}`, () => `#${id}`)
}
