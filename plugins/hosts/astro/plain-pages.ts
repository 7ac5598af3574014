// Loading the suite takes longer than all its work on a few hundred pages without markers. So a few patterns pick out
// the pages on which it would change and report nothing. Any doubt leaves the page to the suite.
import {normalize} from 'pathe'
import {hasSign} from '../../../lib/syntax/signs.js'
import {toJsonText} from '../../../lib/values/json.js'
import type {Options} from '../../quilt.js'
import type {AstroBuild} from './build.js'
import type {AstroPage} from './true-source.js'
import {readWritten, yamlOnTop} from './written-file.js'

/** These options bring no new marker, and do nothing to a page that has none. */
const forMarkersOnly: ReadonlySet<string> = new Set<keyof Options>([
  'errors',
  'imports',
  'inOrder',
  'render',
  'root',
  'segments',
  'unwrap'
])
/** A data macro, or a layout that names no file, which may be that of a section on top. */
const doubtfulData = /\$\{|"layout":"?[\w-]+[",}]/
/** Text for readers that was taken for front matter has a heading, a line of dots or a blank first line. */
const doubtfulYaml = /^\s*[\r\n]|(?:^|[\r\n])(?:#|\.\.\.)/

/** Finishes a page that does not need the suite, and says whether it did. */
export function finishIfPlain(site: AstroBuild, {text, path, frontmatter}: AstroPage): boolean {
  if (!Object.keys(site.options).every((name) => forMarkersOnly.has(name)) || hasSign(text)) return false
  const json = toJsonText(frontmatter)
  if (doubtfulData.test(json) || doubtfulYaml.test(yamlOnTop(readWritten(path) ?? '') ?? '')) return false
  frontmatter.quilt = {matter: JSON.parse(json), regions: [], conflicts: []}
  // The page may have had an error or a partial before it was edited.
  const page = normalize(path ?? '')
  site.pages.set(page, {dependencies: [], lines: [], failed: false})
  site.devWatcher?.track(page, [])
  return true
}
