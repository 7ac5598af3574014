import {createRequire} from 'node:module'
import type * as Bundled from './mdx-bundled.js'

/** MDX brings a JavaScript parser. `require` defers loading it to the first MDX page, yet stays synchronous. */
export const loadRemarkMdx: typeof Bundled.loadRemarkMdx = () =>
  createRequire(import.meta.url)('remark-mdx').default
