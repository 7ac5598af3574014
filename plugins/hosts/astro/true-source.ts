import {VFile} from 'vfile'
import {type Problem, warning} from '../../../lib/messages/problem.js'
import {quote} from '../../../lib/messages/wording.js'
import type {Host} from '../../../lib/suite/host.js'
import type {Attributes} from '../../../lib/values/attributes.js'
import {anyHost, astroMatter} from '../detect.js'
import {readWritten, yamlOnTop} from './written-file.js'

const sectionOnTop = /^\s*\n---[\t ]*\r?\n(?:(?!---).*\r?\n)*?layout: *[a-z][\w-]*[\t ]*\r?\n/

const removedYaml = new WeakMap<VFile, string>()

/** A page as Astro gives it to a processor. A loader may render text that has no path. */
export interface AstroPage {
  text: string
  path: string | undefined
  frontmatter: Attributes
}

/** A file like those that Astro gives to remark plugins. */
export function fileOf(path: string | undefined, frontmatter: Attributes): VFile {
  return new VFile({...(path && {path}), data: {astro: {frontmatter}}})
}

export const astroHost: Host = {
  ...anyHost,
  name: 'astro',
  removedMatter(file) {
    const value = astroMatter(file)
    return value && {value, yaml: removedYaml.get(file)}
  }
}

/**
 * The text to parse in place of what Astro gives, which for a collection entry is the trimmed body.
 * Blank lines stand in for the front matter, so that every position has its true line.
 */
export function trueSource(document: string, file: VFile, hasSections: boolean): string {
  const written = readWritten(file.path)
  const body = document.trim()
  if (!written?.trimEnd().endsWith(body)) return document
  const start = body ? written.trimEnd().length - body.length : written.length

  // Under a blank line this is a section, but Astro takes it for front matter that names a layout file.
  const matter = astroMatter(file)
  if (hasSections && matter && sectionOnTop.test(written.slice(0, start))) {
    for (const key of Object.keys(matter)) delete matter[key]
    return written
  }
  const yaml = yamlOnTop(written)
  if (yaml !== undefined) removedYaml.set(file, yaml)
  if (document !== body) return document
  // No spaces on the last line: Astro has taken off the indent, and with it any code block.
  const head = written.slice(0, written.lastIndexOf('\n', start) + 1)
  return head.replace(/[^\r\n]/g, ' ') + body
}

/** Astro is about to import the layout of a page's front matter, and would only say that it cannot find it. */
export function sectionAsMatter(file: VFile): Problem | undefined {
  const layout = astroMatter(file)?.layout
  if (typeof layout !== 'string' || !/^[a-z][a-z\d-]*$/.test(layout)) return undefined
  const reason = `Unexpected ${quote(`layout: ${layout}`)} in the front matter, where Astro takes it for a file, expected front matter or a blank line above the first section`
  return warning('front-matter-near-miss', reason, {line: 1, column: 1})
}
