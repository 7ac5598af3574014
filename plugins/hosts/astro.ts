import {createRequire} from 'node:module'
import {fileURLToPath} from 'node:url'
import type {Integration, MarkdownProcessor} from './astro/api.js'
import {AstroBuild, buildHook} from './astro/build.js'
import {joinProcessor, remarkPluginFor} from './astro/processors.js'
import type * as Suite from './astro/suite.js'
import {type HostOptions, readOptions} from './shared/options.js'

// This declares `file.data.locale`. An empty import would not reach the declaration file.
export type {} from './shared/locales.js'

export type Options = HostOptions

const stylesheet = fileURLToPath(new URL('../../../style/layouts.css', import.meta.url))

/** The whole suite for an Astro site's pages, collections and MDX: `integrations: [quilt(options)]`. */
export default function quilt(given?: Options | null): Integration {
  const {options, styles} = readOptions(given)
  if (Object.keys(options).length > 0) loadSuite().assertOptions(options)
  let site: AstroBuild | undefined
  let warn: (message: string) => void
  let hasStarlight = false

  function checkLocales(): void {
    const problem = site?.locales.problem(hasStarlight, Boolean(site.updateEntries))
    if (problem) warn(problem)
  }

  const hooks: Integration['hooks'] = {
    async 'astro:config:setup'(setup) {
      site = new AstroBuild(options, setup)
      warn = (message) => setup.logger.warn(message)
      // Astro 5 has no processors, and takes remark plugins here.
      if (!processorOf(setup.config))
        setup.updateConfig({markdown: {remarkPlugins: [await remarkPluginFor(site)]}})
      const forLocales = site.locales.areUsed ? [site.translated.vitePlugin] : []
      setup.updateConfig({vite: {plugins: [site.vitePlugin, ...forLocales]}})
      if (styles) setup.injectScript('page-ssr', `import ${JSON.stringify(stylesheet)}`)
    },
    async 'astro:config:done'({config}) {
      const processor = processorOf(config)
      hasStarlight = Boolean(config.integrations?.some(({name}) => name === '@astrojs/starlight'))
      site?.locales.read(config)
      if (site && processor) await joinProcessor(processor, site)
    },
    'astro:server:setup': (setup) => site?.watch(setup),
    'astro:server:start': checkLocales,
    'astro:build:start': () => site?.assertSound(),
    'astro:build:done'() {
      site?.assertSound()
      checkLocales()
    }
  }
  return {name: 'remark-quilt', hooks: Object.assign(hooks, {[buildHook]: () => site})}
}

/** `require` leaves the suite unloaded on a site without options, yet stays synchronous. */
function loadSuite(): typeof Suite {
  return createRequire(import.meta.url)('./astro/suite.js')
}

function processorOf({markdown}: {markdown: object}): MarkdownProcessor | undefined {
  return (markdown as {processor?: MarkdownProcessor}).processor
}
