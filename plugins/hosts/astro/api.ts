// The little of Astro's interface that is used, so that the package needs no version of Astro to compile against.

export interface MarkdownProcessor {
  name: string
  options?: object | undefined
}

export interface ConfigSetup {
  command: string
  config: {root: URL; srcDir: URL; cacheDir: URL; markdown: object}
  logger: {warn(message: string): void; error(message: string): void}
  updateConfig(config: object): unknown
  injectScript(stage: 'page-ssr', content: string): void
}

export interface ServerSetup {
  server: {
    watcher: {
      add(path: string): unknown
      on(event: 'all', listener: (event: string, path: string) => void): unknown
      /** Always there, but not in the types of a project without `@types/node`. */
      emit?(event: 'change', path: string): unknown
    }
  }
  refreshContent?: ((options: Record<never, never>) => Promise<void>) | undefined
}

export interface Integration {
  name: string
  hooks: {
    'astro:config:setup'(setup: ConfigSetup): Promise<void>
    'astro:server:setup'(setup: ServerSetup): void
    'astro:build:start'(): void
    'astro:build:done'(): void
  }
}
