import type {Node, Pattern, Program} from 'estree-jsx'
import type {Root, RootContent} from 'mdast'
import {blocksIn, containers, descendants} from '../../tree/walk.js'
import {perObject} from '../../values/per-object.js'
import {componentOf, rename, type Script, scriptsOf, updateScriptText, visitVariables} from './javascript.js'

type Esm = Extract<RootContent, {type: 'mdxjsEsm'}>
type Statement = Program['body'][number]

/** Splits a file's ESM into one block for each statement. */
const statementsOf = perObject((tree: Root) =>
  blocksIn(tree).flatMap((block) => {
    if (block.type !== 'mdxjsEsm') return []
    return (block.data?.estree?.body ?? []).map((statement) => {
      const estree: Program = {
        type: 'Program',
        sourceType: 'module',
        body: [statement as Statement],
        comments: []
      }
      const node = {type: 'mdxjsEsm', value: '', data: {estree}, position: block.position} satisfies Esm
      updateScriptText(node)
      return {
        block,
        node: node as Esm,
        declares: bindingsOf(statement as Statement),
        uses: variablesIn([node])
      }
    })
  })
)

/** Gives the statements that `selected` holds or uses, in order. An import without names, such as CSS, is always needed. */
export function neededStatements(selected: RootContent[], tree: Root): Esm[] {
  const statements = statementsOf(tree)
  if (statements.length === 0) return []
  const present = new Set(selected)
  const declaring = new Map(statements.flatMap((entry) => entry.declares.map((name) => [name, entry])))
  const needed = new Set(
    statements.filter(
      ({block, node, declares}) =>
        present.has(block) || (declares.length === 0 && node.value.startsWith('import'))
    )
  )
  const names = variablesIn([...selected, ...[...needed].map(({node}) => node)])
  for (const name of names) {
    const entry = declaring.get(name)
    if (!entry) continue
    needed.add(entry)
    for (const used of entry.uses) names.add(used)
  }
  return statements.filter((entry) => needed.has(entry)).map(({node}) => node)
}

export function removeEsm(tree: Root): void {
  for (const parent of containers(tree))
    parent.children = parent.children.filter((node: RootContent) => node.type !== 'mdxjsEsm') as never
}

/** Keeps the names that one page's module declares. An imported name is shared if it means the same, and else renamed. */
export class Modules {
  /** The statements that must be added at the top of the page. */
  readonly added: Esm[] = []
  readonly #taken = new Set<string>()
  readonly #byMeaning = new Map<string, string>()
  readonly #used: Set<string>

  constructor(tree: Root, path: string) {
    this.#used = variablesIn(descendants(tree.children))
    for (const {node} of statementsOf(tree)) {
      for (const [name, meaning] of meaningsOf(node, path)) {
        this.#taken.add(name)
        this.#byMeaning.set(meaning, name)
      }
    }
  }

  /** Takes over the statements of the file `path`, which `nodes` use. Returns those that a page cannot take. */
  adopt(statements: Esm[], nodes: RootContent[], path: string): Esm[] {
    const names = new Map<string, string>()
    const refused: Esm[] = []
    if (statements.length === 0) return refused
    for (const name of variablesIn([...statements, ...nodes])) this.#used.add(name)

    for (const node of statements) {
      const meanings = meaningsOf(node, path)
      const fresh = new Set<string>()
      for (const [name, meaning] of meanings) {
        let final = this.#byMeaning.get(meaning)
        if (final === undefined) {
          final = name && this.#freeName(name)
          fresh.add(name)
          this.#byMeaning.set(meaning, final)
        }
        if (final !== name) names.set(name, final)
      }
      const statement = node.data?.estree?.body[0]
      if (statement?.type === 'ImportDeclaration' && fresh.size > 0 && fresh.size < meanings.length) {
        statement.specifiers = statement.specifiers.filter(({local}) => fresh.has(local.name))
        updateScriptText(node as Script)
      }
      if (meanings.length === 0) refused.push(node)
      else if (fresh.size > 0) this.added.push(node)
    }

    if (names.size === 0) return refused
    for (const node of [...statements, ...nodes]) {
      for (const script of scriptsOf(node)) rename(script, names)
      const component = componentOf(node)
      if (component && 'name' in node)
        node.name = (names.get(component) ?? component) + node.name?.slice(component.length)
    }
    return refused
  }

  #freeName(name: string): string {
    let free = name
    for (let count = 2; this.#taken.has(free) || (free !== name && this.#used.has(free)); count++)
      free = `${name}${count}`
    this.#taken.add(free)
    return free
  }
}

/** Each name that a statement declares, and what it stands for. An import for its effect has the empty name. */
function meaningsOf(node: Esm, path: string): [name: string, meaning: string][] {
  const statement = node.data?.estree?.body[0] as Statement | undefined
  if (statement?.type !== 'ImportDeclaration')
    return statement ? bindingsOf(statement).map((name) => [name, JSON.stringify([name, path])]) : []
  const from = statement.source.value
  if (statement.specifiers.length === 0) return [['', JSON.stringify([from])]]
  return statement.specifiers.map((specifier) => {
    const imported = 'imported' in specifier ? specifier.imported : undefined
    const what = imported ? ('name' in imported ? imported.name : imported.value) : specifier.type
    return [specifier.local.name, JSON.stringify([specifier.local.name, from, what])]
  })
}

function bindingsOf(statement: Statement): string[] {
  if (statement.type === 'ImportDeclaration') return statement.specifiers.map(({local}) => local.name)
  const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : undefined
  if (!declaration) return []
  return declaration.type === 'VariableDeclaration'
    ? declaration.declarations.flatMap(({id}) => namesIn(id))
    : [declaration.id.name]
}

function namesIn(pattern: Pattern | null): string[] {
  if (pattern?.type === 'Identifier') return [pattern.name]
  if (pattern?.type === 'ArrayPattern') return pattern.elements.flatMap(namesIn)
  if (pattern?.type === 'ObjectPattern')
    return pattern.properties.flatMap((item) => namesIn('value' in item ? item.value : item))
  if (pattern?.type === 'AssignmentPattern') return namesIn(pattern.left)
  return pattern?.type === 'RestElement' ? namesIn(pattern.argument) : []
}

function variablesIn(nodes: RootContent[]): Set<string> {
  const names = new Set<string>()
  for (const node of nodes) {
    const component = componentOf(node)
    if (component) names.add(component)
    for (const {data} of scriptsOf(node)) visitVariables(data.estree as Node, ({name}) => names.add(name))
  }
  return names
}
