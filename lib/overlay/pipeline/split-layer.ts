import type {PatchOp} from '../../patch/types/patch.js'
import type {Layer} from '../layer.js'
import {kindIn} from '../page/identity.js'
import {isFilled} from '../po/file/catalog.js'
import {isMatterEntry, kindOfEntry, noContent} from '../po/units/units.js'

/** An overlay's operations on the front matter, or all its others. Edits of YAML comments are in neither part, since data has no comments. */
export function partOf(layer: Layer, part: 'matter' | 'body'): Layer {
  const {name, stored, handwritten, po} = layer
  if (po) {
    const entries = po.catalog.entries.filter((entry) => isMatterEntry(entry) === (part === 'matter'))
    return {name, po: {...po, catalog: {...po.catalog, entries}}}
  }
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

export const isIdle = ({stored, handwritten, po}: Layer): boolean =>
  po ? !po.catalog.entries.some(isFilled) : (stored?.overlay.ops ?? handwritten?.directives)?.length === 0

/** Whether the page had front matter when the overlay was made, and the overlay edits it. */
export const expectsMatter = (layer: Layer): boolean =>
  layer.po?.catalog.entries.some(
    (entry) => isMatterEntry(entry) && isFilled(entry) && !entry.obsolete && entry.source !== noContent
  ) ??
  partOf(layer, 'matter').stored?.overlay.ops.some(({kind}) => kind !== 'insertNode') ??
  false

/** Whether the page's front matter was TOML when the overlay was made. */
export const editsToml = ({stored, po}: Layer): boolean =>
  po?.catalog.entries.some((entry) => kindOfEntry(entry) === 'field') ??
  stored?.outline.byId.get('matter')?.children.some(({kind}) => kind === 'field') ??
  false
