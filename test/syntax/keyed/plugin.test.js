import path from 'node:path'
import fc from 'fast-check'
import remarkQuilt from 'remark-quilt'
import remarkKeyedBlocks from 'remark-quilt/keyed-blocks'
import {builtInPageParserSchemas} from 'remark-quilt/schemas'
import {describe, expect, test} from 'vitest'
import {z} from 'zod'
import {cli} from '../../support/cli.js'
import {noise, runs} from '../../support/documents.js'
import {withFiles} from '../../support/files.js'
import {markdownProcessor, run, sketch, toHtml, toMarkdown, withoutPositions} from '../../support/pipeline.js'

const keyed = [remarkKeyedBlocks]
const suiteFor = (options) => [[remarkQuilt, {keyedBlocks: true, ...options}]]
const suite = suiteFor({})
const attributesOf = ({data}) => data.regions.map(({attributes}) => attributes)
const pageIn = (files, value, name = 'page.md') => {
  const cwd = withFiles(files)
  return {cwd, path: path.join(cwd, name), value}
}

describe('blocks', () => {
  const page = '@title "Knots"\nStart.\n---\n\n@id "b"\n  @tag 1\n@tag 2\nLeft.\n+++\nRight.\n'

  test('are sections with parts', () => {
    expect(toHtml(keyed, page)).toBe(
      '<section data-title="Knots"><p>Start.</p></section><section id="b"><div data-part="1"><p>Left.</p></div><div data-part="2"><p>Right.</p></div></section>'
    )
    const result = run(suite, page)
    expect(attributesOf(result)).toEqual([{title: 'Knots'}, {id: 'b', tag: [1, 2]}])
    expect([result.data.matter, result.messages]).toEqual([{title: 'Knots'}, []])
  })

  test('a BOM, CRLF, trailing spaces and no final newline change nothing', () => {
    expect(toHtml(keyed, `\uFEFF${page.trimEnd().replaceAll('\n', ' \r\n')}`)).toBe(toHtml(keyed, page))
  })

  test.each([
    ['a', 'section("a")'],
    ['a\n---\n---\n\n---\nb\n---', 'section("a") section("b")'],
    ['a\n@b 1\n```\n---\n+++\n```', 'section("a\\n@b 1" code)'],
    ['- a\n---\n> b\n> ---', 'section(list(listItem("a"))) section(blockquote(heading))'],
    ['a\n---\nnote: b\n---\nc', 'section("a") section("note: b") section("c")']
  ])('%j, alone or in the suite', (text, expected) => {
    expect([keyed, suite].map((plugins) => sketch(run(plugins, text).tree))).toEqual([expected, expected])
    expect(run(suite, text).messages).toEqual([])
  })

  test('take `render`, `unwrap` and `errors`', () => {
    const text = '@id "a"\nb\n+++\nc'
    expect(toHtml([[remarkKeyedBlocks, {render: {'#a': 'aside', part: 'li'}}]], text)).toBe(
      '<aside id="a"><li data-part="1"><p>b</p></li><li data-part="2"><p>c</p></li></aside>'
    )
    expect(toHtml([[remarkKeyedBlocks, {unwrap: true}]], text)).toBe('<p>b</p><p>c</p>')
    const thrown = (errors) =>
      run([[remarkKeyedBlocks, {errors, load: () => undefined}]], '@a b').thrown?.ruleId
    expect([thrown(), thrown('report')]).toEqual(['file-missing', undefined])
  })

  test('are printed by `extract`, with their file values and parts', async () => {
    const cwd = withFiles({
      'a.md': '@title "Knots"\nLearn.\n---\n@id "try"\n@quiz quiz.json\nLeft.\n+++\nRight.\n---\nEnd.\n',
      'quiz.json': '[1]',
      'options.json': '{"keyedBlocks": true}'
    })
    const {stdout} = await cli(['extract', 'a.md#try', '--config', 'options.json'], {cwd})
    expect(JSON.parse(stdout)).toMatchObject({
      matter: {title: 'Knots'},
      regions: [
        {
          attributes: {id: 'try', quiz: [1]},
          markdown: 'Left.\n+++\nRight.',
          regions: [{markdown: 'Left.'}, {markdown: 'Right.'}]
        }
      ]
    })
  })

  test('are off in the suite unless asked for', () => {
    expect(sketch(run([remarkQuilt], '@a 1\n---').tree)).toBe('heading')
  })
})

describe('beside other syntax', () => {
  test('the first block starts below front matter', () => {
    const result = run(suite, '---\ntitle: A\n---\n\n@b 1\nc')
    expect([result.data.matter, attributesOf(result)]).toEqual([{title: 'A'}, [{b: 1}]])
  })

  test('YAML with a layout is still a section', () => {
    const text = '@a 1\n---\nlayout: b\n---\nc\n---\n@d 2'
    expect(attributesOf(run(suite, text))).toEqual([{a: 1}, {layout: 'b'}, {d: 2}])
    expect(attributesOf(run(keyed, text))).toEqual([{a: 1}, {}, {}, {d: 2}])
  })

  test('`implicit` gives a first block its attributes', () => {
    const result = run(suiteFor({sections: {implicit: true}}), 'a\n---\n@b 1')
    expect(attributesOf(result)).toEqual([{layout: 'single'}, {b: 1}])
  })

  test('each plugin renders the parts that its separator made', () => {
    expect(toHtml(suiteFor({parts: {unwrap: true}}), 'a\n+++\nb\n---\nc\n|||\nd')).toBe(
      '<section><div data-part="1"><p>a</p></div><div data-part="2"><p>b</p></div></section><section><p>c</p><p>d</p></section>'
    )
  })
})

describe('schemas', () => {
  test('point at the line of the key, or of the item', () => {
    const sectionSchema = z.strictObject({title: z.string(), tag: z.array(z.number()).optional()})
    const text = '@title "A"\n---\n\n@title 1\n@tag 1\n@tag "b"\n  @tga 2\n---\nc'
    const {messages, file} = run(suiteFor({sections: {sectionSchema}}), text)
    expect(messages).toEqual(['4:1', '6:1', '7:3', '8:1'].map((place) => `${place} error section-schema`))
    expect(file.messages[2].reason).toMatch(/did you mean `tag`/)
  })

  test('`pageSchema` checks the keys at the top', () => {
    const pageSchema = z.object({a: z.number(), b: z.number()})
    expect(run(suiteFor({sections: {pageSchema}}), '@a 1\n@b true').messages).toEqual([
      '2:1 error page-schema'
    ])
  })

  test('layouts count parts, and their defaults are not written', () => {
    const plugins = suiteFor({sections: {sectionSchema: builtInPageParserSchemas.sectionFrontMatterSchema}})
    const text = '@layout "steps"\n\na\n\n+++\n\nb\n'
    expect(toMarkdown(plugins, text)).toBe(text)
    expect(run(plugins, `${text}---\n@layout "steps"\nc`).messages).toEqual(['9:1 error part-count'])
  })
})

describe('file values', () => {
  const files = {'docs/a.txt': 'near', 'a.txt': 'far', 'b.json': '{"c": 1}', 'docs/bad.json': '{'}

  test('lead from the page, else from `root`, and keep their paths when written', () => {
    const page = pageIn(files, '@a a.txt\n@b b.json\n@b 2\n', 'docs/page.md')
    const result = run(keyed, page)
    expect(attributesOf(result)).toEqual([{a: 'near', b: [{c: 1}, 2]}])
    expect(result.data.dependencies).toContain(path.join(page.cwd, 'b.json'))
    expect(toMarkdown(keyed, page)).toBe(page.value)
  })

  test('that cannot be used are reported at their key', () => {
    const page = pageIn(files, '@a Two words\n@b ../a.txt\n@c bad.json\n@d a.txt', 'docs/page.md')
    expect(run([[remarkKeyedBlocks, {root: 'docs', maxFileSize: 2}]], page).messages).toEqual([
      '1:1 error file-missing',
      '2:1 error file-outside-root',
      '3:1 warning keyed-value',
      '4:1 error file-too-large'
    ])
    expect(run(suiteFor({root: 'docs'}), page).messages).toContain('2:1 error file-outside-root')
  })

  test('may come from `load`', async () => {
    const file = await markdownProcessor([[remarkKeyedBlocks, {load: async () => 'c'}]]).process('@a b')
    expect(file.data.quilt.matter).toEqual({a: 'c'})
  })

  test('of an imported block lead from its own file, and are written out', () => {
    const partial = {'docs/part.md': '@id "one"\n@a a.txt\nOne.\n---\n@id "two"\n@a none.txt\n'}
    const page = pageIn({...files, ...partial}, 'Own.\n\n::include{file="docs/part.md#one"}')
    expect(toMarkdown(suite, page)).toBe('Own.\n\n---\n@id "one"\n@a "near"\n\nOne.\n')
    const {thrown} = run(suite, {...page, value: '::include{file="docs/part.md#two"}'})
    expect(thrown.reason).toMatch(/^In docs\/part\.md:6:1: Cannot find/)
  })
})

describe('round trip', () => {
  test('of any page', () => {
    const line = fc.constantFrom(
      ...['Text.', '# Title', '- a', '***', '\\@a 1', '\\+++', '\\---', '```\n---\n```', '+++', '|||'],
      ...['---', '---\n@a  1\n\n @a [2]', '---\n\n@id "b"', '---\nlayout: a\n---']
    )
    const processor = markdownProcessor(suiteFor({errors: 'report'}), {rule: '-'})
    fc.assert(
      fc.property(
        fc.constantFrom('Lead.', '@a', '', '---\na: 1\n---\n@b'),
        fc.array(line),
        (start, lines) => {
          const tree = processor.parse([start, ...lines].join('\n\n'))
          expect(withoutPositions(processor.parse(processor.stringify(tree)))).toEqual(withoutPositions(tree))
        }
      ),
      runs(200)
    )
  })

  test('only edited keys are written anew', () => {
    const edit = () => (tree) => void Object.assign(tree.children[0], {attributes: {a: [1], b: 'x', d: true}})
    expect(toMarkdown([...keyed, edit], '@a  [ 1 ]\n@b 1\n@b 2\n@c 3')).toBe('@a  [ 1 ]\n@b "x"\n@d\n')
  })

  test('any text ends in our own messages', () => {
    const pieces = fc.oneof(noise, fc.constantFrom('\n---\n', '\n+++\n', '@a ', '@__proto__ {"b":1}\n'))
    const processor = markdownProcessor(suiteFor({errors: 'report', keyedBlocks: {load: () => undefined}}))
    fc.assert(
      fc.property(fc.array(pieces, {maxLength: 6}), (list) => {
        const {messages} = processor.processSync(list.join(''))
        expect([messages.filter(({source}) => source !== 'remark-quilt'), {}.b]).toEqual([[], undefined])
      }),
      runs(200)
    )
  })
})
