import {pathToFileURL} from 'node:url'
import {expect, test} from 'vitest'
import {userFolder} from '../support/files.js'
import {typeCheck} from '../support/types.js'
import {manifest} from './sources.js'

const plugins = Object.entries(manifest.exports)
  .filter(([, {types}]) => /^\.\/dist\/plugins\/[^/]+$/.test(types))
  .map(([entry]) => `remark-quilt${entry.slice(1)}`)

const usage = (entry) => `
import type {Root} from 'mdast'
import plugin from '${entry}'
import {unified} from 'unified'
import {visit} from 'unist-util-visit'
import type {VFile} from 'vfile'

unified().use(plugin, ${entry.endsWith('/parse') ? '{}' : "{errors: 'report'}"}).use(() => (tree: Root, file: VFile) => {
  visit(tree, 'section', (node) => void node.attributes.layout)
  file.data.quilt?.regions[0]?.id?.trim()
})
// @ts-expect-error
unified().use(plugin, ${entry.endsWith('/parse') ? '{}, {}' : "{errors: 'ignore'}"})
`

test.each(plugins)('%s alone has sound declarations, and declares the nodes and the file data', (entry) => {
  const compilerOptions = {strict: true, noEmit: true, module: 'nodenext', target: 'es2023', types: []}
  const cwd = userFolder({'index.ts': usage(entry), 'tsconfig.json': JSON.stringify({compilerOptions})})
  expect(typeCheck(pathToFileURL(cwd))).toEqual({status: 0, output: ''})
})
