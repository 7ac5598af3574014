import {fileURLToPath} from 'node:url'
import {addRemarkPlugin} from './astro/add-plugin.js'
import type {Integration} from './astro/api.js'
import {AstroBuild} from './astro/build.js'
import {type HostOptions, readOptions} from './shared/options.js'

export type Options = HostOptions

const stylesheet = fileURLToPath(new URL('../../../style/layouts.css', import.meta.url))

/** The whole suite for an Astro site's pages, collections and MDX: `integrations: [quilt(options)]`. */
export default function quilt(given?: Options | null): Integration {
  const {options, styles} = readOptions(given)
  let site: AstroBuild | undefined
  return {
    name: 'remark-quilt',
    hooks: {
      async 'astro:config:setup'(setup) {
        site = new AstroBuild(options, setup)
        await addRemarkPlugin(setup, site.remarkPlugin)
        setup.updateConfig({vite: {plugins: [site.vitePlugin]}})
        if (styles) setup.injectScript('page-ssr', `import ${JSON.stringify(stylesheet)}`)
      },
      'astro:server:setup': (setup) => site?.watch(setup),
      'astro:build:start': () => site?.assertSound(),
      'astro:build:done': () => site?.assertSound()
    }
  }
}
