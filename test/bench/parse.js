// What the native parser gains.
import Markdoc from '@markdoc/markdoc'
import rehypeStringify from 'rehype-stringify'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import remarkQuilt from 'remark-quilt'
import {applyOverlay, diffMarkdown} from 'remark-quilt/overlay'
import nativeParse from 'remark-quilt/parse'
import remarkRehype from 'remark-rehype'
import {unified} from 'unified'
import {measure, ratio} from './measure.js'
import {ordinaryPages, translate} from './pages.js'

const remark = (parser) => unified().use(parser).use(remarkGfm).use(remarkFrontmatter)
const [stock, native] = [remarkParse, nativeParse].map((parser) => remark(parser).freeze())

const over = (texts, work) => () => {
  for (const [index, text] of texts.entries()) work(text, index)
}

function toHtml(parser, texts) {
  const processor = remark(parser)
    .use(remarkQuilt, {errors: 'report'})
    .use(remarkRehype, {allowDangerousHtml: true})
    .use(rehypeStringify, {allowDangerousHtml: true})
  return over(texts, (text) => processor.processSync(text))
}

const markings = [
  (text, id) => `---\nid: s${id}\n---\n\n${text}`,
  (text, id) => `<!-- block:id=b${id} -->\n${text}\n<!-- end-block:id=b${id} -->`,
  (text, id) => `±g${id}\n${text}\n±g${id}`,
  (text) => `|||\n\n${text}`
]

/** Marks every third paragraph, with each kind of marker in turn. */
function withMarkers(text) {
  const paragraphs = native.parse(text).children.filter(({type}) => type === 'paragraph')
  let [result, from] = ['', 0]
  for (const [id, {position}] of paragraphs.filter((_, index) => index % 3 === 1).entries()) {
    const [start, end] = [position.start.offset, position.end.offset]
    result += text.slice(from, start) + markings[id % markings.length](text.slice(start, end), id)
    from = end
  }
  return result + text.slice(from)
}

const pages = ordinaryPages().map(({value}) => value)
const parseAll = (processor) => over(pages, (text) => processor.parse(text))

await measure('Pages to HTML, with /parse and the suite / Markdoc', 1.25, () =>
  ratio(
    toHtml(nativeParse, pages),
    over(pages, (text) => Markdoc.renderers.html(Markdoc.transform(Markdoc.parse(text)))),
    21
  )
)
await measure('Pages with markers to HTML, with /parse / with remark-parse', 0.2, () => {
  const marked = pages.map(withMarkers)
  return ratio(toHtml(nativeParse, marked), toHtml(remarkParse, marked), 5)
})
await measure('Parsing alone, with /parse / with remark-parse', undefined, () =>
  ratio(parseAll(native), parseAll(stock), 3)
)
await measure('diffMarkdown and applyOverlay / one remark parse', 0.8, () => {
  const copies = pages.map(translate)
  return ratio(
    over(pages, (text, index) => applyOverlay(text, diffMarkdown(text, copies[index]))),
    parseAll(stock),
    5
  )
})
