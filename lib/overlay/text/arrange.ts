import {applyPatch} from '../../patch/apply/apply.js'
import {createDocument} from '../../patch/tree/document.js'
import type {ChildPosition, Edit as Operation, PatchOp} from '../../patch/types/patch.js'
import type {MaterializedNode, TreeNode} from '../../patch/types/tree.js'
import type {Edit, InsertionPoint} from '../edits/edit.js'
import type {BlockPage, PageBlock, Setting} from '../page/block.js'

/** A block where the overlay leaves it. */
export interface Placed {
  block: PageBlock
  kind: string
  /** The overlay's text, for a new or a replaced block. */
  text?: string | undefined
  /** The id of the edit in conflict that the text is from. */
  stale?: string | undefined
  /** The settings that the overlay changed. */
  settings: Record<string, Setting>
  /** Absent when nothing inside has changed. */
  children?: Placed[] | undefined
}

type Attrs = {markdown?: string; stale?: string} & Record<string, Setting>
type Types = Record<string, Attrs>

/** Makes the edits with the patch engine. It refuses some, such as a move into the moved block. */
export function arrange(page: BlockPage, edits: readonly Edit[]): {root: Placed; refused: Map<Edit, string>} {
  const blocks = new Map<string, PageBlock>()
  const involved = new Set<PageBlock | undefined>()
  const owners = new Map<string, Edit>()
  const ops: PatchOp[] = []
  for (const edit of edits) {
    for (const block of edit.added ? [edit.added] : edit.blocks) blocks.set(block.id, block)
    for (const start of [...edit.blocks.map(({parent}) => parent), edit.place?.parent]) {
      for (let block = start; block && !involved.has(block); block = block.parent) involved.add(block)
    }
    if (edit.setting) involved.add(edit.blocks[0])
    for (const operation of operationsOf(edit)) {
      const opId = String(ops.length)
      owners.set(opId, edit)
      ops.push({opId, ...operation})
    }
  }

  // What no edit reaches into is one node.
  const toNode = (block: PageBlock): TreeNode<Types> => {
    blocks.set(block.id, block)
    return {
      id: block.id,
      type: block.kind,
      attrs: {},
      children: involved.has(block) ? block.children.map(toNode) : []
    }
  }
  const tree = createDocument<Types>({root: toNode(page.root), revision: ''}, {ownership: 'assumeImmutable'})
  const result = applyPatch(
    tree,
    {format: 'tree-patch/v1', patchId: 'overlay', ops},
    {mode: 'preview', includeHidden: false}
  )
  if (result.status === 'conflict') throw new Error('A preview always has a tree')

  const toPlaced = ({id, type, attrs, children}: MaterializedNode<Types>): Placed => {
    const {markdown, stale, ...settings} = attrs
    const block = blocks.get(id) as PageBlock
    const isOpen = involved.has(block) && markdown === undefined
    return {
      block,
      kind: type,
      text: markdown,
      stale,
      settings,
      children: isOpen ? children.map(toPlaced) : undefined
    }
  }
  const refused = new Map<Edit, string>()
  for (const {opId, message} of 'conflicts' in result ? result.conflicts : [])
    refused.set(owners.get(opId) as Edit, message)
  return {root: toPlaced(result.materialized), refused}
}

function operationsOf(edit: Edit): Operation[] {
  const {action, blocks, local, place, setting} = edit
  const stale = edit.trouble ? edit.id : ''
  const ids = action === 'insert' ? [] : blocks.map((block) => block.id)
  const [nodeId = ''] = ids
  const hides = ids.map((id): Operation => ({kind: 'hideNode', nodeId: id}))

  if (action === 'hide') return hides
  if (action === 'show') return ids.map((id) => ({kind: 'showNode', nodeId: id}))
  if (setting) return [{kind: 'setAttr', nodeId, path: `/${setting.name}`, value: setting.value}]
  if (!place) {
    const set: Operation = {kind: 'setAttr', nodeId, path: '/markdown', value: local}
    return stale ? [set, {kind: 'setAttr', nodeId, path: '/stale', value: stale}] : [set]
  }
  if (action === 'move') {
    return ids.map((id, index) => ({
      kind: 'moveNode',
      nodeId: id,
      newParentId: place.parent.id,
      position: index === 0 ? positionOf(place) : {afterId: ids[index - 1] ?? ''}
    }))
  }
  const {id, kind} = edit.added ?? (blocks[0] as PageBlock)
  const node = {id, type: kind, attrs: {markdown: local, stale}, children: []}
  return [{kind: 'insertNode', parentId: place.parent.id, position: positionOf(place), node}, ...hides]
}

export function positionOf({side, anchor}: InsertionPoint): ChildPosition {
  if (anchor) return side === 'before' ? {beforeId: anchor.id} : {afterId: anchor.id}
  return side === 'start' ? {atStart: true} : {atEnd: true}
}
