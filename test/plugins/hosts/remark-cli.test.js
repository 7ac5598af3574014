// Where the paths in remark-cli's config start. The real command runs in test/hosts.
import {readFileSync} from 'node:fs'
import path from 'node:path'
import {expect, test} from 'vitest'
import {lint} from '../../lint/support.js'
import {withFiles} from '../../support/files.js'

const options = {sections: {pageSchema: 'schema.json'}}
const site = {
  'schema.json': '{"required": ["title"]}',
  'shared/b.md': 'B\n',
  'docs/a.md': '::include[/shared/b.md]\n'
}

/** Lints `docs/a.md` as remark-cli does when it is started in the folder `shell`. */
function lintFrom(shell, files, given, data = {unifiedEngineGiven: true}) {
  const root = withFiles(files)
  const [cwd, page] = [path.join(root, shell), path.join(root, 'docs/a.md')]
  const name = path.relative(cwd, page)
  const {file} = lint({cwd, path: name, value: readFileSync(page), data}, given)
  expect([file.cwd, file.history, ...file.messages.map(({file}) => file)]).toEqual([
    cwd,
    [name],
    ...file.messages.map(() => name)
  ])
  return file.messages.map(({ruleId}) => ruleId)
}

test.each([
  {'.remarkrc.json': '{}'},
  {'.remarkrc.yml': ''},
  {'package.json': '\uFEFF{"remarkConfig": {}}'},
  {'.remarkrc': '{}', 'docs/package.json': '{}'}
])('paths and `root` start at the config in %j', (config) => {
  for (const shell of ['.', 'docs', 'shared'])
    expect(lintFrom(shell, {...site, ...config}, options)).toEqual(['page-schema'])
})

test('a config below the shell’s folder may have paths from either', () => {
  const files = {'docs/.remarkrc': '{}', 'docs/a.md': 'A\n'}
  for (const name of ['schema.json', 'docs/schema.json'])
    expect(lintFrom('.', {...files, [name]: site['schema.json']}, options)).toEqual(['page-schema'])
})

test('without paths, `root` grows to the config’s folder, but not out of a package, and never shrinks', () => {
  expect(lintFrom('docs', {...site, '.remarkrc': '{}'})).toEqual([])
  expect(lintFrom('docs', {...site, '.remarkrc': '{}', 'docs/package.json': '{}'})).toEqual(['file-missing'])
  expect(lintFrom('.', {...site, 'docs/.remarkrc': '{}'})).toEqual([])
})

test('a file that is not from remark-cli keeps its `cwd`', () => {
  expect(lintFrom('docs', {...site, '.remarkrc': '{}'}, {}, {})).toEqual(['file-missing'])
})
