import type {Literal, Node, Program} from 'estree-jsx'
import type {RootContent} from 'mdast'
import {dirname, relative, resolve} from 'pathe'
import {importTools} from '#import-tools'

/** An ESM block, an expression, or an attribute that holds one. */
export interface Script {
  type: string
  value: string
  data: {estree: Program}
}

export function scriptsOf(node: RootContent): Script[] {
  const holders: unknown[] =
    node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement'
      ? node.attributes.map((prop) => (prop.type === 'mdxJsxAttribute' ? prop.value : prop))
      : [node]
  return holders.filter((holder): holder is Script =>
    Boolean((holder as Partial<Script> | undefined)?.data?.estree)
  )
}

/** Calls `each` for every identifier that names a variable, as opposed to a property, a prop or an element. */
export function visitVariables(tree: Node, each: (name: {name: string}, parent: Node) => void): void {
  importTools.visitJs().visit(tree, (node, key, _, ancestors) => {
    const parent = ancestors.at(-1) as (Node & {computed?: boolean}) | undefined
    if (!parent || (node.type !== 'Identifier' && node.type !== 'JSXIdentifier')) return
    if ((key === 'property' || key === 'key') && !parent.computed) return
    if (key === 'imported' || key === 'exported' || key === 'label' || parent.type === 'MetaProperty') return
    const isTag = parent.type === 'JSXOpeningElement' || parent.type === 'JSXClosingElement'
    if (node.type === 'JSXIdentifier' && key !== 'object' && !(isTag && isComponent(node.name))) return
    each(node, parent)
  })
}

/** Gives the variable that a JSX element's name starts with, if it is a component. */
export function componentOf(node: RootContent): string | undefined {
  const name = node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement' ? node.name : undefined
  return name && (isComponent(name) || name.includes('.')) ? name.split('.')[0] : undefined
}

function isComponent(name: string): boolean {
  return !/^[a-z]|-/.test(name)
}

/** Renames every variable of a name, also one that shadows another. That is safe because the new names are unused. */
export function rename(script: Script, names: ReadonlyMap<string, string>): void {
  let changed = false
  visitVariables(script.data.estree, (identifier, parent) => {
    const name = names.get(identifier.name)
    if (name === undefined) return
    identifier.name = name
    if (parent.type === 'Property') parent.shorthand = false
    changed = true
  })
  if (!changed) return
  importTools.visitJs().visit(script.data.estree, (node) => {
    if (node.type === 'Property' && node.value.type === 'AssignmentPattern') node.shorthand = false
  })
  updateScriptText(script)
}

/** Rebases `import … from './a'`, `import('./a')`, `require('./a')` and `new URL('./a', import.meta.url)`. */
export function rebaseSpecifiers(script: Script, from: string, to: string): void {
  if (dirname(from) === dirname(to)) return
  importTools.visitJs().visit(script.data.estree, (node) => {
    const literal = specifierOf(node as Node)
    if (typeof literal?.value !== 'string' || !/^\.\.?(?:\/|$)/.test(literal.value)) return
    const path = relative(dirname(to), resolve(dirname(from), literal.value))
    const value = /^\.\.(?:\/|$)/.test(path) ? path : `./${path}`
    const raw = literal.raw?.startsWith("'") && !/['\\]/.test(value) ? `'${value}'` : JSON.stringify(value)
    Object.assign(literal, {value, raw})
    updateScriptText(script)
  })
}

/** Changes the text of each string, and of each template that has no expression in it. */
export function mapStrings(script: Script, map: (text: string) => string): void {
  let changed = false
  importTools.visitJs().visit(script.data.estree, (node) => {
    if (node.type === 'Literal' && typeof node.value === 'string') {
      const value = map(node.value)
      if (value === node.value) return
      Object.assign(node, {value, raw: JSON.stringify(value)})
      changed = true
    } else if (node.type === 'TemplateLiteral' && node.expressions.length === 0) {
      const [only] = node.quasis
      const cooked = map(only?.value.cooked ?? '')
      if (!only || cooked === only.value.cooked) return
      only.value = {cooked, raw: cooked.replace(/[\\`]|\$\{/g, '\\$&')}
      changed = true
    }
  })
  if (changed) updateScriptText(script)
}

function specifierOf(node: Node): Literal | undefined {
  let found = 'source' in node ? node.source : undefined
  if (
    (node.type === 'CallExpression' || node.type === 'NewExpression') &&
    node.callee.type === 'Identifier'
  ) {
    const [first, base] = node.arguments
    const isModuleUrl =
      node.callee.name === 'URL' && base?.type === 'MemberExpression' && base.object.type === 'MetaProperty'
    if (first?.type === 'Literal' && (node.callee.name === 'require' || isModuleUrl)) found = first
  }
  return found?.type === 'Literal' ? found : undefined
}

/** MDX compiles the tree, and remark-stringify writes the text, so the two must agree. */
export function updateScriptText(script: Script): void {
  const {jsx, toJs} = importTools.toJs()
  const text = toJs(script.data.estree, {handlers: jsx}).value.trim().replace(/;$/, '')
  // A spread is stored as an object with one property.
  script.value = script.type === 'mdxJsxExpressionAttribute' ? text.replace(/^\(\{|\}\)$/g, '').trim() : text
}
