import {makePatch} from '../author/make-patch.js'
import {withOpIds} from '../author/op-ids.js'
import {chooseOption} from '../choose-option.js'
import {UnsupportedTransformError} from '../errors.js'
import {snapshotOf} from '../tree/indexed-tree.js'
import type {Snapshot} from '../tree/snapshot.js'
import type {TreePatch} from '../types/patch.js'
import type {AnyTypes, IndexedTree, TreeSchema} from '../types/tree.js'
import {digest} from '../values/digest.js'
import {canonicalJson} from '../values/json.js'
import {compileSchema, type Rules} from '../values/schema.js'
import {pairNodes} from './compare.js'
import {editAttrs} from './edit-attrs.js'
import {dropMissing, matchFlags} from './hide-nodes.js'
import {placeNodes} from './place-nodes.js'
import {planReplacements} from './plan-replacements.js'
import {gatherDoomed, replaceNodes} from './replace-nodes.js'
import {Script} from './script.js'
import {overThreshold, type ReplaceThresholds} from './thresholds.js'

export interface DiffOptions<Types = AnyTypes> {
  /** Whether to hide the source-backed nodes that the target lacks, or else throw. Default: `true`. */
  hideMissingSourceNodes?: boolean
  /** What to do when a source-backed node is under a new one. Default: `replaceSubtree`. */
  unsupportedTransformPolicy?: 'replaceSubtree' | 'error'
  replaceSubtreeWhen?: ReplaceThresholds
  /** For comparing and encoding values. Default: the base's, or else the target's. */
  schema?: TreeSchema<Types>
}

/** The patch that makes `base` show what `target` shows. Nodes are matched by id. */
export function diffTrees<Types>(
  base: IndexedTree<Types>,
  target: IndexedTree<Types>,
  options: DiffOptions<NoInfer<Types>> = {}
): TreePatch {
  const from = snapshotOf(base)
  const to = snapshotOf(target)
  if (from.rootId !== to.rootId) {
    const message = `Expected the same root id in both trees, not \`${from.rootId}\` and \`${to.rootId}\``
    throw new UnsupportedTransformError(message, {nodeId: to.rootId})
  }
  const {hideMissingSourceNodes = true, replaceSubtreeWhen: limits, unsupportedTransformPolicy} = options
  const policy = chooseOption('unsupportedTransformPolicy', unsupportedTransformPolicy, [
    'replaceSubtree',
    'error'
  ])
  const rules = chooseRules(options.schema, from, to)

  const pairs = pairNodes(from, to, rules)
  const {kept, replaced} = planReplacements(
    pairs,
    limits ? overThreshold(from, to, pairs, limits) : [],
    policy
  )
  const roots = Array.from(replaced, (pair) => pair.after)
  const edited = kept.filter((pair) => pair.attrChanges.length > 0 && !replaced.has(pair))
  const regrouped = kept.filter((pair) => !pair.sameChildren && !replaced.has(pair))

  const script = new Script(from, to, rules)
  placeNodes(script, kept)
  const doomed = gatherDoomed(script, roots)
  editAttrs(script, edited)
  replaceNodes(script, roots, doomed)
  matchFlags(script, kept, replaced)
  dropMissing(script, regrouped, hideMissingSourceNodes)

  const ops = withOpIds(script.edits)
  const baseRevision = from.revision
  return makePatch({patchId: `diff:${digest([baseRevision, ...ops.map(canonicalJson)])}`, baseRevision}, ops)
}

function chooseRules(schema: unknown, base: Snapshot, target: Snapshot): Rules {
  if (schema !== undefined) return compileSchema(schema)
  return base.rules.size > 0 ? base.rules : target.rules
}
