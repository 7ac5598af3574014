import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkQuilt from 'remark-quilt'
import {diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'
import {site} from '../support/import-site.js'

const suite = [remarkGfm, [remarkQuilt, {errors: 'report'}]]
const htmlOf = (text) => site(text, {}, suite).html

describe('lists', () => {
  const files = {
    's/1.md': '1. a\n',
    's/2.md': '1) b\n2) c\n\n[x]: /x\n',
    'outer.md': '::include[s/1.md]\n1. m\n',
    'loose.md': '1. a\n\n1. b\n',
    'bullets.md': '* a\n',
    'text.md': '1. a\n\nText\n',
    'regions.md': '1. no\n<!-- #region x -->\n2. a\n<!-- #endregion -->\n'
  }
  test.each([
    ['3. p\n::include[s/1.md]\n4. q', '3. p\n1. a\n1. q'],
    ['1. p\n\n::include[s/1.md]\n\n::include[s/2.md]\n\n1. q', '1. p\n1. a\n1. b\n1. c\n1. q'],
    ['::include{glob=s/*.md}\n1. q', '1. a\n1. b\n1. c\n1. q'],
    ['1. p\n::include[outer.md]\n1. q', '1. p\n1. a\n1. m\n1. q'],
    ['1. p\n::include[gone.md]{optional}\n1. q', '1. p\n1. q'],
    ['1. p\n::include[regions.md#x]', '1. p\n1. a'],
    ['1. p\n::include[loose.md]', '1. p\n\n1. a\n\n1. b'],
    ['- p\n::include[bullets.md]', '- p\n- a'],
    ['- i\n  1. p\n  ::include[s/1.md]\n- j', '- i\n  1. p\n  1. a\n- j'],
    ['1. p\n::include[text.md]\n1. q', '1. p\n1. a\n\nText\n\n1. q'],
    ['1. p\n::include[bullets.md]\n1. q', '1. p\n\n- a\n\n1. q'],
    ['1. p\n::include[outer.md]{join=false}\n::include[s/1.md]', '1. p\n\n1) a\n1) m\n\n1. a'],
    ['- p\n* q\n\n::include[bullets.md]', '- p\n* q\n* a'],
    ["1. p\n\n```js ::import('s/1.md')\n```", '1. p\n\n1) a'],
    ['# S\n--- meta\nuuid: s\n---\n1. a\n\n# T\n\n1. p\n@[snippet](s)', '# S\n\n1. a\n\n# T\n\n1. p\n1. a']
  ])('%j', (page, same) => {
    expect(site(page, files, suite)).toMatchObject({html: htmlOf(same), messages: []})
  })

  test('each item keeps its own place', () => {
    const [list] = site('1. p\n::include[s/1.md]\n1. q', files).tree.children
    expect(list.position).toMatchObject({start: {line: 1}, end: {line: 3}})
    expect(
      list.children.map(({position, data}) => position?.start.line ?? data.origin.file.slice(-4))
    ).toEqual([1, '1.md', 3])
  })
})

describe('tables', () => {
  const head = '| a | b |\n| - | -: |\n'
  const rows = '| 2*3 | 4*5 |\n| `x\\|y` | [{{n}}](i.md) |\n'
  const files = {
    'd/rows.md': rows,
    'row.md': '|7|8|\n',
    'outer.md': '::include[row.md]\n| {{n}} | :include[word.md] |\n',
    'word.md': 'w\n',
    'table.md': `${head}| 1 | 1 |\n| 2 | 2 |\n| 3 | 3 |\n`,
    'other.md': '| c |\n| - |\n'
  }
  test.each([
    [`${head}::include[d/rows.md]{var-n="a|b"}`, `${head}| 2*3 | 4*5 |\n| \`x\\|y\` | [a\\|b](d/i.md) |`],
    [
      `${head}\n::include[row.md]\n\n::include[row.md]\n| :include[word.md] | 0 |`,
      `${head}|7|8|\n|7|8|\n|w|0|`
    ],
    [`${head}::include[outer.md]{var-n=9}`, `${head}|7|8|\n|9|w|`],
    [`${head}::include[table.md]{lines=3,5}`, `${head}|1|1|\n|3|3|`],
    [`${head}|0|0|\n::include[table.md]`, `${head}|0|0|\n|1|1|\n|2|2|\n|3|3|`],
    [
      '> ::include[table.md]{lines=1-2}\n> | 0 | 0 |\n> | 1 | 1 |',
      '> | a | b |\n> | - | -: |\n> |0|0|\n> |1|1|'
    ],
    [`${head}::include[other.md]`, `${head}\n| c |\n| - |`],
    [`${head}::include[word.md]\n::include[row.md]`, `${head}\nw\n\n|7|8|`],
    [`${head}::include[row.md]{join=false}`, `${head}\n|7|8|`]
  ])('%j', (page, same) => {
    expect(site(page, files, suite)).toMatchObject({html: htmlOf(same), messages: []})
  })

  test('a row knows where it was written', () => {
    const [, , row] = site(`${head}::include[d/rows.md]`, files).tree.children[0].children
    const {start, end} = row.data.origin.position
    expect(rows.slice(start.offset, end.offset)).toBe(rows.split('\n')[1])
  })

  test('a row with too many cells gets a warning', () => {
    expect(site('| a |\n| - |\n::include[row.md]', files).messages).toEqual(['3:1 warning import-row'])
  })

  test('in MDX, a row of Markdown keeps its HTML', () => {
    const {markdown} = site(
      `${head}::include[r.md]`,
      {'r.md': '| <br> | {x} |'},
      [remarkMdx, ...suite],
      'page.mdx'
    )
    expect(markdown).toContain('| <br /> | \\{x} |')
  })

  test('translated rows join a translated table', () => {
    const page = `${head}::include[r.md]\n| last | 0 |\n`
    const overlays = {
      'r.md': '| on \\| off | 1 |\n',
      'fr/r.overlay.json': JSON.stringify(diffMarkdown('| on \\| off | 1 |\n', '| oui \\| non | 1 |\n')),
      'fr/page.overlay.json': JSON.stringify(
        diffMarkdown(page, page.replace('| a', '| x').replace('last', 'fin'))
      )
    }
    expect(site(page, overlays, [remarkGfm, [remarkQuilt, {overlay: {directory: 'fr'}}]])).toMatchObject({
      html: htmlOf('| x | b |\n| - | -: |\n| oui \\| non | 1 |\n| fin | 0 |'),
      messages: []
    })
  })
})
