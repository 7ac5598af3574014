// The patch engine on 100,000 nodes (fan-out 10), as multiples of one `structuredClone` of the same tree.
import {
  applyPatch,
  createDocument,
  createEditor,
  createResolutionSession,
  diffTrees
} from 'remark-quilt/patch'
import {measure, ratio} from './measure.js'

const size = 100_000
const isEdited = (index) => index % (size / 100) === 500

function makeRoot(edited) {
  const nodes = []
  for (let index = 0; index < size; index++) {
    const title = edited && isEdited(index) ? `Edited ${index}` : `Title ${index}`
    nodes.push({id: `n${index}`, type: 'Item', attrs: {title, rank: index}, children: []})
    if (index > 0) nodes[Math.floor((index - 1) / 10)].children.push(nodes[index])
  }
  // As if read from a file, so that the two trees share no strings.
  return JSON.parse(JSON.stringify(nodes[0]))
}

const root = makeRoot(false)
const base = createDocument({root, revision: 'r1'})
const target = createDocument({root: makeRoot(true), revision: 'r2'})
const patch = diffTrees(base, target)
if (
  patch.ops.length !== 100 ||
  applyPatch(base, patch).tree.revision !== target.cache.subtreeHashById.get('n0')
) {
  throw new Error('The patch under test does not make the 100 edits')
}

const works = [
  ['createDocument, revision given', 0.5, () => createDocument({root, revision: 'r1'})],
  ['createDocument, and its computed revision', 2, () => createDocument({root}).revision],
  ['applyPatch, 100 edits, materialized unread', 0.05, () => applyPatch(base, patch)],
  ['diffTrees, 100 edits', 0.5, () => diffTrees(base, target)]
]

for (const [name, limit, run] of works)
  await measure(`${name} / structuredClone`, limit, () => ratio(run, () => structuredClone(root), 9))

// Many operations on one node or one list of siblings. Quadratic work would show as about 100.
const leaves = (count) =>
  Array.from({length: count}, (_, index) => ({id: `n${index}`, type: 'Item', attrs: {}, children: []}))
const listOf = (children) => createDocument({root: {id: 'list', type: 'List', attrs: {}, children}})

function edited(nodes, edit) {
  const source = listOf(nodes)
  const editor = createEditor(source, {patchId: 'p'})
  for (const node of nodes) edit(editor, node)
  return [source, editor.build()]
}

for (const [name, work] of [
  ['diffTrees, reversed siblings', (nodes) => diffTrees(listOf(nodes), listOf(nodes.toReversed()))],
  [
    'an insert beside each sibling',
    (nodes) =>
      applyPatch(
        ...edited(nodes, (editor, node) =>
          editor.insertNode('list', {...node, id: `+${node.id}`}, {beforeId: node.id})
        )
      )
  ],
  [
    'edits to one node',
    (nodes) => applyPatch(...edited(nodes, (editor, {id}) => editor.node('list', 'List').set([id], 1)))
  ],
  [
    'moves that all conflict, resolved',
    (nodes) => {
      const [source, moves] = edited(nodes, (editor, {id}) => editor.moveNode(id, 'list'))
      return createResolutionSession(source, listOf([]), moves).takeBaseAll().build()
    }
  ]
]) {
  const [small, large] = [leaves(2000), leaves(20_000)]
  const tenSmall = () => {
    for (let round = 0; round < 10; round++) work(small)
  }
  await measure(
    `${name}: 20000 against 2000`,
    20,
    async () => 10 * (await ratio(() => work(large), tenSmall, 7))
  )
}
