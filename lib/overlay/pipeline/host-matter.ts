import type {VFile} from 'vfile'
import type {PatchOp} from '../../patch/types/patch.js'
import type {Attributes} from '../../regions/nodes.js'
import {isRecord, toJsonText} from '../../schemas/json.js'
import {hostMatter} from '../../suite/file-data.js'
import type {Layer} from '../layer.js'
import {kindIn} from '../page/identity.js'

/** Where Astro, Docusaurus and vfile-matter put front matter as data. */
export function matterHolders(file: VFile): Attributes[] {
  const {frontMatter, matter, frontmatter} = file.data
  return [hostMatter(file), frontMatter, matter, frontmatter].filter(isRecord)
}

/** Only the keys that changed are written: the host may have read the others in its own way. */
export function updateHolders(holders: Attributes[], before: Attributes, after: Attributes): void {
  for (const key of Object.keys({...before, ...after})) {
    if (
      Object.hasOwn(before, key) &&
      Object.hasOwn(after, key) &&
      toJsonText(before[key]) === toJsonText(after[key])
    )
      continue
    for (const holder of holders) {
      if (Object.hasOwn(after, key))
        Object.defineProperty(holder, key, {
          value: after[key],
          enumerable: true,
          writable: true,
          configurable: true
        })
      else delete holder[key]
    }
  }
}

/** An overlay's operations on the front matter, or all its others. Comments go with neither: data has none. */
export function partOf(layer: Layer, part: 'matter' | 'body'): Layer {
  const {name, stored, handwritten} = layer
  if (handwritten) {
    const directives = handwritten.directives.filter(
      (directive) => (directive.name === 'set' && !directive.attributes.target) === (part === 'matter')
    )
    return {
      name,
      handwritten: {...handwritten, directives, strays: part === 'body' ? handwritten.strays : []}
    }
  }
  const isInMatter = (op: PatchOp): boolean =>
    op.kind === 'insertNode'
      ? op.parentId === 'matter'
      : stored.outline.byId.get(op.nodeId)?.parent?.id === 'matter'
  const isComment = (op: PatchOp): boolean => op.kind !== 'insertNode' && kindIn(op.nodeId) === 'comment'
  const ops = stored.overlay.ops.filter((op) =>
    part === 'matter' ? isInMatter(op) && !isComment(op) : !isInMatter(op)
  )
  return {name, stored: {...stored, overlay: {...stored.overlay, ops}}}
}

export const isIdle = ({stored, handwritten}: Layer): boolean =>
  (stored?.overlay.ops ?? handwritten?.directives)?.length === 0

/** Whether the page had front matter when the overlay was made, and the overlay edits it. */
export const expectsMatter = (layer: Layer): boolean =>
  partOf(layer, 'matter').stored?.overlay.ops.some(({kind}) => kind !== 'insertNode') ?? false
