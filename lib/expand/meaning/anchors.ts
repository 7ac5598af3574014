import type {Heading, Link, Root, RootContent} from 'mdast'
import {percentDecoded} from '../../text/percent.js'
import {headingAnchors, headingsIn, idOf} from '../../tree/headings.js'
import {descendants} from '../../tree/walk.js'
import {perObject} from '../../values/per-object.js'
import type {Source} from '../importer.js'
import {mapUrls, urlOf} from './urls.js'

interface Group {
  /** Nodes that may hold a `#fragment`. */
  nodes: RootContent[]
  source: Source
  /** From the source's headings to their copies. */
  headings: ReadonlyMap<Heading, Heading>
}

const byAnchor = perObject(
  (tree: Root) => new Map([...headingAnchors(tree)].reverse().map(([heading, name]) => [name, heading]))
)

/** Keeps each `#fragment` link on its heading, although imports change which heading gets which anchor. */
export class Anchors {
  readonly #top: Source
  readonly #groups: Group[] = []
  readonly #aimed = new Map<Link, Heading>()
  /** A heading's first copy, for links from another selection of its file. */
  readonly #copies = new Map<Heading, Heading>()

  /** Before the page's tree changes. */
  constructor(top: Source) {
    this.#top = top
    if (this.track(descendants(top.tree.children), top, new Map())) byAnchor(top.tree)
  }

  track(all: RootContent[], source: Source, headings: Group['headings']): boolean {
    for (const [heading, copy] of headings) if (!this.#copies.has(heading)) this.#copies.set(heading, copy)
    const nodes = all.filter(hasFragment)
    if (nodes.length > 0) this.#groups.push({nodes, source, headings})
    return nodes.length > 0
  }

  aim(link: Link, heading: Heading): void {
    this.#aimed.set(link, heading)
  }

  /** Once the page is complete. */
  settle(): void {
    const top = this.#top
    if (this.#copies.size > 0) renameRepeatedIds(top.tree)
    if (this.#groups.length === 0 && this.#aimed.size === 0) return
    const anchors = headingAnchors(top.tree)
    for (const [link, heading] of this.#aimed) link.url = `#${anchors.get(heading) ?? ''}`
    for (const {nodes, source, headings} of this.#groups) {
      const retarget = (url: string): string => {
        const name = url.startsWith('#') ? percentDecoded(url.slice(1)).normalize() : undefined
        const heading = name === undefined ? undefined : byAnchor(source.tree).get(name)
        if (!heading) return url
        const choices = [headings.get(heading), heading, this.#copies.get(heading)]
        const anchor = choices
          .map((choice) => choice && anchors.get(choice))
          .find((found) => found !== undefined)
        if (anchor !== undefined) return anchor === name ? url : `#${anchor}`
        return source.real === top.real ? url : urlOf(source.path, top.path) + url
      }
      for (const node of nodes) mapUrls(node, retarget)
    }
  }
}

function hasFragment(node: RootContent): boolean {
  if ('url' in node) return node.url.startsWith('#')
  return node.type === 'html' ? node.value.includes('#') : node.type.startsWith('mdxJsx')
}

/** Hosts number repeated slugs, but not repeated `{#id}`s. The page's own keep theirs. */
function renameRepeatedIds(tree: Root): void {
  const headings = headingsIn(tree.children).map((heading) => ({heading, id: idOf(heading)}))
  const taken = new Set(headings.map(({id}) => id))
  const used = new Map(headings.filter(({heading}) => !heading.data?.origin).map(({id}) => [id, 0]))
  for (const {heading, id} of headings) {
    if (id === undefined || !heading.data?.origin) continue
    let count = used.get(id)
    if (count !== undefined) {
      do count++
      while (taken.has(`${id}-${count}`))
      setId(heading, id, `${id}-${count}`)
    }
    used.set(id, count ?? 0)
  }
}

function setId(heading: Heading, old: string, id: string): void {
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
