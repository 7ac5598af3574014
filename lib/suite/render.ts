import type {RootContent} from 'mdast'
import {positionOf} from '../messages/origin.js'
import {error, warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {isSafeProp, toComponent} from '../tree/component.js'
import {asElement} from '../tree/element.js'
import {isRegion, type Region} from '../tree/nodes.js'
import {codeOf} from '../tree/raw-code.js'
import {containers} from '../tree/walk.js'
import {isRecord} from '../values/json.js'
import {isBoolean, type Rules} from '../values/options.js'
import type {Page, Step} from './feature.js'
import {type CommonOptions, commonRules} from './options.js'

export interface RegionOptions extends CommonOptions {
  /**
   * The element (`'aside'`) or MDX component (`'Columns'`) for a region: one for all, a function, or a map
   * whose keys are tried in this order: `#id`, a section's layout or another region's id, its name, its type.
   * Default: `section` for a section, `pre` for a raw block, and `div` for the others.
   */
  render?:
    | string
    | Readonly<Record<string, string>>
    | ((region: Region) => string | undefined)
    | null
    | undefined
  /** Replaces each region by its content. Default: `false`. */
  unwrap?: boolean | null | undefined
}

const isName = (value: unknown): boolean => typeof value === 'string' && /^[A-Za-z][\w.-]*$/.test(value)

export const regionRules: Rules<RegionOptions> = {
  ...commonRules,
  render: {
    expected: 'an element or component name, a map of them, or a function',
    test: (value) =>
      isName(value) || typeof value === 'function' || (isRecord(value) && Object.values(value).every(isName))
  },
  unwrap: isBoolean
}

/** Makes the step that renders the regions which `owns` picks. */
export function renderRegions(owns: (region: Region) => boolean, options: RegionOptions): Step {
  return (page) => {
    // The outline was taken just before this phase.
    if (page.data.regions.length === 0) return
    for (const parent of [...containers(page.tree)].reverse()) {
      const siblings: RootContent[] = parent.children
      const isOwn = (node: RootContent, index: number): node is Region => {
        // A first part has no marker, and belongs to the separator below it.
        const next = node.type === 'part' && !node.data?.marker ? siblings[index + 1] : undefined
        // The parts are numbered anew, as an import may have added some.
        return (
          isRegion(node) &&
          (node.type === 'part' || page.isNew(node)) &&
          owns(next?.type === 'part' ? next : node)
        )
      }
      if (!siblings.some(isOwn)) continue
      let parts = 0
      parent.children = siblings.flatMap((node, index) => {
        const place = node.type === 'part' ? ++parts : 0
        if (!isOwn(node, index)) return node
        return options.unwrap ? contentOf(node) : render(node, options, place, page)
      }) as never
    }
  }
}

/**
 * Picks the regions that were written in `syntax`, and those of `type` that have no marker of their own:
 * a first part, an implicit region, or one that another plugin made.
 */
export function writtenIn(syntax: string, type: Region['type']): (region: Region) => boolean {
  return (region) => (region.data?.marker ? region.data.marker.syntax === syntax : region.type === type)
}

function contentOf(region: Region): RootContent[] {
  return region.type === 'rawBlock' ? [codeOf(region)] : region.children
}

function render(region: Region, options: RegionOptions, place: number, page: Page): RootContent {
  let name = nameFor(region, options)
  if (name !== undefined && !isName(name)) {
    const reason = `Unexpected ${quote(name)} from \`render\`, expected an element or component name`
    page.report(error('render-name', reason, positionOf(region)), region)
    name = undefined
  }
  const isComponent = name !== undefined && /^[A-Z]|\./.test(name)
  if (name === undefined || !isComponent || !page.mdx) {
    // One configuration serves a site's `.md` and `.mdx` pages, so a `.md` page gets the default element for a component.
    asElement(region, isComponent ? undefined : name, place)
    return region
  }
  for (const key of Object.keys(region.attributes).filter(
    (key) => !isSafeProp(key, region.attributes[key])
  )) {
    const reason = `Unexpected attribute ${quote(key)}, which is not passed to \`${name}\`, expected a plain name that is not an event handler, a style or raw HTML`
    page.report(warning('unsafe-prop', reason, positionOf(region)), region)
  }
  return toComponent(region, name)
}

function nameFor(region: Region, {render}: RegionOptions): string | undefined {
  if (typeof render === 'function') return render(region) ?? undefined
  if (!render || typeof render === 'string') return render ?? undefined
  const keys = [
    region.id && `#${region.id}`,
    region.data?.writtenId && `#${region.data.writtenId}`,
    region.type === 'section' ? region.attributes.layout : region.id,
    'name' in region && region.name,
    region.type
  ]
  const key = keys.find((key): key is string => typeof key === 'string' && Object.hasOwn(render, key))
  return key && render[key]
}
