import fc from 'fast-check'
import remarkDirective from 'remark-directive'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkQuilt, {
  remarkCommentBlocks,
  remarkImports,
  remarkParts,
  remarkSections,
  remarkSegments,
  remarkSnippets
} from 'remark-quilt'
import {expect, test} from 'vitest'
import {documents, noise, runs} from '../support/documents.js'
import {again, markdownProcessor, run, toHtml, toMarkdown, withoutPositions} from '../support/pipeline.js'

const files = {
  '/site/d/_a_.md':
    '---\ntitle: A\n---\n# Heading\n--- meta\nuuid: s\n---\n[l] [h](#heading)[^n]\n\n::include[c.js]\n\n## Two\n\n<!-- block:id=x -->\n![](i.png)\n<!-- end-block:id=x -->\n\n[l]: l.md\n\n[^n]: Note\n',
  '/site/d/r.md':
    'No <!-- #region w -->*a* [b](b.md)<!-- #endregion -->\n\n<!-- ANCHOR: l -->\n- step\n<!-- ANCHOR_END: l -->\n',
  '/site/d/c.js': '```\n',
  '/site/layout.md': 'Before\n\n---\nid: cols\n---\nLeft\n\n|||\n\nRight\n'
}
const load = (name) => files[name]
const options = {imports: {load}, snippets: {files: ['d/_a_.md']}}
const suite = [remarkGfm, [remarkQuilt, {errors: 'report', ...options}]]
const page = (value) => ({cwd: '/site', path: 'page.md', value})

const nested = fc
  .tuple(
    fc.constantFrom('', '> ', '- ', '- Item\n  '),
    fc.constantFrom(
      '::include[./d/_a_.md]',
      "::include{file=d/_a_.md#two  shift='auto'}",
      '::include[d/_a_.md#x]',
      '::include[d/c.js]{lang=txt}',
      '::include[d/r.md#l]',
      "See :include[d/r.md#w]{var-a='*'}.",
      'a \\:include{file=d/c.js}',
      '@[snippet](s)',
      '@[Reference]( s )',
      '\\::include[d/c.js]',
      'a \\::include{file=d/c.js}',
      '\\@[snippet](s)',
      '\\--- meta'
    )
  )
  .map((pair) => pair.join(''))
const marker = fc.oneof(
  {arbitrary: nested, weight: 3},
  fc.constantFrom(
    '::include[layout.md]',
    '## M\n--- meta\ntags: a # b\n---',
    '## N\n---\nuuid: n\n---',
    '[l][^n]\n\n[l]: /own\n\n[^n]: Own'
  )
)
const pages = fc
  .tuple(documents, fc.array(marker, {minLength: 1, maxLength: 4}))
  .map(([start, rest]) => `${start}\n${rest.join('\n\n')}\n`)

test('parse, stringify, parse gives the same tree, with and without remark-directive', () => {
  fc.assert(
    fc.property(pages, fc.constantFrom([], [remarkDirective]), (text, host) => {
      const processor = markdownProcessor([...suite, ...host])
      const tree = processor.parse(text)
      expect(withoutPositions(processor.parse(processor.stringify(tree)))).toEqual(withoutPositions(tree))
    }),
    runs(100)
  )
})

test('an include that a plugin has changed is written anew', () => {
  const processor = markdownProcessor(suite)
  const tree = processor.parse('::include{file=a.md}\n')
  tree.children[0].attributes.file = 'b.md'
  expect(processor.stringify(tree)).toBe('::include{file="b.md"}\n')
})

test('flat Markdown means the same as the page', () => {
  fc.assert(
    fc.property(pages, (text) => {
      expect(toHtml(suite, page(toMarkdown(suite, page(text))))).toBe(toHtml(suite, page(text)))
    }),
    runs(100)
  )
})

test('any order of the plugins, or twice, gives the same result', () => {
  const plugins = [
    [remarkImports, options.imports],
    [remarkSnippets, options.snippets],
    ...[
      remarkSections,
      remarkParts,
      remarkCommentBlocks,
      remarkSegments,
      remarkFrontmatter,
      remarkGfm,
      remarkDirective
    ]
  ]
  const chains = fc
    .subarray([remarkImports, remarkSnippets])
    .map((extra) => [...plugins, ...extra.map(again)])
    .chain((list) => fc.shuffledSubarray(list, {minLength: list.length}))
  const result = (list, text) => {
    const {tree, data, messages} = run(list, page(text))
    return {tree, data, messages}
  }
  fc.assert(
    fc.property(pages, chains, (text, chain) => {
      expect(result(chain, text)).toEqual(result(plugins, text))
    }),
    runs(50)
  )
})

test('any page and any partial end in our own messages, with no marker left', () => {
  const pieces = [
    ...[
      '::include',
      '[a.md',
      '#',
      ']',
      '[',
      '{',
      '}',
      'file=a.md',
      ' lines=',
      '1',
      '-',
      ',',
      ' select=',
      '"',
      '*',
      ' as=code',
      ' shift=auto',
      ' dedent',
      ':include',
      ' :include[a.md]'
    ],
    ...[
      '\n',
      '\n',
      '\n::include[a.md]\n',
      '\n::include[a.md#a]\n',
      '\n::include[a.md]{lines=2-}\n',
      '\n::include[a.md]{select=text}\n',
      '\n::include[a.md#a]{lines=1}\n',
      '\n::include[a.js#a]{as=markdown}\n',
      '<!-- #region a -->',
      '<!-- #endregion -->',
      '\n| a |\n',
      '| - |\n',
      '\n- ',
      '\n# a\n'
    ],
    ...[
      '\n--- meta\n',
      '\n---\n',
      'uuid: a',
      '\n@[snippet](a)\n',
      '@[',
      '](a)',
      '\n```js ::import(',
      "'a.md'",
      ')',
      '{{a}}',
      '[a]',
      '[^a]',
      '\n[a]: #a\n'
    ],
    ...['<img src=a srcset="', '// #region a\n', '// #endregion\n', '\\']
  ]
  const text = fc
    .array(fc.oneof({arbitrary: fc.constantFrom(...pieces), weight: 8}, noise), {maxLength: 25, size: 'max'})
    .map((list) => list.join(''))
  fc.assert(
    fc.property(text, text, (value, partial) => {
      const plugins = [
        remarkGfm,
        [remarkQuilt, {errors: 'report', imports: {load: () => partial}, snippets: {files: 'd/a.md'}}]
      ]
      const {file, tree} = run(plugins, page(`${value}\n\n::include[d/b.md]`))
      for (const {source} of file.messages) expect(source).toBe('remark-quilt')
      expect(JSON.stringify(tree)).not.toMatch(
        /"type":"(?:leafDirective|textDirective|snippetMarker|metaBlock)"/
      )
    }),
    runs(300)
  )
})
