import {createRequire} from 'node:module'
import {pathToFileURL} from 'node:url'
import {alternatives, quote} from '../../../lib/messages/wording.js'
import {isRecord} from '../../../lib/values/json.js'
import type {ConfigSetup, MarkdownProcessor} from './api.js'

const remarkPackage = '@astrojs/markdown-remark'
const advice = `expected \`markdown: {processor: unified({…})}\` from \`${remarkPackage}\`, or no processor`

interface SatteriOptions {
  mdastPlugins?: unknown[]
  hastPlugins?: unknown[]
  features?: Record<string, unknown>
}

/** Adds to the user's unified processor, or puts one with the same settings in the place of Sätteri. */
export async function addRemarkPlugin({config, updateConfig}: ConfigSetup, plugin: unknown): Promise<void> {
  const {processor} = config.markdown as {processor?: MarkdownProcessor}
  if (!processor) {
    updateConfig({markdown: {remarkPlugins: [plugin]}})
  } else if (processor.name === 'unified') {
    const {remarkPlugins} = processor.options as {remarkPlugins: unknown[]}
    // The processor outlives a restart of the dev server if it was made in another module.
    const others = remarkPlugins.filter(
      (other) => !(typeof other === 'function' && other.name === 'remarkQuiltAstro')
    )
    remarkPlugins.splice(0, remarkPlugins.length, plugin, ...others)
  } else if (processor.name === 'satteri') {
    const settings = fromSatteri(processor.options ?? {})
    const unified = await importUnified(config.root)
    updateConfig({markdown: {processor: unified({...settings, remarkPlugins: [plugin]})}})
  } else {
    throw new Error(`Cannot add remark-quilt to the Markdown processor ${quote(processor.name)}, ${advice}`)
  }
}

function fromSatteri({mdastPlugins = [], hastPlugins = [], features = {}}: SatteriOptions): object {
  const {gfm, smartPunctuation, frontmatter: _, ...others} = features
  const lost = Object.entries({
    ...others,
    mdastPlugins: mdastPlugins.length,
    hastPlugins: hastPlugins.length,
    gfm: isRecord(gfm)
  }).flatMap(([name, value]) => (value ? name : []))
  if (lost.length > 0) {
    throw new Error(
      `Cannot keep Sätteri’s ${alternatives(lost)}, because Sätteri cannot read remark-quilt’s markers, ${advice}. If another integration has added them, list \`quilt()\` before it`
    )
  }
  return {gfm, smartypants: smartPunctuation}
}

async function importUnified(root: URL): Promise<(options: object) => MarkdownProcessor> {
  let path: string
  try {
    path = createRequire(new URL('package.json', root)).resolve(remarkPackage)
  } catch (cause) {
    throw new Error(
      `Cannot find \`${remarkPackage}\`, which runs remark plugins in Astro: \`npm install ${remarkPackage}\``,
      {cause}
    )
  }
  return (await import(pathToFileURL(path).href)).unified
}
