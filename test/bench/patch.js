// The patch engine on 100,000 nodes (fan-out 10), as multiples of one `structuredClone` of the same tree.
import {applyPatch, createDocument, diffTrees} from 'remark-quilt/patch'
import {ratio, row} from './measure.js'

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
  row(`${name} / structuredClone`, await ratio(run, () => structuredClone(root), 9), limit)
