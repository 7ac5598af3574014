import type {Feature} from '../../suite/feature.js'
import {readMatter} from '../../suite/page-matter.js'
import type {OverlayOptions} from './options.js'
import {overlaySteps} from './steps.js'

export function overlayFeature(options: OverlayOptions): Feature {
  if (!options.overlays && !options.directory) return {}
  const {page, partial} = overlaySteps(options)
  return {frontMatter: true, steps: {overlay: page, matter: readMatter}, partial}
}
