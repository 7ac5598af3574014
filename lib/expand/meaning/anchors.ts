/**
 * Imports change which place on a page has which anchor, so links are updated once the page is complete. Each import
 * is noted with its links and with the copies of its headings. A link is then read as it was meant in its own file:
 * `#x` is looked up in the same import, then in the other imports of that file, and leads back to the file if that
 * part of it is not on the page. A link to another file is looked up in the imports of that file in the same way.
 */

import type {Heading, Link, Root, RootContent} from 'mdast'
import {dirname, resolve} from 'pathe'
import {percentDecoded} from '../../text/percent.js'
import {headingAnchors, headingsIn} from '../../tree/headings.js'
import {blocksIn, descendants} from '../../tree/walk.js'
import {groupBy} from '../../values/group.js'
import {perObject} from '../../values/per-object.js'
import type {Selection, Source} from '../importer.js'
import {titleOf} from './headings.js'
import {type ImportKey, idsOf, importOf, numberRepeatedIds, type PageIds} from './ids.js'
import {mapLinks, urlOf} from './urls.js'

/** What one import has put on the page. The page's own content is noted in the same way. */
export interface Placement extends Pick<Selection, 'source' | 'part' | 'keepsUrls' | 'staysApart'> {
  key: ImportKey
  /** The copy of each of the source's headings that was imported. */
  headings: ReadonlyMap<Heading, Heading>
  /** The heading that the imported content starts with. */
  title?: Heading | undefined
}

const anchorsIn = perObject<Root, Map<Heading, string>>(headingAnchors)
const titleIn = perObject((tree: Root) => titleOf(tree.children))
const namesIn = perObject(
  (tree: Root) =>
    new Set([...anchorsIn(tree).values(), ...descendants(tree.children).flatMap(idsOf)].map(composed))
)

export class Anchors {
  readonly #top: Source
  readonly #placements: Placement[] = []
  readonly #links = new Map<Placement, RootContent[]>()
  readonly #toHeadings = new Map<Link, Heading>()

  /** This must be made before the page's tree changes. `nodes` are all of the page's own. */
  constructor(top: Source, nodes: RootContent[]) {
    this.#top = top
    const headings = new Map(headingsIn(top.tree.children).map((heading) => [heading, heading]))
    this.add({source: top, part: '', key: undefined, headings}, nodes)
  }

  add(placement: Placement, nodes: RootContent[]): void {
    this.#placements.push(placement)
    const links = placement.keepsUrls ? [] : nodes.filter(mayLinkHere)
    if (links.length > 0) this.#links.set(placement, links)
  }

  /** Notes the links in nodes that an importer has made. Like the page's own, they are relative to the page. */
  addMade(nodes: RootContent[]): void {
    const page = this.#placements[0] as Placement
    for (const link of descendants(nodes).filter(mayLinkHere))
      this.#links.get(page)?.push(link) ?? this.#links.set(page, [link])
  }

  linkToHeading(link: Link, heading: Heading): void {
    this.#toHeadings.set(link, heading)
  }

  /** Call this once the page is complete. */
  updateLinks(): void {
    const {tree} = this.#top
    const hasMoved = this.#placements.length > 1
    const unchanged = new Set(this.#placements.flatMap(({key, keepsUrls}) => (keepsUrls ? [key] : [])))
    const ids: PageIds = hasMoved
      ? numberRepeatedIds(
          tree,
          () => headingAnchors(tree),
          (key) => unchanged.has(key)
        )
      : new Map()
    if (this.#links.size === 0 && this.#toHeadings.size === 0) return
    const targets = new Targets(this.#top, this.#placements, ids)
    for (const [placement, nodes] of hasMoved ? this.#links : [])
      for (const node of nodes) mapLinks(node, (url) => targets.urlFor(url, placement))
    for (const [link, heading] of this.#toHeadings) link.url = `#${targets.anchorOf(heading) ?? ''}`
  }
}

/** Finds where on the finished page a link leads. Most pages need little of this, so each table is made on first use. */
class Targets {
  readonly #top: Source
  readonly #ids: PageIds
  readonly #page: Placement
  readonly #byFile: Map<string, Placement[]>
  readonly #byPath = new Map<string, Placement[]>()
  readonly #anchors = perObject(headingAnchors)

  constructor(top: Source, placements: Placement[], ids: PageIds) {
    const linkable = placements.filter(({keepsUrls}) => !keepsUrls)
    this.#top = top
    this.#ids = ids
    this.#page = placements[0] as Placement
    this.#byFile = groupBy(linkable, ({source}) => source.real)
    for (const all of this.#byFile.values()) {
      const joined = all.filter(({staysApart}) => !staysApart)
      for (const {source} of joined)
        for (const path of [source.path, source.real]) this.#byPath.set(composed(path), joined)
    }
  }

  anchorOf(heading: Heading): string | undefined {
    return this.#anchors(this.#top.tree).get(heading)
  }

  urlFor(url: string, from: Placement): string {
    const [, path, fragment = ''] = /^([^#?]*)(?:#(.*))?$/s.exec(url) ?? []
    if (path === undefined) return url
    const name = composed(percentDecoded(fragment))
    const all = path ? this.#placementsAt(path) : this.#byFile.get(from.source.real)
    if (!all) return url
    const isOwnFile = !path || all[0]?.source.real === from.source.real
    // A file that links to itself as a whole, as in "view the source", means the file.
    if (!name) return (!isOwnFile && this.#startOf(all)) || url

    const anchor = (isOwnFile ? this.#namesOf(from).get(name) : undefined) ?? this.#namesOfAll(all).get(name)
    if (anchor !== undefined) return !path && anchor === name ? url : `#${anchor}`
    if (!isOwnFile) return (all.some(({source}) => isTitle(name, source)) && this.#startOf(all)) || url
    const isLeftBehind = !path && from.source.real !== this.#top.real && namesIn(from.source.tree).has(name)
    return isLeftBehind ? urlOf(from.source.path, this.#top.path) + url : url
  }

  #placementsAt(path: string): Placement[] | undefined {
    if (isAbsolute.test(path)) return undefined
    return this.#byPath.get(composed(resolve(dirname(this.#top.path), percentDecoded(path))))
  }

  /** A link to a whole imported file leads to its title, or else to the heading that its content stands under. */
  #startOf(all: Placement[]): string | undefined {
    const whole = all.find(({part}) => part === '')
    if (!whole?.key) return undefined
    const anchor =
      (whole.title && this.anchorOf(whole.title)) ?? this.#anchorsAbove(this.#top.tree).get(whole.key)
    return anchor === undefined ? undefined : `#${anchor}`
  }

  readonly #anchorsAbove = perObject((tree: Root) => {
    const above = new Map<ImportKey, string>()
    let anchor = ''
    for (const block of blocksIn(tree) as RootContent[]) {
      if (!above.has(importOf(block))) above.set(importOf(block), anchor)
      if (block.type === 'heading') anchor = this.anchorOf(block) ?? anchor
    }
    return above
  })

  /** Gives the anchor on the page for each anchor that one import's content has in its own file. */
  readonly #namesOf = perObject(({source, headings, key}: Placement) => {
    // The page's tree has changed by now, but the list of its own headings has not.
    const written = source === this.#top ? this.#pageAnchors(this.#page) : anchorsIn(source.tree)
    const names = new Map([...(this.#ids.get(key) ?? [])].map(([id, final]) => [composed(id), final]))
    for (const [heading, copy] of [...headings].reverse()) {
      const [name, anchor] = [written.get(heading), this.anchorOf(copy)]
      if (name !== undefined && anchor !== undefined) names.set(composed(name), anchor)
    }
    return names
  })

  /** The same for all imports of one file, of which the first counts. */
  readonly #namesOfAll = perObject(
    (all: Placement[]) => new Map(all.toReversed().flatMap((placement) => [...this.#namesOf(placement)]))
  )

  readonly #pageAnchors = perObject(({headings}: Placement) =>
    headingAnchors({type: 'root', children: [...headings.keys()]})
  )
}

const isAbsolute = /^(?:[a-z][a-z\d+.-]*:|\/)/i

/** `heading=drop` may have left the title out, although the rest of its file is on the page. */
function isTitle(name: string, {tree}: Source): boolean {
  const title = titleIn(tree)
  return title !== undefined && composed(anchorsIn(tree).get(title) ?? '') === name
}

function mayLinkHere(node: RootContent): boolean {
  if (node.type === 'link' || node.type === 'definition') return !isAbsolute.test(node.url)
  return node.type === 'html' || node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement'
}

/** Accents may be composed in a link and decomposed in a heading or a file's name, or the other way round. */
function composed(text: string): string {
  return text.normalize()
}
