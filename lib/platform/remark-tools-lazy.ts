import {createRequire} from 'node:module'
import type {remarkTools as bundled} from './remark-tools-bundled.js'

const load = createRequire(import.meta.url)

/** Each of these is dozens of files that few pages need. `require` defers loading them, yet stays synchronous. */
export const remarkTools: typeof bundled = {
  directive: () => load('remark-directive').default,
  mdx: () => load('remark-mdx').default,
  toMarkdown: () => load('mdast-util-to-markdown').toMarkdown
}
