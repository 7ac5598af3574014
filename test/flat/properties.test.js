import {evaluateSync} from '@mdx-js/mdx'
import fc from 'fast-check'
import {createElement} from 'react'
import * as runtime from 'react/jsx-runtime'
import {renderToStaticMarkup} from 'react-dom/server'
import remarkGfm from 'remark-gfm'
import remarkQuilt from 'remark-quilt'
import {diffMarkdown} from 'remark-quilt/overlay'
import {expect, test} from 'vitest'
import {documents, noise, runs} from '../support/documents.js'
import {withFiles} from '../support/files.js'
import {fixedFiles, mdxSites, sites, textOf} from './pages.js'
import {flatSite} from './support.js'

/**
 * Whether a list is loose cannot always be written: one item with one block is never loose, and inside a quote remark
 * misjudges it. Only that may get a warning, and then only the `<p>` tags may differ.
 */
function expectSameHtml(flat, page, messages) {
  const warnings = messages.filter(({ruleId}) => ruleId === 'flat-inexact')
  for (const {reason} of warnings) expect(reason).toContain('this `list`')
  const plain = (html) =>
    warnings.length > 0 ? html.replace(/<\/?p>|\n/g, '') : html.replace(/>\n+</g, '><')
  expect(plain(flat)).toBe(plain(page))
}

test('the flat text gives the HTML of the page, and is flat already', () => {
  fc.assert(
    fc.property(sites, ({page, a, b, c, eol}) => {
      const site = flatSite({}, {cwd: withFiles({...fixedFiles, 'd/a.md': a, 'd/b.md': b, 'c.md': c})})
      const written = page.replaceAll('\n', eol)
      const {text, messages} = site.flat(written)
      fc.pre(!messages.some(({fatal}) => fatal))
      expectSameHtml(site.html(text), site.html(written), messages)
      expect(text).not.toMatch(/W \$a ,|\\\[\\\[w/)
      expect(text.replaceAll(eol, '')).not.toMatch(/[\r\n]/)
      expect(site.flat(text).text).toBe(text)
    }),
    runs(60)
  )
})

test('any text with nothing to expand is not changed, and keeps its bytes beside an include', () => {
  const site = flatSite({'other.md': 'A\n'})
  fc.assert(
    fc.property(fc.oneof(documents, noise), (text) => {
      expect(site.flat(text).text).toBe(text)
      const page = `Top\n\n::include[other.md]\n\nEnd\n\n${text}`
      expect(site.flat(page).text).toBe(page.replace('::include[other.md]', 'A'))
    }),
    runs(80)
  )
})

test('an overlaid page gives the HTML of the page with its overlay', () => {
  const cwd = withFiles(fixedFiles)
  const plain = flatSite({}, {cwd})
  fc.assert(
    fc.property(textOf(), textOf(), textOf(), (same, base, copy) => {
      const [page, translated] = [base, copy].map((text) => `${same}\n${text}`)
      const site = flatSite({}, {cwd, options: {overlay: {overlays: diffMarkdown(page, translated)}}})
      const {text, messages} = site.flat(page)
      // An id that a heading keeps is written as `{#id}`, which only a host turns into an attribute.
      const withoutIds = (html) => html.replace(/ \{#[\w-]+\}|(?<=<h\d) id="[\w-]+"/g, '')
      expectSameHtml(withoutIds(plain.html(text)), withoutIds(site.html(page)), messages)
    }),
    runs(30)
  )
})

test('flat MDX renders as the page does', () => {
  fc.assert(
    fc.property(mdxSites, ({page, a, b}) => {
      const cwd = withFiles({...fixedFiles, 'd/a.mdx': a, 'd/b.md': b})
      const render = (value) => {
        const options = {...runtime, remarkPlugins: [remarkGfm, remarkQuilt]}
        const {default: Content} = evaluateSync({cwd, path: 'page.mdx', value}, options)
        // HTML that becomes JSX is written on one line.
        return renderToStaticMarkup(createElement(Content)).replace(/\s*(<|>)\s*/g, '$1')
      }
      const {text, messages} = flatSite({}, {cwd, mdx: true}).flat(page)
      fc.pre(!messages.some(({fatal}) => fatal))
      expectSameHtml(render(text), render(page), messages)
      expect(text).not.toMatch(/W \$a ,|\\\[\\\[w/)
    }),
    runs(25)
  )
})
