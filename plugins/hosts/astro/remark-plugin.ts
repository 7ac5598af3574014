import type {Plugin, Processor} from 'unified'
import type {Hooks} from '../shared/run-first.js'
import type {AstroBuild} from './build.js'
import {finishFile, prepareFile} from './page-files.js'
import {astroHost} from './true-source.js'

/** Makes the suite a plugin for Astro's own unified processor. */
export async function createRemarkPlugin(site: AstroBuild): Promise<Plugin<[]>> {
  // This integration is bundled, but a user's plugins on that processor must meet the installed suite.
  const {runFirst} = await import('#run-first')
  const hooks: Hooks = {
    host: astroHost,
    parse: (document, file, parse) => parse(prepareFile(site, document, file)),
    finish: (_, file, report) => finishFile(site, file, report)
  }
  return site.withCacheKey(function remarkQuiltAstro(this: Processor): undefined {
    runFirst(this, site.options, hooks)
  })
}
