import {basename, dirname, resolve} from 'pathe'
import type {Page} from '../suite/feature.js'
import {headingAnchors} from '../tree/headings.js'
import {regionsIn} from '../tree/walk.js'

/** For each file or folder, the anchors that links may lead to. */
type Landmarks = Map<string, Map<string, boolean>>

const landmarksKey = 'remarkValidateLinksLandmarks'

/**
 * Tells remark-validate-links about the anchors of the finished page. It sees the tree as written, so it would call
 * links to included headings and to sections dead. Its table may exist already, or be made after lint has run.
 */
export function shareAnchors({tree, file}: Page): void {
  const ids = regionsIn(tree).flatMap(({type, id}) => (type === 'section' && id) || [])
  const anchors = [...headingAnchors(tree).values(), ...ids]
  const path = file.path ? resolve(file.cwd, file.path) : ''
  // A link to a folder leads to its readme.
  const targets = /^readme\.\w+$/i.test(basename(path)) ? [path, dirname(path)] : [path]
  const withAnchors = (landmarks: Landmarks | undefined): Landmarks | undefined => {
    for (const target of targets.map(nativePath))
      landmarks?.set(
        target,
        new Map([...(landmarks.get(target) ?? []), ...anchors.map((anchor) => [anchor, true] as const)])
      )
    return landmarks
  }

  let current = withAnchors(file.data[landmarksKey] as Landmarks | undefined)
  Object.defineProperty(file.data, landmarksKey, {
    configurable: true,
    get: () => current,
    set(landmarks: Landmarks) {
      current = withAnchors(landmarks)
    }
  })
}

function nativePath(path: string): string {
  return /^[a-z]:\//i.test(path) ? path.replaceAll('/', '\\') : path
}
