// Flat Markdown, against writing the same finished tree with remark-stringify.
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import remarkQuilt from 'remark-quilt'
import remarkStringify from 'remark-stringify'
import {unified} from 'unified'
import remarkFlat from '../../dist/plugins/flat.js'
import {ratio, row} from './measure.js'
import {paragraph} from './pages.js'

const load = () => `## Part\n\n${paragraph(1)} {{n}}\n\n> a\n`
const [flat, anew] = [remarkFlat, remarkStringify].map((compiler) =>
  unified().use(remarkParse).use(remarkGfm).use(remarkQuilt, {imports: {load}}).use(compiler).freeze()
)
const pageOf = (size, extra) =>
  Array.from({length: size}, (_, index) => `${paragraph(index)}\n\n${extra}`).join('')
const building = (processor, value) => () => processor.processSync({path: 'page.md', value})

const include = '::include[part.md]{var-n=3}\n\n'
const [plain, small, large] = [pageOf(500, ''), pageOf(50, include), pageOf(500, include)]
row(
  'Flat Markdown with nothing to expand / remark-stringify',
  await ratio(building(flat, plain), building(anew, plain)),
  1.2
)
row(
  'Flat Markdown with 500 includes / remark-stringify',
  await ratio(building(flat, large), building(anew, large)),
  4
)
row(
  'Flat Markdown with ten times the includes',
  await ratio(building(flat, large), building(flat, small)),
  13
)
