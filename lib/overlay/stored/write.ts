import type {Guard} from '../../patch/types/patch.js'
import type {JsonValue} from '../../patch/types/tree.js'
import {type Edit, settle} from '../edits/edit.js'
import type {BlockPage} from '../page/block.js'
import {latestVersion} from '../page/syntax.js'
import {positionOf} from '../text/arrange.js'
import type {Overlay, StoredOp} from './format.js'
import {writeOutline} from './outline.js'

/** What an overlay keeps when it is written again. */
interface Lasting {
  patchId?: string | undefined
  metadata?: {diffedAgainst?: readonly string[] | undefined}
}

/** An edit in trouble keeps its old guard, so it stays a conflict until someone resolves it. */
export function writeOverlay(
  page: BlockPage,
  edits: readonly Edit[],
  {patchId = 'overlay', metadata: {diffedAgainst} = {}}: Lasting = {}
): Overlay {
  const {format = 'md', dialect, separator, version = latestVersion} = page.syntax
  const syntax = {format, ...(dialect && {dialect}), ...(separator && {separator})}
  return {
    format: 'tree-patch/v1',
    patchId,
    ops: edits.map((edit) => ({...toOp(edit), ...notesOn(edit)})),
    metadata: {
      overlayVersion: version,
      syntax,
      outline: writeOutline(page, edits),
      ...(diffedAgainst && {diffedAgainst})
    }
  }
}

function notesOn({
  mergedInto,
  unpaired,
  allow,
  trouble
}: Edit): Pick<StoredOp, 'mergedInto' | 'deleted' | 'unpaired' | 'allow'> {
  const isDeleted = trouble?.kind === 'orphaned' && trouble.suggestion === ''
  return {
    ...(mergedInto && {mergedInto}),
    ...(isDeleted && {deleted: true}),
    ...(unpaired && {unpaired}),
    ...(allow && {allow})
  }
}

function toOp({id: opId, action, blocks: [block], was, local, place, near, setting, whole}: Edit): StoredOp {
  const nodeId = block?.id ?? ''
  const guard = (path: string, value: JsonValue): Guard[] => [{kind: 'attrEquals', nodeId, path, value}]
  if (setting) {
    const path = `/${setting.name}`
    return {opId, kind: 'setAttr', nodeId, path, guards: guard(path, setting.was), value: setting.value}
  }
  if (action === 'hide')
    return {opId, kind: 'hideNode', nodeId, ...(whole && {whole}), guards: guard('/markdown', was)}
  if (!place)
    return {opId, kind: 'setAttr', nodeId, path: '/markdown', guards: guard('/markdown', was), value: local}

  const where = {position: positionOf(place), ...(near && {near})}
  const parentId = settle(place).parent.id
  if (action === 'move') return {opId, kind: 'moveNode', nodeId, was, newParentId: parentId, ...where}
  const node = {id: nodeId, type: block?.kind ?? 'p', attrs: {markdown: local}, children: []}
  return {opId, kind: 'insertNode', parentId, ...where, node}
}
