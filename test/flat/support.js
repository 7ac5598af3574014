import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkQuilt from 'remark-quilt'
import remarkFlat from '../../dist/plugins/flat.js'
import {htmlProcessor, remark} from '../support/pipeline.js'

/** A site in memory, or in the folder `cwd`. The page is `page.md`, and `files` are named from its folder. */
export function flatSite(files = {}, {options, mdx, before = [], after = [], flat, cwd} = {}) {
  const load = cwd ? undefined : (name) => files[name.replace('/site/', '')]
  const plugins = [
    ...(mdx ? [remarkMdx] : []),
    remarkGfm,
    ...before,
    [remarkQuilt, {errors: 'report', imports: {load}, ...options}],
    ...after
  ]
  const input = (value) => ({cwd: cwd ?? '/site', path: mdx ? 'page.mdx' : 'page.md', value})
  const [toFlat, toHtml] = [remark(plugins).use(remarkFlat, flat), htmlProcessor(plugins)]
  return {
    flat(value) {
      const file = toFlat.processSync(input(value))
      return {text: String(file), rules: file.messages.map(({ruleId}) => ruleId), messages: file.messages}
    },
    html: (value) => String(toHtml.processSync(input(value))).replaceAll('\r\n', '\n')
  }
}
