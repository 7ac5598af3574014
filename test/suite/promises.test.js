import {tests as examples} from 'commonmark-spec'
import fc from 'fast-check'
import remarkDirective from 'remark-directive'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkQuilt, {remarkCommentBlocks, remarkParts, remarkSections, remarkSegments} from 'remark-quilt'
import {visit} from 'unist-util-visit'
import {describe, expect, test} from 'vitest'
import {documents, noise, runs} from '../support/documents.js'
import {
  again,
  markdownProcessor,
  remark,
  run,
  toHtml,
  toMarkdown,
  withoutPositions
} from '../support/pipeline.js'

const suite = [remarkGfm, [remarkQuilt, {errors: 'report'}]]

describe('neutral', () => {
  const opensWithFrontMatter = (text) => remark([remarkFrontmatter]).parse(text).children[0]?.type === 'yaml'
  const texts = examples
    .map(({markdown}) => markdown.replaceAll('→', '\t'))
    .filter((text) => !opensWithFrontMatter(text))

  test('every CommonMark example gives the tree that it gives without the suite', () => {
    expect(texts.length).toBeGreaterThan(640)
    for (const text of texts) {
      const {tree, messages} = run([remarkQuilt], text)
      expect({text, tree, messages}).toStrictEqual({text, tree: remark([]).parse(text), messages: []})
    }
  })

  test('also when code elsewhere in the file makes every grammar look at it', () => {
    const bait = '~~~\n---\n|||\n±a\n±a\n<!-- block:id=a -->\n~~~\n\n'
    for (const text of texts)
      expect(run([remarkQuilt], bait + text).tree).toStrictEqual(remark([]).parse(bait + text))
  })

  test.each([
    'At 10:30am, in 16:9, on localhost:3000\n',
    ':::tip\nKeep dry.\n:::\n\n::video{src=a}\n',
    'one\n\n---\n\n- two\n\n---\n\n> three\n',
    'Title\n---\nNote: x\n\nOther\n---\n',
    'Title\n---\n\nnote: x\n\nOther\n---\n',
    'one\n\n---\n\nnote: prose\n\n- and a list\n\n---\n',
    '| a | b |\n| - | - |\n|||\n| c | d |\n',
    '|||\n|-|-|\n| c | d |\n',
    '±5 mm\n\nWithin 5 ± 2\n',
    '`|||` and `<!-- block:id=a -->`\n\n    |||\n    <!-- block:id=a -->\n',
    '<pre>\n|||\n<!-- block:id=a -->\n</pre>\n\n<div title="<!-- block:id=a -->">\n<!--\n|||\n-->\n</div>\n',
    '<?php\n|||\n?>\n\n<![CDATA[\na > b\n|||\n]]>\n',
    '{/* block:id=a */}\n'
  ])('%j is read and written as it is without the suite', (text) => {
    const {tree, messages} = run(suite, text)
    expect(tree).toStrictEqual(remark([remarkGfm]).parse(text))
    expect(messages).toEqual([])
    expect(toMarkdown(suite, text)).toBe(toMarkdown([remarkGfm], text))
  })

  test('any text in which nothing is found gives the stock tree', () => {
    const host = [remarkGfm, remarkDirective, remarkFrontmatter]
    fc.assert(
      fc.property(noise, (text) => {
        const {tree, data, file} = run([...host, [remarkQuilt, {errors: 'report'}]], text)
        const foundMarker =
          data.regions.length > 0 ||
          file.messages.some(({ruleId}) => /^marker-(?:unclosed|stray|crossed)/.test(ruleId))
        // Front matter is found although a non-breaking space follows a fence.
        fc.pre(!foundMarker && !(text.startsWith('---') && /---[\t ]*\u00A0/.test(text)))
        expect(tree).toStrictEqual(remark(host).parse(text))
      }),
      runs(400)
    )
  })
})

describe('round trip', () => {
  test('parse, stringify, parse gives the same tree', () => {
    fc.assert(
      fc.property(documents, fc.constantFrom({}, {rule: '-', bullet: '+'}), (text, settings) => {
        const processor = markdownProcessor(suite, settings)
        const tree = processor.parse(text)
        const written = processor.stringify(tree)
        expect(withoutPositions(processor.parse(written))).toEqual(withoutPositions(tree))
        expect(String(processor.processSync(written))).toBe(written)
      }),
      runs(200)
    )
  })

  test.each([
    ['\\|||\n', '\\|||\n'],
    ['&#177;x\n\ntext\n\n&#177;x\n', '&#xB1;x\n\ntext\n\n&#xB1;x\n'],
    ['&#177;5 mm\n\n±5 mm\n', '&#xB1;5 mm\n\n&#xB1;5 mm\n'],
    ['\\<!-- block:id=a -->\n', '\\<!-- block:id=a -->\n'],
    ['a\n\n\\---\nlayout: x\n\\---\n', 'a\n\n\\---\nlayout: x\n\\---\n']
  ])('%j stays escaped', (text, written) => {
    expect(toMarkdown(suite, text)).toBe(written)
    expect(run(suite, written).data.regions).toEqual([])
  })

  test('a rule is not written so that it opens a section', () => {
    expect(toMarkdown(suite, 'a\n\n***\n\nnote: b\n\n***\n', {rule: '-'})).toBe(
      'a\n\n***\n\nnote: b\n\n---\n'
    )
  })
})

describe('any order', () => {
  const plugins = [
    remarkSections,
    remarkParts,
    remarkCommentBlocks,
    remarkSegments,
    remarkFrontmatter,
    remarkGfm,
    remarkDirective
  ]
  const result = (list, text) => {
    const {tree, data, messages} = run(list, text)
    return {tree, data, messages, html: toHtml(list, text)}
  }

  test('or twice, the plugins give the same result', () => {
    const chains = fc
      .subarray([...plugins, remarkQuilt])
      .map((extra) => [...plugins, ...extra.map(again)])
      .chain((list) => fc.shuffledSubarray(list, {minLength: list.length}))
    const sound = documents.filter((text) => !run(plugins, text).thrown)
    fc.assert(
      fc.property(sound, chains, (text, chain) => {
        expect(result(chain, text)).toEqual(result(plugins, text))
      }),
      runs(80)
    )
  })
})

describe('never silent', () => {
  test('any text ends in our own messages, with every word kept and every position inside its parent', () => {
    const plugins = [remarkDirective, ...suite]
    fc.assert(
      fc.property(noise, (text) => {
        const {tree, file} = run(plugins, text)
        for (const message of file.messages) expect(message.source).toBe('remark-quilt')
        const kept = JSON.stringify(tree, (key, value) => (key === 'type' ? undefined : value))
        const stock = JSON.stringify(remark([remarkDirective, remarkGfm]).parse(text), (key, value) =>
          key === 'type' ? undefined : value
        )
        if (stock.includes('text')) expect(kept).toContain('text')
        visit(tree, (node, _, parent) => {
          expect(node.type).not.toBe('quiltMarker')
          if (!node.position || !['section', 'part', 'block', 'segment'].includes(parent?.type)) return
          expect(node.position.start.offset).toBeGreaterThanOrEqual(parent.position.start.offset)
          expect(node.position.end.offset).toBeLessThanOrEqual(parent.position.end.offset)
        })
      }),
      runs(600)
    )
  })
})

describe.each([
  ['Markdown', [remarkGfm]],
  ['MDX', [remarkGfm, remarkMdx]]
])('noise of every syntax, in %s', (_, host) => {
  const plugins = [...host, [remarkQuilt, {errors: 'report'}]]
  const ours = markdownProcessor(plugins)
  const stock = markdownProcessor([...host, remarkFrontmatter])
  const lines = fc.constantFrom(
    ...['', '', 'word', '# Title', '- word', '> word', '  word', '```', '===', '---', '|||', '±a', '[a]: b'],
    ...[
      '---\nlayout: a\n---',
      '--- meta\nuuid: a\n---',
      '---!mermaid#a',
      '---!md',
      '::include{file=gone.md}'
    ],
    ...['@[snippet](a)', '@[reference](a)', '{/* block:id=a */}', '{/* end-block:id=a */}', '<A>', '</A>'],
    ...['<!-- block:id=b -->', '<!-- end-block:id=b -->', '<!-- block:id=c --> word <!-- end-block:id=c -->']
  )
  const texts = fc.oneof(
    noise,
    fc.array(lines, {maxLength: 10}).map((list) => `${list.join('\n')}\n`)
  )
  const attempt = (work, text) => {
    try {
      return work()
    } catch (error) {
      // MDX refuses bad syntax with a message of its own, and in development an open tag with an assertion.
      if (/^(?:micromark-extension|mdast-util)-mdx/.test(error.source)) return undefined
      if (!(host.includes(remarkMdx) && /<[a-z]/i.test(text) && /on stack$/.test(error.message))) throw error
    }
  }
  const trip = (processor, text) => {
    const tree = processor.parse(text)
    return [withoutPositions(processor.parse(processor.stringify(tree))), withoutPositions(tree)]
  }
  const count = (text) => text.split('word').length

  test('nothing crashes, and without a message no word is lost and the round trip holds', () => {
    fc.assert(
      fc.property(texts, (text) => {
        const result = attempt(() => run(plugins, text), text)
        if (!result) return
        for (const {source} of result.file.messages) expect(source).toBe('remark-quilt')
        if (result.messages.length > 0) return
        expect(count(ours.stringify(result.tree))).toBeGreaterThanOrEqual(count(text))
        // Limits: HTML that never closes takes in the markers written after it, and JSX cannot hold a typed marker.
        if (/<pre>|<\?|<!--(?! (?:end-)?block)|<A>.*---!/s.test(text)) return
        // remark itself does not keep every tree, such as one with a tag directly under a list or a definition.
        if (/(?:^- |\[a\]: b).*\n[\t ]*<(?!!--)/ms.test(text)) return
        const [again, first] = attempt(() => trip(stock, text), text) ?? []
        if (JSON.stringify(again) !== JSON.stringify(first)) return
        const [actual, expected] = trip(ours, text)
        expect(actual).toEqual(expected)
      }),
      runs(300)
    )
  })
})
