import {execFileSync} from 'node:child_process'
import {readFileSync} from 'node:fs'
import {expect, test} from 'vitest'

const manual = readFileSync(new URL('../../docs/patch.md', import.meta.url), 'utf8')
const blocks = (language) =>
  [...manual.matchAll(new RegExp(`^\`\`\`${language}\\r?\\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1])

test('the examples, run in order, print what their comments say', () => {
  const code = blocks('js').join('\n')
  const promised = [...code.matchAll(/\/\/ => (.*)/g)].map((match) => match[1])
  const options = {cwd: new URL('.', import.meta.url), input: code, encoding: 'utf8', env: {NO_COLOR: '1'}}
  const printed = execFileSync(process.execPath, ['--input-type=module'], options)
  expect(promised.length).toBeGreaterThan(0)
  expect(printed.trimEnd().split('\n')).toEqual(promised)
})

test('the typed example is the one that the type tests compile', () => {
  expect(blocks('ts')).toEqual([readFileSync(new URL('types/manual.ts', import.meta.url), 'utf8')])
})
