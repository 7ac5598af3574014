// The part of Astro's interface that is used, so that the package needs no version of Astro to compile against.
import type {Attributes} from '../../../lib/values/attributes.js'
import type {Watcher} from '../shared/dev-watcher.js'

interface SharedSettings {
  gfm?: boolean | undefined
}

interface Renderer {
  render(content: string, options?: {fileURL?: URL | undefined; frontmatter?: Attributes}): Promise<unknown>
}

interface MdxRenderer {
  process(content: string, path: string, frontmatter: Attributes): Promise<unknown>
}

export interface MarkdownProcessor {
  name: string
  options?: object | undefined
  createRenderer(shared: SharedSettings): Promise<Renderer>
  createMdxRenderer?(shared: SharedSettings, settings: unknown): Promise<MdxRenderer>
}

export interface SatteriOptions {
  mdastPlugins?: unknown[]
  features?: {gfm?: unknown; directive?: unknown; math?: unknown; headingAttributes?: unknown}
}

export interface Config {
  root: URL
  srcDir: URL
  cacheDir: URL
  markdown: object
  integrations?: {name: string; hooks?: object}[]
  i18n?:
    | {defaultLocale: string; locales: (string | {path: string; codes: string[]})[]; routing?: unknown}
    | undefined
}

export interface ConfigSetup {
  command: string
  config: Config
  logger: {warn(message: string): void; error(message: string): void}
  updateConfig(config: object): unknown
  injectScript(stage: 'page-ssr', content: string): void
}

export interface ServerSetup {
  server: {watcher: Watcher}
  refreshContent?: ((options: Record<never, never>) => Promise<void>) | undefined
}

export interface Integration {
  name: string
  hooks: {
    'astro:config:setup'(setup: ConfigSetup): Promise<void>
    'astro:config:done'(done: {config: Config}): Promise<void>
    'astro:server:setup'(setup: ServerSetup): void
    'astro:server:start'(): void
    'astro:build:start'(): void
    'astro:build:done'(): void
  }
}
