// Only unified takes remark plugins. Any other processor gets text, so the suite runs on a processor of its own here,
// and hands on the page as expanded Markdown.
import {type Processor, unified} from 'unified'
import remarkFlat from '../../flat.js'
import remarkParse from '../../parse.js'
import {attachSuite, type RunSuite} from '../shared/run-first.js'
import type {AstroBuild} from './build.js'
import {type Dialect, syntaxPlugins} from './dialect.js'
import {finishFile, prepareFile} from './page-files.js'
import {withTags} from './tags.js'
import {type AstroPage, astroHost, fileOf} from './true-source.js'

/** Gives the text for the site's processor, and writes to the page's front matter what the suite makes of that. */
export type Expand = (page: AstroPage) => Promise<string>

export function createExpander(site: AstroBuild, dialect: Dialect): Expand {
  let runSuite: RunSuite
  function remarkQuiltAstro(this: Processor): undefined {
    runSuite = attachSuite(this, site.options, {host: astroHost})
  }
  const processor = unified()
    .use(remarkParse)
    .use(syntaxPlugins(dialect))
    .use(remarkQuiltAstro)
    .use(remarkFlat, {isFinal: true})
    .freeze()

  return async ({text, path, frontmatter}) => {
    const file = fileOf(path, frontmatter)
    file.value = prepareFile(site, text, file)
    const tree = processor.parse(file)
    const report = await runSuite(tree, file)
    const flat = String(processor.stringify(withTags(tree, dialect), file))
    finishFile(site, file, {...report, messages: file.messages})
    return flat === file.value ? text : flat
  }
}
