import {createRequire} from 'node:module'
import type {importTools as bundled} from './import-tools-bundled.js'

const load = createRequire(import.meta.url)

function once<Module>(get: () => Module): () => Module {
  let module: Module | undefined
  return () => {
    module ??= get()
    return module
  }
}

/** Few imports need these libraries. `require` defers each to the first page that does, yet stays synchronous. */
export const importTools: typeof bundled = {
  directives: once(() => load('mdast-util-directive')),
  entities: once(() => load('parse-entities')),
  properties: once(() => load('property-information')),
  select: once(() => load('unist-util-select')),
  styles: once(() => {
    // Its CommonJS build exports the function itself.
    const styles = load('style-to-js')
    return {default: styles.default ?? styles}
  }),
  toJs: once(() => load('estree-util-to-js')),
  visitJs: once(() => load('estree-util-visit'))
}
