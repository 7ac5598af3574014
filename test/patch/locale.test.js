import {execFileSync} from 'node:child_process'
import {expect, test} from 'vitest'

const script = `
  import {createHash} from 'node:crypto'
  import fc from 'fast-check'
  import {createDocument, diffTrees} from 'remark-quilt/patch'
  import {edited, edits, root, runs} from './arbitraries.js'

  const output = createHash('sha256')
  fc.assert(fc.property(root, edits, (top, steps) => {
    const [base, target] = [top, edited(top, steps)].map((root) => createDocument({root}))
    output.update(JSON.stringify(diffTrees(base, target)))
  }), runs)
  console.log(JSON.stringify({output: output.digest('hex'), collation: 'ä'.localeCompare('z')}))
`

function runIn(locale) {
  const options = {cwd: new URL('.', import.meta.url), env: {...process.env, LC_ALL: locale}}
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], options))
}

// Windows takes the locale from the system, not from the environment.
test.skipIf(process.platform === 'win32')(
  'diffs and hashes are the same in locales that sort differently',
  () => {
    const [german, swedish] = ['de_DE.UTF-8', 'sv_SE.UTF-8'].map(runIn)
    expect([german.collation, swedish.collation]).toEqual([-1, 1])
    expect(swedish.output).toBe(german.output)
  },
  3_600_000
)
