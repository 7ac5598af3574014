import {type Task, wait} from '../../values/task.js'
import type {OverlayOptions} from './options.js'
import type {OverlaySteps} from './steps.js'

/**
 * Stands in for `steps.ts` in a bundle that never runs synchronously. The overlays are a third of the suite's code, and
 * a site that has none does not load them.
 */
export function overlaySteps(options: OverlayOptions): OverlaySteps {
  let steps: Promise<OverlaySteps> | undefined

  function load(): Task<OverlaySteps> {
    steps ??= import('./steps.js').then((module) => module.overlaySteps(options))
    return wait(steps)
  }

  return {
    *page(page) {
      yield* (yield* load()).page(page)
    },
    *partial(partial, page) {
      yield* (yield* load()).partial(partial, page)
    }
  }
}
