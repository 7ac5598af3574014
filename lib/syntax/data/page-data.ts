import type {Nodes} from 'mdast'
import {dirname, extname, isAbsolute, join, resolve} from 'pathe'
import type {TextFile} from '../../files/loader.js'
import type {PageScope} from '../../files/options.js'
import {isInside} from '../../files/paths.js'
import {keyLocator} from '../../markers/grammar.js'
import {originOf, positionOf} from '../../messages/origin.js'
import {lineAndColumn, type Place} from '../../messages/problem.js'
import type {Page} from '../../suite/feature.js'
import {updateHolders} from '../../suite/host.js'
import {matterNode, startOfMatter} from '../../suite/page-matter.js'
import {parseJsonText} from '../../text/json-syntax.js'
import type {Region} from '../../tree/nodes.js'
import {regionsIn} from '../../tree/walk.js'
import {type Attributes, toId} from '../../values/attributes.js'
import {deepestData} from '../../values/json.js'
import type {Task} from '../../values/task.js'
import {type Path, readYaml, readYamlValue, yamlLocator} from '../../yaml/read.js'
import {writeYaml} from '../../yaml/write.js'
import {DataError, problemOf} from './data-error.js'
import {type ExpansionSettings, MacroExpansion} from './expansion.js'
import {usesMacros} from './macros.js'

type DataSettings = Pick<ExpansionSettings, 'loader' | 'maxDepth' | 'maxSize'> & {scope: PageScope}

/** The data macros of one page, under one budget. A block of data that uses none is left as it is. */
export class PageData {
  readonly #page: Page
  readonly #scope: PageScope
  readonly #expansion: MacroExpansion
  #matter: Attributes | undefined

  constructor(page: Page, settings: DataSettings) {
    const {root} = settings.scope
    this.#page = page
    this.#scope = settings.scope
    this.#expansion = new MacroExpansion({
      ...settings,
      special: '$',
      strict: false,
      locate: (name, from) =>
        isAbsolute(name) && !isInside(root, resolve(name)) ? join(root, name) : resolve(dirname(from), name),
      parse,
      maxNesting: deepestData
    })
  }

  *expandMatter(written: Attributes): Task {
    const page = this.#page
    const node = matterNode(page.tree)
    const locate = (keys: Path): Place | undefined =>
      node && yamlLocator(node.value, startOfMatter(node))(keys)
    const value = (yield* this.#expand(written, undefined, locate)) as Attributes
    // The host's object may be `written` itself.
    updateHolders(page.host.matter(page.file), {...written}, value)
    page.matter.value = this.#matter = value
  }

  *expandRegion(region: Region): Task {
    const position = positionOf(region)
    if (region.type === 'section') {
      const locate = (keys: Path): Place | undefined =>
        keyLocator(region, this.#page.suite.grammars)?.(keys) ?? position
      const {id} = region.attributes
      region.attributes = (yield* this.#expand(region.attributes, region, locate)) as Attributes
      if (region.attributes.id !== id) region.id = toId(region.attributes.id)
    } else {
      region.data = {...region.data, value: yield* this.#expand(region.data?.value, region, () => position)}
    }
  }

  /** For plugins that read the `yaml` node. Last of all, as messages about the front matter point into it. */
  writeMatter(): void {
    const node = matterNode(this.#page.tree)
    if (node && this.#matter) node.value = writeYaml({...this.#matter}, node.value)
  }

  *#expand(
    value: unknown,
    node: Nodes | undefined,
    locate: (keys: Path) => Place | undefined
  ): Task<unknown> {
    const path = (node && originOf(node)?.file) ?? this.#scope.path
    try {
      return yield* this.#expansion.ofValue(value, path)
    } catch (thrown) {
      if (!(thrown instanceof DataError)) throw thrown
      this.#page.report(problemOf(thrown, this.#scope.cwd, locate(thrown.fault.keys)), node)
      return value
    }
  }
}

export function matterWithMacros({tree, matter, file, host}: Page): Attributes | undefined {
  const node = matterNode(tree)
  if (node && !node.value.includes('${')) return undefined
  const value = matter.value ?? (node ? readYaml(node.value).value : host.matter(file)[0])
  return usesMacros(value) ? value : undefined
}

/** By what is written, too: a value that was read from a file holds no macros. */
export function regionsWithMacros(tree: Nodes): Region[] {
  return regionsIn(tree).filter(
    (region) =>
      (region.data?.marker?.open.includes('${') ?? true) &&
      usesMacros(
        region.type === 'section' ? region.attributes : region.type === 'segment' && region.data?.value
      )
  )
}

function parse({path, text}: TextFile): unknown {
  if (!/^\.ya?ml$/i.test(extname(path))) return parseJsonText(text)
  const {value, problem} = readYamlValue(text)
  if (problem) throw new Error(`${problem.reason} at ${lineAndColumn(problem.place)}`)
  return value
}
