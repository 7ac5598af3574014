import fc from 'fast-check'
import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkCommentBlocks from 'remark-quilt/comment-blocks'
import {extractBlocks} from 'remark-quilt/readers'
import {VFileMessage} from 'vfile-message'
import {describe, expect, test} from 'vitest'
import {cli} from '../../support/cli.js'
import {runs} from '../../support/documents.js'
import {remark, run} from '../../support/pipeline.js'

const block = (id, body, kind = 'block') =>
  `<!-- ${kind}:id=${id} -->\n${body}\n<!-- end-${kind}:id=${id} -->`
const first = (body) => extractBlocks(block('a', body)).blockExtracts[0]
const brief = (text) => extractBlocks(text).blockExtracts.map(({id, markdown}) => [id, markdown])
const flags = (body) => Object.keys(first(body).metadata).filter((key) => first(body).metadata[key] === true)

test('a block with a heading, an image and text', () => {
  const body = '# Locks\n![Gate](gate.jpg "Upper")\nWait for green.'
  const {blockExtracts, mediaItems, ast} = extractBlocks(block('locks-1', body))
  const image = {type: 'image', url: 'gate.jpg', alt: 'Gate', title: 'Upper', syntax: 'markdown'}
  expect(mediaItems).toMatchObject([
    {...image, blockId: 'locks-1', blockType: 'block', position: {start: {line: 3}}}
  ])
  expect(blockExtracts).toStrictEqual([
    {
      id: 'locks-1',
      type: 'block',
      title: 'Locks',
      markdown: `\n${body}\n`,
      ast: remark([]).parse(body),
      mediaItems,
      metadata: {
        lineCount: 5,
        hasImages: true,
        hasVideos: false,
        hasCodeBlocks: false,
        hasTables: false,
        hasLists: false,
        hasLinks: false,
        wordCount: 4,
        characterCount: 21
      },
      position: {start: {line: 1, column: 1, offset: 0}, end: {line: 5, column: 30, offset: 105}}
    }
  ])
  expect(ast.children).toMatchObject([
    {type: 'block', id: 'locks-1', blockType: 'block', children: [{type: 'heading'}, {type: 'paragraph'}]}
  ])
})

describe('markers', () => {
  test.each(['4', 'a-b_1', '0b1f6c1e-7a53-4f0e-9d1c-2f6f1a7c9e10', 'f(x)+[', '__proto__'])(
    'the id %s',
    (id) => {
      expect(extractBlocks(block(id, 'x', 'custom-block')).blockExtracts).toMatchObject([
        {id, type: 'customBlock'}
      ])
    }
  )

  test.each([
    ['without spaces', '<!--block:id=a-->\nx\n<!--end-block:id=a-->', [['a', '\nx\n']]],
    ['on one line', '<!-- block:id=a -->x<!-- end-block:id=a -->', [['a', 'x']]],
    ['after a byte order mark', `\uFEFF${block('a', 'x')}`, [['a', '\nx\n']]],
    [
      'repeated',
      `${block('a', 'x')}\n${block('a', 'y')}`,
      [
        ['a', '\nx\n'],
        ['a', '\ny\n']
      ]
    ],
    [
      'under HTML',
      `<div>up</div>\n${block('a', 'x')}`,
      [
        ['orphan-1', '<div>up</div>'],
        ['a', '\nx\n']
      ]
    ],
    [
      'nested',
      block('a', block('b', 'x')),
      [
        ['a', `\n${block('b', 'x')}\n`],
        ['b', '\nx\n']
      ]
    ]
  ])('%s', (_, text, expected) => {
    expect(brief(text)).toEqual(expected)
  })

  test.each([
    '> <!-- block:id=b -->\n> x\n> <!-- end-block:id=b -->',
    '- <!-- block:id=b -->\n  x',
    '~~~\n<!-- end-block:id=a -->\n~~~',
    'Write <!-- end-block:id=a --> to close, or `<!-- block:id=b -->`.',
    '<!-- end-custom-block:id=a -->\n<!-- end-block:id=A -->',
    '<!-- block:id= -->\nx\n<!-- end-block:id= -->'
  ])('%j is content', (body) => {
    const {blockExtracts, ast} = extractBlocks(block('a', body))
    expect(blockExtracts.map(({markdown}) => markdown)).toEqual([`\n${body}\n`])
    expect(JSON.stringify(ast)).not.toContain('quilt')
  })

  test.each([
    [
      '<!-- block:id=a -->\nx\n<!-- end-block:id=b -->',
      'marker-unclosed',
      /found `<!-- end-block:id=b -->` at 3:1/
    ],
    [
      '<!-- block:id=a -->\nx <!-- end-block:id=a -->',
      'marker-unclosed',
      /at 2:3 is inside a paragraph, list or quote/
    ],
    [`${block('a', '<!-- block:id=b -->')}\n<!-- end-block:id=b -->`, 'marker-crossed', /still open/],
    ['<!-- block:id=a -->\n'.repeat(101) + '<!-- end-block:id=a -->\n'.repeat(101), 'region-depth', /100/]
  ])('refuses bad pairs %#', (text, ruleId, reason) => {
    expect(() => extractBlocks(text)).toThrow(
      expect.objectContaining({ruleId, reason: expect.stringMatching(reason)})
    )
  })

  test('blank text has no blocks, and other values are refused', () => {
    expect(extractBlocks(' \n\u00A0')).toMatchObject({blockExtracts: [], mediaItems: [], ast: {children: []}})
    expect(() => extractBlocks(Buffer.from('x'))).toThrow(/expected a string/)
  })
})

test('orphans keep their Markdown and media, under ids that are free and the same each time', () => {
  const text = `*One* ![i](i.png)\n\n${block('orphan-1', 'x')}\n\n[two]: /2\n`
  const {blockExtracts, mediaItems, ast} = extractBlocks(text)
  expect(brief(text)).toEqual([
    ['orphan-2', '*One* ![i](i.png)'],
    ['orphan-1', '\nx\n'],
    ['orphan-3', '[two]: /2']
  ])
  expect(blockExtracts.map(({isOrphan}) => isOrphan)).toEqual([true, undefined, true])
  expect(mediaItems).toMatchObject([{blockId: 'orphan-2', blockType: 'customBlock'}])
  expect(ast.children[0]).toMatchObject({type: 'customBlock', isOrphan: true})
})

test.each([
  ['Lead.\n\n#\n\n> # Quoted\n\nThe *real* `one`\n===', 'The real one'],
  ['![only](a.png)\n\nOne  \ntwo', 'One'],
  ['1. > one\n2. two', 'one'],
  ['<div>\n<!--\nnote\n-->\n  Inside\n</div>', 'Inside'],
  ['<p>tagged</p>\n\n<b>Bold</b> start', 'Bold start'],
  ['***', '']
])('the title of %j', (body, title) => {
  expect(first(body).title).toBe(title)
})

test.each([
  ['a | b\n--|--\n1 | 2', ['hasTables']],
  ['> Lead\n> | a \\| b |\n> |:-:|', ['hasTables']],
  ['a | b | c\n--|--', []],
  ['`x` and yes | no --- maybe', []],
  ['    code', ['hasCodeBlocks']],
  ['<OL><li><A href=x>y</A></OL>', ['hasLists', 'hasLinks']],
  ['<article><address><abbr><preview>', []],
  ['<!-- <img src=a> -->\n<script>"<video src=b>"</script>', []],
  ['[a][]\n\n[a]: /a', ['hasLinks']]
])('the flags of %j', (body, expected) => {
  expect(flags(body)).toEqual(expected)
})

test('counts leave out code, alt text and tags', () => {
  const {metadata} = first('one `two` ![three](a)\n\n<p title="a > b">\r\nfour five</p>')
  expect(metadata).toMatchObject({wordCount: 3, characterCount: 5 + 32})
})

test.each([
  ['<IMG data-src="no" SRC=a.png?x&amp;y alt=\'1 > 0\'>', [{type: 'image', url: 'a.png?x&y', alt: '1 > 0'}]],
  [
    'See <video title=T><source src=a.webm><source src=a.mp4></video>',
    [
      {url: 'a.webm', title: 'T'},
      {type: 'video', url: 'a.mp4'}
    ]
  ],
  ['<video></video><audio><source src=a.ogg></audio><img>', []],
  ['[![In](in.png)](/link)', [{url: 'in.png', syntax: 'markdown'}]]
])('the media of %j', (body, expected) => {
  expect(first(body).mediaItems).toMatchObject(expected)
})

test('a reference image is resolved from anywhere, and nested media is listed once', () => {
  const text = `${block('a', block('b', '![Map][m]'))}\n\n[M]: map.png "First"\n[m]: other.png`
  expect(extractBlocks(text).mediaItems).toMatchObject([
    {url: 'map.png', alt: 'Map', title: 'First', blockId: 'b'}
  ])
})

test('the plugin and the command give the same facts', () => {
  const text = `Lead\n\n${block('a', `# T\n\n| a |\n| - |\n\n<video src=v.mp4></video>\n\n${block('b', '![i][i]')}`)}\n\n[i]: i.png`
  const facts = ({id, title, mediaItems, position, isOrphan, metadata}) => ({
    id,
    title,
    mediaItems,
    position,
    isOrphan,
    metadata
  })
  const flat = (regions) => regions.flatMap((region) => [region, ...flat(region.regions)])
  const expected = extractBlocks(text).blockExtracts.slice(0, 3)
  const regions = flat(run([[remarkCommentBlocks, {wrapOrphans: true, unwrap: true}]], text).data.regions)
  expect(regions.map(facts)).toEqual(expected.map(facts))
  expect(regions.map(({markdown}) => markdown)).toEqual(expected.map(({markdown}) => markdown))
  expect(run([remarkGfm, remarkCommentBlocks], text).data.regions[0].metadata.hasTables).toBe(true)
  const [printed] = JSON.parse(cli(['extract', '#b'], {input: text}).stdout).regions
  expect(facts(printed)).toEqual(facts(expected[2]))
})

test('in MDX, elements count as HTML', () => {
  const {data} = run(
    [remarkMdx, remarkCommentBlocks],
    block('a', '<img src="a.png" alt={x} />\n\n<Video src="b" />')
  )
  expect(data.regions[0].mediaItems).toMatchObject([{url: 'a.png', syntax: 'html'}])
})

test('a block’s tree is always that of its trimmed text, and bad text gets only our messages', () => {
  const line = fc.constantFrom(
    ...[
      '',
      '',
      'text',
      'end  ',
      '  in',
      '    code',
      '\ttab',
      '# h',
      '===',
      '---',
      '- a',
      '  - b',
      '1.',
      '> q',
      '>',
      '```'
    ],
    ...[
      '<div>',
      '</div>',
      '<pre>',
      '</pre>',
      '<!--',
      '-->',
      '[r]',
      '[r]: /r',
      '![r][]',
      '"t"',
      '\u00A0',
      'a\\'
    ],
    ...[
      '<!-- block:id=b -->',
      '<!-- end-block:id=b -->',
      '> <!-- block:id=c -->',
      block('d', 'x').replaceAll('\n', '')
    ]
  )
  const lines = fc.array(line, {maxLength: 6}).map((all) => all.join('\n'))
  let checked = 0
  const property = fc.property(
    lines,
    lines,
    lines,
    fc.constantFrom('\n', '\r\n'),
    (before, body, after, ending) => {
      let result
      try {
        result = extractBlocks([before, block('a', body), after].join('\n').replaceAll('\n', ending))
      } catch (error) {
        return void expect(error).toBeInstanceOf(VFileMessage)
      }
      expect(JSON.stringify(result.ast)).not.toContain('quilt')
      for (const {ast, markdown} of result.blockExtracts)
        expect(ast).toEqual(remark([]).parse(markdown.trim()))
      checked++
    }
  )
  fc.assert(property, runs(300))
  expect(checked).toBeGreaterThan(100)
})

test('deep quotes and deep HTML do not exhaust the stack', () => {
  expect(first(`${'>'.repeat(3000)} deep`).title).toBe('deep')
  expect(first(`${'<div>'.repeat(20_000)}<img src=a>`).mediaItems).toHaveLength(1)
})
