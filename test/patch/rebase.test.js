import {applyPatch, createDocument, createResolutionSession, rebasePatch} from 'remark-quilt/patch'
import {expect, test} from 'vitest'
import {doc, hide, insert, move, node, pageRoot, patchOf, set, thrown} from './trees.js'

const oldBase = doc(pageRoot())
const newRoot = pageRoot('Hi')
newRoot.children.pop()
const newBase = createDocument({root: newRoot, revision: 'r2'})
const titleIs = (value) => [{kind: 'attrEquals', nodeId: 'top', path: '/title', value}]
const patch = {
  ...patchOf(set('foot', '/x', 1), set('top', '/title', 'Salut', titleIs('Hello')), hide('a')),
  baseRevision: 'r1',
  metadata: {locale: 'fr'}
}
const ids = (conflicts) => conflicts.map(({opId}) => opId)

test('a rebase keeps the operations that still apply', () => {
  const result = rebasePatch(oldBase, newBase, patch)
  expect(result).toMatchObject({
    revision: {status: 'mismatch'},
    appliedOpIds: ['o3'],
    skippedOpIds: ['o1', 'o2']
  })
  expect(result.rebasedPatch).toEqual({...patch, baseRevision: 'r2', ops: [patch.ops[2]]})
  expect(result.preview.revision).toBe(applyPatch(newBase, result.rebasedPatch).tree.revision)
})

test('a rebase gives no patch when everything conflicts, and an empty one for an empty one', () => {
  expect(rebasePatch(oldBase, newBase, patchOf(hide('foot')))).not.toHaveProperty('rebasedPatch')
  expect(rebasePatch(oldBase, newBase, patchOf()).rebasedPatch.ops).toEqual([])
})

test('a session tells undecided conflicts from those of the replay', () => {
  const session = createResolutionSession(oldBase, newBase, patch).keepLocal('o1')
  expect(ids(session.initialRebase.conflicts)).toEqual(['o1', 'o2'])
  const {status, conflicts, unresolvedConflicts, replayConflicts} = session.build()
  expect([status, ...[conflicts, unresolvedConflicts, replayConflicts].map(ids)]).toEqual([
    'unresolved',
    ['o1', 'o2'],
    ['o2'],
    ['o1']
  ])
  expect(session.getDecision('o1')).toBe('keepLocal')
  expect(session.reset('o1').getDecision('o1')).toBeUndefined()
  expect(ids(session.unresolvedConflicts)).toEqual(['o1', 'o2'])
})

test('a resolved patch is a fresh diff with the old id and metadata', () => {
  const session = createResolutionSession(oldBase, newBase, patch).keepLocalAll().takeBaseAll().takeBase('o3')
  expect([session.appliedOpIds, session.skippedOpIds]).toEqual([['o2'], ['o1', 'o3']])
  expect(session.build().resolvedPatch).toEqual({
    ...patch,
    baseRevision: 'r2',
    ops: [{...set('top', '/title', 'Salut', titleIs('Hi')), opId: 'set:top:/title'}]
  })
})

test('dropping an operation shows up in those that need it', () => {
  const dependent = patchOf(insert('root', node('n')), move('n', 'list'))
  expect(ids(createResolutionSession(oldBase, newBase, dependent).takeBase('o1').replayConflicts)).toEqual([
    'o2'
  ])
})

test('a session takes `includeHidden` and `diff`', () => {
  const options = {includeHidden: false, diff: {replaceSubtreeWhen: {changedAttrCountGte: 1}}}
  const session = createResolutionSession(oldBase, newBase, patch, options).takeBase('o1').keepLocalAll()
  expect(session.materialized.children[1].children.map(({id}) => id)).toEqual(['b'])
  expect(ids(session.build().resolvedPatch.ops)).toEqual(['replace:top', 'hide:a'])
})

test('a session refuses a patch that does not fit, and an unknown operation', () => {
  expect(thrown(() => createResolutionSession(newBase, oldBase, patch)).code).toBe('INVALID_RESOLUTION_INPUT')
  const session = createResolutionSession(oldBase, newBase, patch)
  for (const method of ['takeBase', 'keepLocal', 'reset']) {
    expect(thrown(() => session[method]('zz')).code).toBe('INVALID_RESOLUTION_INPUT')
  }
})
