// The integration's way to the suite. It is an entry of the bundle, which is loaded on first use.
import {VFileMessage} from 'vfile-message'
import type {AstroBuild} from './build.js'
import type {Dialect} from './dialect.js'
import type {Expand} from './expander.js'
import {MatterPass} from './matter-pass.js'

export {assertOptions} from '../shared/run-first.js'

/** Makes the function that runs the suite on a page, or on its front matter alone if that is enough. */
export function createPageRunner(site: AstroBuild, dialect: Dialect): Expand {
  const matterPass = new MatterPass(site)
  let expander: Promise<Expand> | undefined
  return async (page) => {
    const mayHaveMarker = matterPass.mayHaveMarker(page.text, dialect.mdx)
    if (!mayHaveMarker && (await matterPass.finishIfUnchanged(page))) return page.text
    // The parsers are loaded for the first page that needs them.
    expander ??= import('./expander.js').then(({createExpander}) => createExpander(site, dialect))
    try {
      return await (await expander)(page)
    } catch (thrown) {
      // Sätteri accepts some MDX that remark-mdx refuses, and that must not fail a page that does not need us.
      const isForeign = thrown instanceof VFileMessage && mayHaveMarker && !matterPass.hasMarker(page.text)
      if (isForeign && (await matterPass.finishIfUnchanged(page))) return page.text
      throw thrown
    }
  }
}
