import {cpSync, existsSync, readdirSync} from 'node:fs'
import {join, relative, resolve} from 'pathe'
import {isInside} from '../../../lib/files/paths.js'
import type {Options} from '../../quilt.js'
import {overlayFolders} from '../shared/locales.js'
import type {Context} from './api.js'
import {contentPluginOptions} from './content-plugins.js'

/** The absolute paths of a version's folder, and of the folder that `docs:version` has copied into it. */
interface Version {
  copy: string
  original: string
}

/**
 * The versions of a site's docs. `docs:version` copies `docs` to `versioned_docs/version-1.0`, which is one folder
 * deeper, and which the overlay folders do not mirror yet. This finds the partials and overlays of such copies.
 */
export class Versions {
  readonly #versions: Version[]
  /** The versions for which this locale has no overlays of their own, so that they use those of the current docs. */
  readonly borrowing: Version[]

  constructor(options: Options, context: Context) {
    const {root, folders} = overlayFolders(options, context.siteDir)
    const hasOverlays = ({copy}: Version): boolean =>
      isInside(root, copy) && folders.some((folder) => existsSync(join(folder, relative(root, copy))))
    this.#versions = versionsOf(context)
    this.borrowing = this.#versions.filter((version) => !hasOverlays(version))
  }

  /** The file whose overlays serve this one. */
  overlayPath(path: string): string {
    const version = this.borrowing.find(({copy}) => isInside(copy, path))
    return version ? join(version.original, relative(version.copy, path)) : path
  }

  /** Where a path that leaves the version of `page` led before the page was copied. */
  fallbackPath(path: string, page: string): string | undefined {
    const version = this.#versions.find(({copy}) => isInside(copy, page))
    return version && !isInside(version.copy, path)
      ? join(version.original, relative(version.copy, path))
      : undefined
  }
}

function versionsOf(context: Context): Version[] {
  return contentPluginOptions(context, 'docs').flatMap(({id = 'default', path = 'docs'}) => {
    const parent = resolve(context.siteDir, id === 'default' ? 'versioned_docs' : `${id}_versioned_docs`)
    const names = existsSync(parent) ? readdirSync(parent).filter((name) => name.startsWith('version-')) : []
    return names.map((name) => ({copy: join(parent, name), original: resolve(context.siteDir, String(path))}))
  })
}

/**
 * Returns a function that copies the overlays of the docs for each version that has been made since this call, as
 * Docusaurus does with its own translations. `byLocale` are the options for each locale.
 */
export function overlayCopier(byLocale: () => Options[], context: Context): () => void {
  const known = new Set(versionsOf(context).map(({copy}) => copy))
  return () => {
    for (const {copy, original} of versionsOf(context).filter(({copy}) => !known.has(copy))) {
      for (const {root, folders} of byLocale().map((options) => overlayFolders(options, context.siteDir))) {
        if (!isInside(root, copy) || !isInside(root, original)) continue
        for (const folder of folders) {
          const [from, to] = [join(folder, relative(root, original)), join(folder, relative(root, copy))]
          if (!existsSync(from) || existsSync(to)) continue
          cpSync(from, to, {recursive: true})
          console.log(
            `[remark-quilt] Copied \`${relative(context.siteDir, from)}\` to \`${relative(context.siteDir, to)}\``
          )
        }
      }
    }
  }
}
