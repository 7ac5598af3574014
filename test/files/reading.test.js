import path from 'node:path'
import remarkImports from 'remark-quilt/imports'
import {readJsonWithImports} from 'remark-quilt/readers'
import {expect, test} from 'vitest'
import {decode} from '../../dist/lib/text/decode.js'
import {withFiles} from '../support/files.js'
import {run} from '../support/pipeline.js'

test.each([
  'Hello.\n',
  'ยินดีต้อนรับสู่เว็บไซต์ของเราที่รวบรวมข้อมูล\n\n# a\n',
  'Привет',
  `${'あいうえお'.repeat(20)}\nあ\n`,
  `${'欢迎来到我们的网站'.repeat(9)}\n`
])('UTF-16 without a mark is named: %j', (text) => {
  const bytes = Buffer.from(text, 'utf16le')
  for (const content of [bytes, Buffer.from(bytes).swap16()])
    expect(() => decode(content)).toThrow(/UTF-16 without a mark/)
})

test.each([`${'A few words. '.repeat(9)}\0\n`, '\x1b[1mA\x1b[0m\x1b[1mB\x1b[0m'])(
  'stray control characters are text: %j',
  (text) => {
    expect(decode(Buffer.from(text))).toBe(text)
  }
)

test.each(['\n', '\r\n', '\r'])('lines may end in %j', async (end) => {
  expect(() => decode(Buffer.from(`a${end}b${end}é`, 'latin1'))).toThrow(/line 3/)
  const cwd = withFiles({'a.json': `"\${import-first-line:v.txt}"`, 'v.txt': `1.2${end}notes${end}`})
  expect(await readJsonWithImports(path.join(cwd, 'a.json'))).toBe('1.2')
})

test.each([
  ['the disk', undefined],
  ['`load` as text', () => 'ééé'],
  ['`load` as bytes', () => Buffer.from('ééé')]
])('a file from %s may have exactly `maxFileSize` bytes', (_, load) => {
  const file = {cwd: withFiles({'b.md': 'ééé'}), path: 'a.md', value: '::include{file="b.md"}'}
  expect(run([[remarkImports, {load, maxFileSize: 6}]], file).messages).toEqual([])
  expect(run([[remarkImports, {load, maxFileSize: 5}]], file).messages).toEqual(['1:1 error file-too-large'])
})
