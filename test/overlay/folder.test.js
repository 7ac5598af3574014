import remarkOverlay from 'remark-quilt/overlay'
import {expect, test} from 'vitest'
import {withFiles} from '../support/files.js'
import {run} from '../support/pipeline.js'

const pages = {'docs/a.md': 'A.', 'docs/b.md': 'B.'}
const reasons = (files, path, options) =>
  run([[remarkOverlay, {directory: 'fr', ...options}]], {
    cwd: withFiles({...pages, ...files}),
    path,
    value: 'A.'
  }).file.messages.map(({reason}) => reason)

test('a folder that mirrors another root names that root', () => {
  expect(reasons({'fr/a.overlay.md': ''}, 'docs/a.md')).toEqual([
    expect.stringMatching(/fit no page.*did you mean `root: 'docs'`/)
  ])
})

test('a page with no overlay there hears of it too', () => {
  expect(reasons({'fr/a.overlay.md': ''}, 'docs/b.md')).toEqual([
    expect.stringMatching(/fit no page.*expected `root`/)
  ])
})

test('a folder that fits some page, or that has no overlay yet, is fine', () => {
  expect(reasons({'fr/a.overlay.md': ''}, 'docs/b.md', {root: 'docs'})).toEqual([])
  expect(reasons({'fr/.keep': ''}, 'docs/b.md')).toEqual([])
})
