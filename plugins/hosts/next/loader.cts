import type {LoaderContext} from '../shared/webpack.js' with {'resolution-mode': 'import'}

interface Context extends LoaderContext {
  data: {finish?(): void}
  callback(error: null, code: Buffer, map: unknown): void
}

// This loader stands around the MDX loader: `pitch` runs before it, and the function itself after it.
function remarkQuiltLoader(this: Context, code: Buffer, map: unknown): void {
  this.data.finish?.()
  this.callback(null, code, map)
}

async function pitch(this: Context): Promise<void> {
  const {followPage} = await import('./follow-page.js')
  this.data.finish = followPage(this)
}

export = Object.assign(remarkQuiltLoader, {pitch, raw: true})
