import {createRequire} from 'node:module'
import type * as Bundled from './nunjucks-bundled.js'

/** `require` defers loading to the first template, yet stays synchronous. */
export const loadNunjucks: typeof Bundled.loadNunjucks = () => createRequire(import.meta.url)('nunjucks')
