import {symlinkSync} from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import JSON5 from 'json5'
import {readJsonWithImports} from 'remark-quilt/readers'
import {describe, expect, test} from 'vitest'
import {cli} from '../../support/cli.js'
import {runs} from '../../support/documents.js'
import {withFiles} from '../../support/files.js'

const read = (value, files, options) =>
  readJsonWithImports(
    path.join(withFiles({'main.json': JSON.stringify(value), ...files}), 'main.json'),
    options
  )
const files = {
  'n.json': 'null',
  'notes.txt': 'One $5\r\ntwo\r\n',
  'a{$b}.txt': 'odd',
  'sub/a.json': '["${import:../n.json}", "$$"]'
}

test.each([
  ['${import:n.json}', null],
  [
    {a: ['${import:sub/a.json}', '${import:sub\\a.json}']},
    {
      a: [
        [null, '$'],
        [null, '$']
      ]
    }
  ],
  ['${import-text:notes.txt}', 'One $5\r\ntwo\r\n'],
  ['<${import-first-line:notes.txt}|${import-text:a{$$b$}.txt}>', '<One $5|odd>'],
  [{'${import:n.json}': '$${import:n.json} $$5'}, {'${import:n.json}': '${import:n.json} $5'}]
])('%j', async (value, expected) => {
  expect(await read(value, files)).toEqual(expected)
})

test.each([
  ['costs $5', 'ParseError', /character 7.*`\$\$`/],
  ['${Import:a}', 'ParseError', /character 1/],
  ['${import:a', 'ParseError', /expected `}`/],
  ['${import:a$b}', 'ParseError', /expected `}`/],
  ['${improt:a}', 'JsonReadError', /did you mean `import`/],
  ['${import-text}', 'JsonReadError', /Missing file name/],
  ['${import:n.json} ', 'JsonReadError', /whole string/],
  ['${import:main.json}', 'JsonReadError', /cycle.*main.json → .*main.json/],
  ['${import:notes.txt}', 'SyntaxError', /main.json → .*notes.txt: .*JSON/]
])('%j is a %s', async (value, name, message) => {
  await expect(read(value, files)).rejects.toMatchObject({name, message: expect.stringMatching(message)})
})

test('an error has its chain, and a missing file its code', async () => {
  await expect(read('${import:a.json}', {'a.json': '"${import:gone}"'})).rejects.toMatchObject({
    name: 'FileError',
    code: 'ENOENT',
    importChain: [expect.stringMatching(/main.json$/), expect.stringMatching(/a.json$/)],
    details: expect.stringMatching(/^Cannot find/)
  })
})

describe('options', () => {
  test('specialCharacter, jsonParser, and ones that are undefined or wrong', async () => {
    expect(await read('$1 5%% %{import-text:5%%{x%}}', {'5%{x}': 'ok'}, {specialCharacter: '%'})).toBe(
      '$1 5% ok'
    )
    expect(
      await read('${import:a}', {a: '{b: 1, /* c */}'}, {jsonParser: JSON5.parse, maxDepth: undefined})
    ).toEqual({b: 1})
    await expect(read(1, {}, {specialCharacter: '!'})).rejects.toThrow(TypeError)
  })

  test('maxDepth counts JSON files only', async () => {
    const chain = {'a.json': '"${import:b.json}"', 'b.json': '"${import-text:c}"', c: 'end'}
    expect(await read('${import:a.json}', chain, {maxDepth: 2})).toBe('end')
    await expect(read('${import:a.json}', chain, {maxDepth: 1})).rejects.toThrow(/`maxDepth`/)
    expect(await read('${import-text:c}', chain, {maxDepth: 0})).toBe('end')
  })

  test('root confines relative paths, absolute paths and links', async () => {
    const folder = withFiles({
      'site/a.json': '"${import:../site-old/s.json}"',
      'site/b.json': '"${import-text:link}"',
      'site-old/s.json': '1'
    })
    const root = path.join(folder, 'site')
    const secret = path.join(folder, 'site-old/s.json')
    symlinkSync(secret, path.join(root, 'link'))
    expect(await readJsonWithImports(path.relative('.', path.join(root, 'a.json')))).toBe(1)
    expect(await read(`\${import:${secret}}`)).toBe(1)
    for (const file of [path.join(root, 'a.json'), path.join(root, 'b.json'), secret])
      await expect(readJsonWithImports(file, {root})).rejects.toThrow(/outside `root`/)
  })

  test('load, maxFileSize and maxExpandedSize', async () => {
    const load = async (name) => (name.endsWith('/a.json') ? '"${import-text:b}"' : 'x'.repeat(50))
    expect(await readJsonWithImports('/a.json', {load})).toHaveLength(50)
    await expect(readJsonWithImports('/a.json', {load, maxFileSize: 49})).rejects.toThrow(/`maxFileSize`/)
    await expect(readJsonWithImports('/a.json', {load, maxExpandedSize: 49})).rejects.toThrow(
      /`maxExpandedSize`/
    )
  })
})

test('encodings, accents and `__proto__`; each use of a file has values of its own', async () => {
  const result = await read(['${import:é.json}', '${import:é.json}'], {
    'e\u0301.json': Buffer.from('\uFEFF{"__proto__": {"a": 1}}', 'utf16le')
  })
  expect([Object.keys(result[0]), result[0].a]).toEqual([['__proto__'], undefined])
  expect(result[0]).not.toBe(result[1])
})

test('thirty files that each import the next twice, and deep nesting, are refused', async () => {
  const bomb = Array.from({length: 30}, (_, index) => [
    `${index}`,
    JSON.stringify(Array(2).fill(`\${import:${index + 1}}`))
  ])
  await expect(read('${import:0}', {...Object.fromEntries(bomb), 30: '1'})).rejects.toThrow(
    /`maxExpandedSize`/
  )
  await expect(read('${import:a}', {a: '['.repeat(50_000) + ']'.repeat(50_000)})).rejects.toThrow(
    /500 levels/
  )
  const load = (name) => `"\${import:${Number(path.basename(name)) + 1}}"`
  await expect(readJsonWithImports('/0', {load})).rejects.toThrow(/500 levels/)
})

test('any string is expanded or refused by name, and doubling the sign always protects it', async () => {
  const text = fc
    .array(fc.constantFrom('$', '$', '{', '}', ':', 'import', '-text', '${import:', 'a', '\0', '/'))
    .map((all) => all.join(''))
  const expand = (value) =>
    readJsonWithImports('/main', {load: (name) => (name.endsWith('/main') ? JSON.stringify(value) : '1')})
  const property = fc.asyncProperty(text, async (value) => {
    await expand(value).catch(({name}) => expect(name).toMatch(/^(?:Parse|JsonRead)Error$/))
    expect(await expand(value.split('$').join('$$'))).toBe(value)
  })
  await fc.assert(property, runs(300))
})

describe('the command', () => {
  const json = (...args) =>
    cli(['json', ...args], {cwd: withFiles({'sub/a.json': '{"a": "%{import:../b.json}"}', 'b.json': '"$"'})})

  test('prints JSON indented by four', () => {
    expect(json('--special-character=%', 'sub/a.json')).toEqual({
      status: 0,
      stdout: '{\n    "a": "$"\n}\n',
      stderr: ''
    })
  })

  test.each([
    [['--special-character=%', '--max-depth=0'], 1, /sub.a.json.*In `a`: .*data-limit/s],
    [['--special-character=%', '--root=sub'], 1, /file-outside-root/],
    [['--max-depth=x'], 2, /whole number/]
  ])('%j fails', (flags, status, message) => {
    expect(json(...flags, 'sub/a.json')).toEqual({status, stdout: '', stderr: expect.stringMatching(message)})
  })
})
