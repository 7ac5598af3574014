import type {Processor} from 'unified'
import type {VFile} from 'vfile'
import type {Host} from '../../lib/suite/host.js'
import type {Attributes} from '../../lib/values/attributes.js'
import {isRecord} from '../../lib/values/json.js'
import {unravel} from './mdx/unravel.js'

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
  // `:::note Title` is no directive, so Docusaurus puts the title in brackets.
  respell: (line) => line.replace(/^([\s>]*:{3,}[a-z]+) +([^\s[{].*?) *$/, '$1[$2]')
}

/** The host of a plugin that is used without an integration, which would name it. */
export function detectHost(processor: Processor, file: VFile): Host {
  const {compilerName} = file.data
  const isDocusaurus = compilerName === 'client' || compilerName === 'server'
  return withMdxCompiler(processor, isDocusaurus ? docusaurusHost : anyHost)
}

/** Detects the MDX compiler by its first plugin, as it leaves no other trace on a page without JSX. */
export function withMdxCompiler({attachers}: Processor, host: Host): Host {
  const compilesMdx = attachers.some(([plugin]) => plugin.name === 'remarkMarkAndUnravel')
  return compilesMdx ? {...host, afterParse: unravel} : host
}
