import {quote} from '../../messages/wording.js'
import {isRegion} from '../../tree/nodes.js'
import {toJsonText} from '../../values/json.js'
import {readYaml, readYamlValue} from '../../yaml/read.js'
import {writeYaml} from '../../yaml/write.js'
import type {Edit} from '../edits/edit.js'
import {type BlockPage, isKey, looseBlock, type PageBlock, textOf, textOfRun} from '../page/block.js'
import {ownName} from '../page/identity.js'
import {grammarsFor} from '../page/syntax.js'
import type {Directive} from './directives.js'
import {onOneLine, type Target} from './targets.js'

/** An attribute is text. It stays text where the old value is, and is otherwise a number, boolean or list if it reads as one. */
function typed(directive: Directive, value: unknown, old: unknown): unknown {
  if (directive.hasTypedValues || typeof value !== 'string' || typeof old === 'string') return value
  return /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d*[1-9])?|\[.*\])$/.test(value)
    ? (readYamlValue(value).value ?? (value === 'null' ? null : value))
    : value
}

const asGuard = (value: unknown): string =>
  typeof value === 'string' ? value : value === undefined ? '' : toJsonText(value)

function guard(
  {attributes: {was}}: Directive,
  old: unknown,
  now: PageBlock[]
): Pick<Edit, 'was' | 'trouble'> {
  const holds = was === undefined || onOneLine(was) === onOneLine(asGuard(old))
  return holds ? {was: ''} : {was, trouble: {kind: 'stale', now, guard: asGuard(old)}}
}

/** `added` holds the keys that earlier directives added, by YAML block and name. */
export function compileSet(
  page: BlockPage,
  directive: Directive,
  target: Target | undefined,
  added: Map<string, PageBlock>
): Edit[] {
  const yaml = target ? target.head.find(({kind}) => kind === 'yaml') : page.matter
  if (!yaml) return [setInMarker(page, directive, target as Target)]
  return Object.entries(directive.values).map(([name, value], index): Edit => {
    const id = index === 0 ? directive.id : `${directive.id}:${name}`
    const key = yaml.children.find(
      (block) => isKey(block) && ownName(block.kind, textOf(page, block)) === name.normalize()
    )
    const [old] = key ? Object.values(readYaml(textOf(page, key)).value ?? {}) : []
    const local = writeYaml(Object.fromEntries([[name, typed(directive, value, old)]]))
    const judged = guard(directive, old, key ? [key] : [])
    const existing = key ?? added.get(`${yaml.id} ${name}`)
    if (existing) return {id, action: 'replace', blocks: [existing], local, ...judged}
    const block = looseBlock(`new-${id}`, yaml === page.matter ? 'key' : 'attr', local)
    if (!judged.trouble) added.set(`${yaml.id} ${name}`, block)
    return {id, action: 'insert', blocks: [block], local, place: {parent: yaml, side: 'end'}, ...judged}
  })
}

/** Other regions keep their attributes in the opening marker, which their grammar writes. */
function setInMarker(page: BlockPage, directive: Directive, {node, head}: Target): Edit {
  const {id, values} = directive
  const [first] = head
  const old = isRegion(node) ? node.attributes : {}
  const attributes = {
    ...old,
    ...Object.fromEntries(
      Object.entries(values).map(([name, value]) => [name, typed(directive, value, old[name])])
    )
  }
  const grammar = (page.grammars ?? grammarsFor(page.syntax)).find(
    ({name, write}) => write && isRegion(node) && name === node.data?.marker?.syntax
  )
  const write = (changed: typeof attributes): string | undefined =>
    isRegion(node) ? grammar?.write?.({...node, attributes: changed})?.open : undefined
  const local = write(attributes)
  if (
    !first?.parent ||
    local === undefined ||
    (local === write(old) && toJsonText(attributes) !== toJsonText(old))
  ) {
    const reason = `Cannot set ${quote(Object.keys(values).join(', '))} on ${quote(textOfRun(page, head))}, which has no place for it, expected a section, a typed or keyed block, or no target for the front matter`
    return {
      id,
      action: 'set',
      blocks: [],
      was: '',
      local: writeYaml(values),
      trouble: {kind: 'orphaned', reason, now: head, hasNoPlace: true}
    }
  }
  const place = {parent: first.parent, side: 'before', anchor: first} as const
  const judged = guard(directive, old[Object.keys(values)[0] ?? ''], head)
  return {
    id,
    action: 'replace',
    blocks: head,
    added: looseBlock(`new-${id}`, 'marker', local),
    place,
    local,
    ...judged
  }
}
