import {compile} from '@mdx-js/mdx'
import remarkParse from 'remark-parse'
import remarkQuilt, {remarkParts, remarkSections} from 'remark-quilt'
import remarkStringify from 'remark-stringify'
import {unified} from 'unified'
import {VFile} from 'vfile'
import {expect, test} from 'vitest'
import {remark, run, sketch, toHtml} from '../support/pipeline.js'

const page = '\n---\nlayout: wide\nid: top\n---\n±note\na\n±note\n'
const html = (options, text = page) => toHtml([[remarkQuilt, options]], text)

test('attributes become `data-` attributes, and stay text', () => {
  const text = '\n---\nlayout: a\nbgColor: \'"><b>\'\nonclick: x()\nstyle: y\nlist: [1]\n"a b": c\n---\n'
  expect(html({}, text)).toBe(
    '<section data-layout="a" data-bg-color="&#x22;><b>" data-onclick="x()" data-style="y"></section>'
  )
})

test.each([
  [{render: 'aside'}, 'aside', 'aside'],
  [{render: {wide: 'main', note: 'aside'}}, 'main', 'aside'],
  [{render: {section: 'article', '#top': 'header', segment: 'nav'}}, 'header', 'nav'],
  [{render: (region) => (region.type === 'segment' ? 'aside' : undefined)}, 'section', 'aside'],
  [{render: 'aside', sections: {render: 'main'}}, 'main', 'aside'],
  [{render: {wide: 'Columns'}}, 'section', 'div']
])('%j', (options, outer, inner) => {
  expect(html(options)).toBe(
    `<${outer} data-layout="wide" id="top"><${inner} data-segment="note"><p>a</p></${inner}></${outer}>`
  )
})

test('a name from a function is checked', () => {
  expect(run([[remarkSections, {render: () => 'a b'}]], page).messages).toEqual(['2:1 error render-name'])
})

test('`unwrap` leaves the content, and the outline', () => {
  const {tree, data} = run([[remarkQuilt, {unwrap: true}]], page)
  expect(sketch(tree)).toBe('"a"')
  expect(data.regions).toMatchObject([{id: 'top', regions: [{id: 'note'}]}])
})

test('props that could run code are withheld from a component, with a warning', async () => {
  const text =
    '\n---\nlayout: a\nonline: true\nonClick: x\nonclick: x\nstyle: {a: b}\ndangerouslySetInnerHTML: {__html: x}\n---\n'
  const file = await compile(text, {jsx: true, remarkPlugins: [[remarkSections, {render: 'Box'}]]})
  expect(String(file)).toContain('<Box layout="a" online={true} />')
  expect(file.messages.map(({ruleId}) => ruleId)).toEqual(Array(4).fill('unsafe-prop'))
})

test('`false` turns a plugin off', () => {
  expect(html({sections: false, segments: false})).toBe(toHtml([], page))
})

test('the suite may come before the parser and the compiler, and in a copy of a processor', () => {
  const base = unified().use(remarkParts).freeze()
  expect(String(base().use(remarkStringify).use(remarkParse).processSync('a\n|||\n\\|||'))).toBe(
    'a\n\n|||\n\n\\|||\n'
  )
})

test('what parsing found is reported although `run` gets another file', () => {
  const processor = remark([[remarkQuilt, {errors: 'report'}]])
  const file = new VFile()
  processor.runSync(processor.parse('<!-- block:id=a -->'), file)
  expect(file.messages).toMatchObject([{ruleId: 'marker-unclosed', url: undefined}])
})
