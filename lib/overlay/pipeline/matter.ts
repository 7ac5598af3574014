import type {Root} from 'mdast'
import {stringify as writeToml} from 'smol-toml'
import {error, type Problem, warning} from '../../messages/problem.js'
import type {Page} from '../../suite/feature.js'
import {updateHolders} from '../../suite/host.js'
import {matterNode} from '../../suite/page-matter.js'
import {startsWithFrontMatter} from '../../text/front-matter.js'
import type {Attributes} from '../../values/attributes.js'
import {readYaml} from '../../yaml/read.js'
import {writeYaml} from '../../yaml/write.js'
import type {Layer} from '../layer.js'
import {parsePage} from '../page/read-page.js'
import {forHandwritten} from '../page/syntax.js'
import {readToml} from '../page/toml-block.js'
import {applyStack, type StackInput, type StackResult} from '../stack.js'
import {editsToml, isIdle, partOf} from './split-layer.js'

export const top = {start: {line: 1, column: 1, offset: 0}, end: {line: 1, column: 1, offset: 0}}

export type Conflicts = Pick<StackResult, 'conflicts' | 'carried'>

const none: Conflicts = {conflicts: [], carried: []}

const yamlIn = (text: string): string =>
  startsWithFrontMatter(text) ? (/^.*\r?\n([\s\S]*?)^---[ \t]*$/m.exec(text)?.[1] ?? '') : ''

interface MatterFormat {
  /** Gives front matter with its fences. */
  write(data: Attributes): string
  read(text: string): {value?: Attributes | undefined; problem?: Problem | undefined}
}

const formats: Record<'yaml' | 'toml', MatterFormat> = {
  yaml: {
    write: (data) => `---\n${Object.keys(data).length > 0 ? `${writeYaml(data)}\n` : ''}---\n`,
    read: (text) => readYaml(yamlIn(text))
  },
  toml: {
    write: (data) => `+++\n${writeToml(data).trim()}\n+++\n`,
    read(text) {
      const value = readToml(text.replace(/^\+\+\+$/gm, ''))
      return value
        ? {value}
        : {problem: error('overlay-syntax', 'Cannot parse the front matter with its overlay, expected TOML')}
    }
  }
}

/** Front matter that the host has taken off is written out again from its data, and overlaid as text. */
export function overlayRemovedMatter(
  page: Page,
  all: readonly Layer[],
  {keepsLocal, carry}: Pick<StackInput, 'keepsLocal' | 'carry'>
): Conflicts {
  const layers = all.map((layer) => partOf(layer, 'matter')).filter((layer) => !isIdle(layer))
  if (layers.length === 0) return none
  const holders = page.host.matter(page.file)
  const [data] = holders
  const report = (problem: Problem): void => page.report({...problem, place: top})
  if (!data) {
    const reason =
      'Cannot overlay the front matter, which was taken off this page, expected it in the text or as `file.data.matter`'
    report(warning('overlay-no-front-matter', reason))
    return none
  }

  const format = layers.some(editsToml) ? formats.toml : formats.yaml
  const source = format.write(data)
  const read = (text: string) => parsePage(text, forHandwritten({format: 'md'}))
  const {text, conflicts, carried, warnings} = applyStack({
    source,
    layers,
    read,
    keepsLocal,
    carry,
    marksText: false,
    warns: true,
    locate: () => top
  })
  warnings.forEach(report)
  const [before, after] = [source, text].map((whole): Attributes | undefined => {
    const {value, problem} = format.read(whole)
    if (problem) report(problem)
    return value
  })
  if (before && after) updateHolders(holders, before, after)
  return {conflicts, carried}
}

/** Passes front matter that was overlaid as text on to those who have read it already. */
export function passOnMatter(page: Page, result: Root): void {
  const holders = page.host.matter(page.file)
  const matter = matterNode(result)
  const wasTakenOut =
    startsWithFrontMatter(page.source) && !page.tree.children.some(({type}) => type === 'yaml')
  if (holders.length === 0 && !wasTakenOut) return
  const [before, after] = [matterNode(page.tree)?.value ?? yamlIn(page.source), matter?.value ?? ''].map(
    (yaml) => readYaml(yaml).value
  )
  if (before && after) updateHolders(holders, before, after)
  if (wasTakenOut && matter) {
    page.matter.value = after
    result.children.shift()
  }
}
