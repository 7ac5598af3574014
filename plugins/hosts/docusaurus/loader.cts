import type {FinishingLoaderContext} from './api.js' with {'resolution-mode': 'import'}

/** Runs after the MDX loader, to tell the bundler what a remark plugin cannot. */
export = function remarkQuiltLoader(this: FinishingLoaderContext, code: string): string {
  this.getOptions().finish(this)
  return code
}
