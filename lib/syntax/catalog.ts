import type {Check} from '../markers/damage.js'
import type {Grammar} from '../markers/grammar.js'
import {commentGrammar} from './comments/grammar.js'
import {includeGrammar} from './include/grammar.js'
import {includeChecks} from './include/lint.js'
import {keyedGrammars} from './keyed/grammar.js'
import {keyedChecks} from './keyed/lint.js'
import {partGrammar} from './parts/grammar.js'
import {partChecks} from './parts/lint.js'
import {inPrecedence} from './precedence.js'
import {sectionGrammar} from './sections/grammar.js'
import {sectionChecks} from './sections/lint.js'
import {segmentGrammar} from './segments/grammar.js'
import {segmentChecks} from './segments/lint.js'
import {metaChecks, snippetChecks} from './snippets/lint.js'
import {metaGrammar} from './snippets/meta-grammar.js'
import {snippetGrammar} from './snippets/snippet-grammar.js'
import {typedGrammars} from './typed/grammar.js'
import {blockdownChecks, multidocChecks} from './typed/lint.js'

/** A syntax that changes what ordinary Markdown means, and so is off unless a page is said to use it. */
export type PageDialect = 'multidoc' | 'keyed'

export interface CatalogSettings {
  dialect?: PageDialect | undefined
  separator?: string | undefined
}

interface CatalogEntry {
  /** The name of its grammar. */
  name: string
  grammars(settings: CatalogSettings): readonly Grammar[]
  /** Lint's checks for markers that a formatter has damaged. */
  checks?: readonly Check[]
  /** The first overlay version that reads it. The grammars decide how a stored overlay cuts a page into blocks. */
  since: number
  /** It is read only on pages of the dialect that has its name. */
  isDialect?: true
  /** This dialect takes its place. */
  replacedBy?: PageDialect
  /** Its regions have addresses, so an include reads it in a partial even if its plugin is not attached. */
  addresses?: 'always' | 'without a dialect'
}

const catalog: readonly CatalogEntry[] = [
  {
    name: 'section',
    grammars: () => [sectionGrammar],
    checks: sectionChecks,
    since: 1,
    addresses: 'without a dialect'
  },
  {
    name: 'part',
    grammars: ({separator}) => [partGrammar(separator)],
    checks: partChecks,
    since: 1,
    addresses: 'without a dialect'
  },
  {name: 'comment', grammars: () => [commentGrammar], since: 1, addresses: 'always'},
  {name: 'segment', grammars: () => [segmentGrammar], checks: segmentChecks, since: 1, addresses: 'always'},
  {name: 'include', grammars: () => [includeGrammar], checks: includeChecks, since: 1},
  {
    name: 'meta',
    grammars: () => [metaGrammar(() => true)],
    checks: metaChecks,
    since: 1,
    addresses: 'without a dialect'
  },
  {name: 'snippet', grammars: () => [snippetGrammar()], checks: snippetChecks, since: 1},
  {
    name: 'blockdown',
    grammars: () => typedGrammars.blockdown,
    checks: blockdownChecks,
    since: 1,
    addresses: 'always',
    replacedBy: 'multidoc'
  },
  {
    name: 'multidoc',
    grammars: () => typedGrammars.multidoc,
    checks: multidocChecks,
    since: 1,
    isDialect: true
  },
  {name: 'keyed', grammars: () => keyedGrammars(), checks: keyedChecks, since: 1, isDialect: true}
]

const has = (grammars: readonly Grammar[], name: string | undefined): boolean =>
  grammars.some((grammar) => grammar.name === name)

/** Every grammar that an overlay of this version reads a page with, in their order of precedence. */
export function allGrammars(settings: CatalogSettings, overlayVersion = Number.POSITIVE_INFINITY): Grammar[] {
  const {dialect} = settings
  const entries = catalog.filter(
    ({name, since, isDialect, replacedBy}) =>
      since <= overlayVersion && (isDialect ? name === dialect : !dialect || replacedBy !== dialect)
  )
  return inPrecedence(entries.flatMap(({grammars}) => grammars(settings)))
}

export function dialectOf(attached: readonly Grammar[]): PageDialect | undefined {
  return catalog.find(({name, isDialect}) => isDialect && has(attached, name))?.name as
    | PageDialect
    | undefined
}

/** The grammars that give addresses, are not attached, and do not conflict with one that is. */
export function missingAddressGrammars(attached: readonly Grammar[]): Grammar[] {
  const hasDialect = dialectOf(attached) !== undefined
  return catalog
    .filter(({addresses}) => addresses === 'always' || (addresses && !hasDialect))
    .filter(({name, replacedBy}) => !has(attached, name) && !has(attached, replacedBy))
    .flatMap(({grammars}) => grammars({}))
}

export function checksOf(attached: readonly Grammar[]): Check[] {
  return catalog.flatMap(({name, checks = []}) => (has(attached, name) ? checks : []))
}
