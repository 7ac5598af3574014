import type {PatchOp} from '../../patch/types/patch.js'
import type {Layer} from '../layer.js'
import {kindIn} from '../page/identity.js'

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
