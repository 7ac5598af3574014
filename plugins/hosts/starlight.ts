import {setTimeout} from 'node:timers/promises'
import {reasonOf} from '../../lib/messages/wording.js'
import {type AstroBuild, buildHook} from './astro/build.js'
import {MatterPass} from './astro/matter-pass.js'
import type {LoaderContext, Store} from './starlight/api.js'
import {isTranslated, TranslatedEntries} from './starlight/translated-entries.js'

/** A content loader of Astro. Its context is not named, so that the loaders of every version of Astro fit. */
interface Loader {
  name: string
  load(context: never): Promise<void>
}

/**
 * Astro saves its store half a second after a change. A page that is being loaded again at that moment keeps the old
 * entries for good, so pages are loaded again only after this many milliseconds.
 */
const savingTime = 750

/**
 * Adds a page in each language for every page that has a translation: `loader: quiltLoader(docsLoader())`.
 * It takes its options from the integration `remark-quilt/astro`.
 */
export function quiltLoader<Inner extends Loader>(loader: Inner): Inner {
  if (typeof loader?.load !== 'function')
    throw new TypeError('Unexpected value for `quiltLoader`, expected a loader: `quiltLoader(docsLoader())`')
  /** One update runs at a time, also when Astro loads the collection again meanwhile. */
  let queue = Promise.resolve()

  async function load(context: LoaderContext): Promise<void> {
    const site = buildOf(context)
    const matterPass = new MatterPass(site)
    const entries = new TranslatedEntries(site, context, matterPass)
    let isWatching = false
    let isQueued = false

    function update(): Promise<void> {
      isQueued = true
      const done = queue.then(() => {
        isQueued = false
        return entries.update()
      })
      queue = done.catch(() => {})
      return done
    }

    function onChange(): Promise<void> {
      if (!isWatching || isQueued) return queue
      return update().catch((thrown: unknown) => context.logger.error(reasonOf(thrown)))
    }

    const parseData: LoaderContext['parseData'] = async (entry) => {
      if (!entry.filePath) return context.parseData(entry)
      const {matter, dependencies} = await matterPass.expand(entry.filePath, entry.data)
      for (const dependency of dependencies) site.ledger.add(dependency)
      return context.parseData({...entry, data: matter})
    }

    await loader.load({...context, parseData, store: withoutTranslated(context.store, onChange)} as never)
    entries.warnOfMissingFolders()
    site.updateEntries = async (changed) => {
      if (!changed.some((path) => entries.dependOn(path))) return false
      await onChange()
      await setTimeout(savingTime)
      return true
    }
    isWatching = true
    await update()
  }

  return {...loader, load}
}

function buildOf({config}: LoaderContext): AstroBuild {
  const hooks = config.integrations?.find(({name}) => name === 'remark-quilt')?.hooks
  const site: AstroBuild | undefined = hooks && Reflect.get(hooks, buildHook)?.()
  if (site) return site
  throw new Error(
    'Cannot find the integration that `quiltLoader` needs, expected `quilt()` from `remark-quilt/astro` in `integrations`'
  )
}

/** The store as the inner loader sees it. It would delete the translated entries, for which it finds no files. */
function withoutTranslated(store: Store, onChange: () => void): Store {
  return {
    ...store,
    get: (id) => (isTranslated(store.get(id)) ? undefined : store.get(id)),
    keys: () => store.keys().filter((id) => !isTranslated(store.get(id))),
    set(entry) {
      const hasChanged = store.set(entry)
      onChange()
      return hasChanged
    },
    delete(id) {
      store.delete(id)
      onChange()
    }
  }
}
