import path from 'node:path'
import remarkGfm from 'remark-gfm'
import remarkImports from 'remark-quilt/imports'
import {withFiles} from './files.js'
import {run, toHtml, toMarkdown} from './pipeline.js'

export const imports = (options) => [remarkGfm, [remarkImports, {errors: 'report', ...options}]]

/** Runs the page `value` in a folder that holds `files`. */
export function site(value, files = {}, plugins = imports(), name = 'page.md') {
  const cwd = withFiles(files)
  const input = {cwd, path: path.join(cwd, name), value}
  const result = run(plugins, input)
  return {
    ...result,
    cwd,
    input,
    reasons: result.file.messages.map(({reason}) => reason),
    get html() {
      return toHtml(plugins, input)
    },
    get markdown() {
      return toMarkdown(plugins, input)
    }
  }
}
