import {readFileSync, statSync} from 'node:fs'
import {pathToFileURL} from 'node:url'
import {unified} from 'unified'
import {reasonOf} from '../lib/messages/wording.js'
import {decode} from '../lib/text/decode.js'
import {readSettingsFile} from '../lib/yaml/settings-file.js'
import remarkQuilt, {type Options} from '../plugins/quilt.js'
import {UsageError} from './exit.js'

export interface SuiteFlags {
  config?: string
  root?: string
}

export async function loadOptions({config, root}: SuiteFlags): Promise<Options> {
  if (root !== undefined && !statSync(root, {throwIfNoEntry: false})?.isDirectory()) {
    throw new UsageError(`Cannot use \`${root}\` as \`--root\`, expected a folder`)
  }
  const options = config === undefined ? {} : await readConfig(config)
  return root === undefined ? options : {...options, root}
}

async function readConfig(path: string): Promise<Options> {
  try {
    if (!statSync(path, {throwIfNoEntry: false})?.isFile()) throw new Error('There is no such file')
    let options: Options = /\.[cm]?[jt]s$/i.test(path)
      ? await readModule(path)
      : readSettingsFile(path, decode(readFileSync(path)))
    // Zod is loaded only for those who ask for it.
    if (options && 'schemas' in options)
      options = (await import('../lib/syntax/sections/schemas/presets.js')).withNamedSchemas<Options>(
        'remark-quilt',
        options as Options
      )
    // Bad options throw when the plugins attach, which should happen before any page is touched.
    unified().use(remarkQuilt, options).freeze()
    return options
  } catch (thrown) {
    throw new UsageError(`Cannot use \`${path}\` as \`--config\`: ${reasonOf(thrown)}`)
  }
}

async function readModule(path: string): Promise<Options> {
  // Node keeps a module by its address, and `build --watch` has to see a changed one.
  const module: {default?: Options} = await import(`${pathToFileURL(path).href}?${statSync(path).mtimeMs}`)
  if (typeof module.default !== 'object') throw new Error('Expected an object as its default export')
  return module.default
}
