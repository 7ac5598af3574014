import type {Processor} from 'unified'
import {fileRules} from '../lib/files/options.js'
import {isOnConflict, type OverlayOptions, overlayFeature} from '../lib/overlay/index.js'
import {type CommonOptions, commonRules} from '../lib/suite/options.js'
import {isRecord} from '../lib/values/json.js'
import {isBoolean, isString, type Rule} from '../lib/values/options.js'
import {attach, type QuiltTransformer} from './attach.js'

export type {
  Applied,
  ApplyOptions,
  Conflict,
  DiffOptions,
  Overlay,
  Rebased,
  RebaseOptions
} from '../lib/overlay/index.js'
export {applyOverlay, diffMarkdown, rebaseOverlay} from '../lib/overlay/index.js'

export interface Options extends CommonOptions, OverlayOptions {}

function isChoiceOf(expected: string, test: (value: unknown) => boolean): Rule {
  return {
    expected: `${expected}, a function of the file, or a list of these`,
    test: (value) => [value].flat().every((item) => !item || typeof item === 'function' || test(item))
  }
}

const rules = {
  ...commonRules,
  ...fileRules,
  overlays: isChoiceOf('a patch, a path', (value) => isString.test(value) || isRecord(value)),
  directory: isChoiceOf('a path', isString.test),
  carry: isBoolean,
  onConflict: isOnConflict,
  trusted: isBoolean
}

/** Applies translations and variants to a page and its partials, and reports the edits whose source has changed. */
export default function remarkOverlay(this: Processor, options?: Options | null): QuiltTransformer {
  return attach<Options>(this, options, {name: 'remarkOverlay', rules, create: overlayFeature})
}
