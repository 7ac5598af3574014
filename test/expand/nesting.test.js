import remarkQuilt from 'remark-quilt'
import {expect, test} from 'vitest'
import {site} from '../support/import-site.js'

const suite = [[remarkQuilt, {errors: 'report'}]]

/** A chain of files, each of which has its include inside `depth` regions or quotes. */
function chain(count, depth, wrap) {
  const textOf = (file) => {
    let text = file < count - 1 ? `::include[${file + 1}.md]` : 'x'
    for (let level = 0; level < depth; level++) text = wrap(text, `f${file}x${level}`)
    return text
  }
  const files = Object.fromEntries(Array.from({length: count}, (_, file) => [`${file}.md`, textOf(file)]))
  return site('::include[0.md]', files, suite)
}
const inRegion = (text, id) => `<!-- block:id=${id} -->\n${text}\n<!-- end-block:id=${id} -->`
const inQuote = (text) => `> ${text}`

test('the limits on nesting count through imports', () => {
  expect(chain(4, 25, inRegion).messages).toEqual([])
  expect(chain(3, 34, inRegion).messages).toEqual(['1:1 error region-depth'])
  expect(chain(4, 124, inQuote)).toMatchObject({messages: [], html: expect.stringContaining('<p>x</p>')})
  expect(chain(4, 126, inQuote).messages).toEqual(['1:1 error import-depth'])
})
