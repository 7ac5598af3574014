import {existsSync} from 'node:fs'
import path from 'node:path'
import Slugger from 'github-slugger'
import {toString as textOf} from 'mdast-util-to-string'
import {selectAll} from 'unist-util-select'
import {expect, test} from 'vitest'
import {sources} from '../package/sources.js'
import {trees} from './pages.js'

const docs = [...trees.keys()].filter((name) => name.startsWith('docs/'))
const linksIn = (name) => selectAll('link, image, definition', trees.get(name)).map(({url}) => url)

function anchorsIn(name) {
  const slugger = new Slugger()
  return selectAll('heading', trees.get(name)).map((heading) => slugger.slug(textOf(heading)))
}

test.each([...trees.keys()])('every link in %s leads somewhere', (name) => {
  const dead = linksIn(name).filter((url) => {
    if (/^https?:/.test(url)) return false
    const [file, anchor] = url.split('#')
    const target = file ? path.posix.join(name, '..', file) : name
    return !existsSync(target) || (anchor !== undefined && !anchorsIn(target).includes(anchor))
  })
  expect(dead).toEqual([])
})

test('the README lists every page', () => {
  expect(linksIn('README.md')).toEqual(expect.arrayContaining(docs))
})

test('the rules page has every rule that messages name, once, and no other', () => {
  const listed = selectAll('heading[depth="3"]', trees.get('docs/reference/rules.md')).map(textOf)
  const code = sources.map(({text}) => text).join('\n')
  const used = [
    ...code.matchAll(
      /(?:\b(?:error|warning|problem|Error|fail|refuse)\(\s*|ruleId(?::| =) )'([a-z]+(?:-[a-z]+)+)'/g
    )
  ].map(([, id]) => id)
  expect([...new Set(used)].filter((id) => !listed.includes(id))).toEqual([])
  expect(listed.filter((id, index) => !code.includes(`'${id}'`) || listed.indexOf(id) !== index)).toEqual([])
})
