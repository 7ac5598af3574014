// The part of Astro's interface for content loaders that is used, so that the package compiles without Astro.
import type {Attributes} from '../../../lib/values/attributes.js'
import type {Config} from '../astro/api.js'

export interface Entry {
  id: string
  data: Attributes
  body?: string | undefined
  /** From the root of the site. */
  filePath?: string | undefined
  digest?: string | number | undefined
  deferredRender?: boolean
  rendered?: Rendered
  assetImports?: string[] | undefined
}

interface Rendered {
  metadata?: {imagePaths?: string[]}
}

export interface Store {
  get(id: string): Entry | undefined
  set(entry: Entry): boolean
  delete(id: string): void
  keys(): string[]
  values(): Entry[]
  addModuleImport(filePath: string): void
  addAssetImports(imports: string[], filePath: string): void
}

export type Render = (entry: Entry, options: object) => Promise<Rendered>

export interface EntryType {
  getEntryInfo(file: {contents: string; fileUrl: URL}): Promise<{data: Attributes; body: string}>
  getRenderFunction?(config: Config): Promise<Render>
}

export interface LoaderContext {
  config: Config & {vite?: {plugins?: unknown[]}}
  store: Store
  meta: {
    get(key: string): string | undefined
    set(key: string, value: string): void
    delete(key: string): void
  }
  logger: {warn(message: string): void; error(message: string): void}
  entryTypes: ReadonlyMap<string, EntryType>
  collectionMetadata?: unknown
  parseData(entry: {id: string; data: Attributes; filePath?: string}): Promise<Attributes>
  generateDigest(data: string): string
}
