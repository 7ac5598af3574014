import type {Processor} from 'unified'
import type {VFile} from 'vfile'
import type {Host} from '../../lib/suite/host.js'
import type {Attributes} from '../../lib/values/attributes.js'
import {isRecord} from '../../lib/values/json.js'
import {fumadocsHost, isFumadocs} from './fumadocs/host.js'
import {withMdxCompiler} from './mdx/compiler.js'
import {announce, hasListeners} from './shared/reports.js'
import {isVolatile} from './shared/volatile.js'

type AstroData = {astro?: {frontmatter?: Attributes}}

/** Astro takes the front matter off before parsing, and passes it like this. */
export function astroMatter(file: VFile): Attributes | undefined {
  return (file.data as AstroData).astro?.frontmatter
}

/** Any processor. It knows where Astro, Docusaurus and vfile-matter put front matter as data. */
export const anyHost: Host = {
  name: 'any',
  matter(file) {
    const {frontMatter, matter, frontmatter} = file.data
    return [astroMatter(file), frontMatter, matter, frontmatter].filter(isRecord)
  },
  removedMatter(file) {
    const value = astroMatter(file)
    return value && {value}
  }
}

export const docusaurusHost: Host = {
  ...anyHost,
  name: 'docusaurus',
  readsMarkdownAsMdx: true,
  parsedMatter: ({data: {frontMatter}}) => (isRecord(frontMatter) ? frontMatter : undefined),
  // `:::note Title` is no directive, so Docusaurus puts the title in brackets.
  respell: (line) => line.replace(/^([\s>]*:{3,}[a-z]+) +([^\s[{].*?) *$/, '$1[$2]')
}

/** The host of a plugin that is used without an integration, which would name it. `options` are those of each plugin. */
export function detectHost(processor: Processor, file: VFile, options: ReadonlyMap<string, unknown>): Host {
  const {compilerName} = file.data
  const isDocusaurus = compilerName === 'client' || compilerName === 'server'
  const known = isDocusaurus ? docusaurusHost : isFumadocs(file) ? fumadocsHost(anyHost, processor) : anyHost
  const host = withMdxCompiler(processor, known)
  if (!hasListeners()) return host
  return {
    ...host,
    afterPass(pass) {
      host.afterPass?.(pass)
      announce(file, isVolatile(options.values()))
    }
  }
}
