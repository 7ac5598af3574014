import path from 'node:path'
import {pathToFileURL} from 'node:url'
import {compile, run} from '@mdx-js/mdx'
import {createElement} from 'react'
import * as runtime from 'react/jsx-runtime'
import {renderToStaticMarkup} from 'react-dom/server'
import remarkQuilt from 'remark-quilt'
import {withFiles} from '../../support/files.js'

/** Compiles, runs and renders `files[name]` with the real MDX and React. */
export async function renderMdx(files, {name = 'page.mdx', options, components, ...settings} = {}) {
  const cwd = withFiles(files)
  const file = await compile(
    {cwd, path: path.join(cwd, name), value: files[name]},
    {remarkPlugins: [[remarkQuilt, options]], outputFormat: 'function-body', ...settings}
  )
  const {default: Content} = await run(file, {...runtime, baseUrl: pathToFileURL(path.join(cwd, name))})
  return {file, html: renderToStaticMarkup(createElement(Content, {components})).replace(/>\n+</g, '><')}
}
