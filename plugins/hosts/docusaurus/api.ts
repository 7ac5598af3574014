// The little of Docusaurus's and its bundlers' interfaces that is used, so that the package needs none of them to compile.
import type {LoaderContext} from '../shared/webpack.js'

export type ParseFrontMatter = (input: {
  filePath: string
  fileContent: string
}) => Promise<{frontMatter: Record<string, unknown>; content: string}>

export interface Context {
  siteDir: string
  siteConfig: {markdown: object; presets?: unknown[]; plugins?: unknown[]}
  i18n: {currentLocale: string; defaultLocale: string; locales?: readonly string[]}
}

export interface MarkdownConfig {
  format?: string
  parseFrontMatter: ParseFrontMatter
}

export interface DocusaurusPlugin {
  name: string
  getClientModules(): string[]
  extendCli(): void
  configureWebpack(config: unknown, isServer: boolean): object
}

export interface LoaderItem {
  loader?: string
  options?: {
    beforeDefaultRemarkPlugins?: unknown[]
    markdownConfig?: object
    truncateMarker?: RegExp
    [other: string]: unknown
  }
}

export interface Rule {
  use?: unknown
  oneOf?: Rule[]
  resourceQuery?: RegExp
}

export type Compilation = Record<'fileDependencies' | 'missingDependencies', {add(path: string): unknown}>

export interface Compiler {
  options: {
    module: {rules: (Rule | string | false | null | undefined)[]}
    cache?: unknown
    experiments?: {cache?: unknown}
  }
  hooks: {
    afterCompile: {
      tap(name: string, listener: (compilation: Compilation) => void): void
    }
  }
}

export interface FinishingLoaderContext extends LoaderContext {
  getOptions(): {finish(context: LoaderContext): void}
}
