// The patch engine on 100,000 nodes (fan-out 10), as multiples of one `structuredClone` of the same tree.
// Each figure is the median, over the rounds, of a ratio of CPU times taken in the same round.
import {applyPatch, createDocument, diffTrees} from 'remark-quilt/patch'

const size = 100_000
const rounds = 9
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

function cpuTime(work) {
  const start = process.cpuUsage()
  work()
  const {user, system} = process.cpuUsage(start)
  return (user + system) / 1000
}

const median = (values) => values.toSorted((left, right) => left - right)[values.length >> 1]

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
].map(([name, limit, run]) => ({name, limit, run, ratios: []}))

const clones = []
for (let round = 0; round < rounds; round++) {
  for (const {run, ratios} of works) {
    clones.push(cpuTime(() => structuredClone(root)))
    ratios.push(cpuTime(run) / clones.at(-1))
  }
}

console.log(`structuredClone of ${size} nodes: ${median(clones).toFixed(0)} ms`)
for (const {name, limit, ratios} of works) {
  const ratio = median(ratios)
  console.log(`${name.padEnd(44)} ${ratio.toFixed(3)}  at most ${limit}${ratio > limit ? '  MISSED' : ''}`)
  if (ratio > limit) process.exitCode = 1
}
