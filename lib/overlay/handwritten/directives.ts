import type {Root, RootContent} from 'mdast'
import remarkParse from 'remark-parse'
import {unified} from 'unified'
import {remarkTools} from '#remark-tools'
import {alternatives, quote, suggest} from '../../messages/wording.js'
import {lineEnding} from '../../text/prefix.js'
import {endOf, startOf} from '../../tree/positions.js'
import type {Attributes} from '../../values/attributes.js'
import {readYaml} from '../../yaml/read.js'
import {OverlayError, refuseConflictMarkers} from '../errors.js'
import {createNamer} from '../page/identity.js'
import {editRules} from '../warnings/warning.js'

export const sides = ['after', 'before', 'into'] as const

const shapes = {
  replace: {keys: ['target', 'was', 'allow'], hasBody: true},
  insert: {keys: [...sides, 'was', 'allow'], hasBody: true},
  hide: {keys: ['target', 'was', 'allow'], hasBody: false},
  show: {keys: ['target', 'was'], hasBody: false},
  move: {keys: ['target', ...sides, 'was'], hasBody: false},
  set: {keys: ['target', 'was'], hasBody: false}
}

export interface Directive {
  id: string
  name: keyof typeof shapes
  attributes: Record<string, string>
  body: string
  /** Of `set`: from its attributes, all text, and from its YAML body. */
  values: Attributes
  hasTypedValues: boolean
  line: number
  start: number
  end: number
}

export interface Handwritten {
  text: string
  directives: Directive[]
  /** The lines where text stands outside every directive. */
  strays: number[]
}

let parser: {parse(text: string): Root} | undefined

export function readHandwritten(text: string, name: string): Handwritten {
  parser ??= unified().use(remarkParse).use(remarkTools.directive())
  const unique = createNamer()
  const overlay: Handwritten = {text, directives: [], strays: []}
  // A non-breaking space looks like a space; the length stays, and so do offsets.
  const clean = text.replace(/^:{2,}.*$/gm, (line) =>
    line.replace(/"[^"]*"|'[^']*'|\u00A0/g, (part) => (part === '\u00A0' ? ' ' : part))
  )
  for (const node of parser.parse(clean).children) {
    const line = node.position?.start.line ?? 1
    const written = text.slice(startOf(node), endOf(node))
    // Markers inside a directive may be its source's, and are judged when it is applied.
    if (node.type !== 'containerDirective' && node.type !== 'code') refuseConflictMarkers(written, '', name)
    try {
      if (node.type === 'containerDirective' || node.type === 'leafDirective') {
        const directive = readDirective(node, written)
        const target =
          directive.attributes.target ?? sides.map((side) => directive.attributes[side]).find(Boolean)
        const id = unique(`${directive.name}-${target?.replace(/^#/, '') ?? 'matter'}`)
        overlay.directives.push({id, ...directive, line, start: startOf(node), end: endOf(node)})
      } else if (node.type !== 'code' && node.type !== 'html' && /^[\s>*+-]*:{2,}/m.test(written)) {
        throw new Error(
          `Unexpected ${quote(written)}, expected a directive such as \`::hide{target="#x"}\`, and more colons on one that holds another`
        )
      } else if (!(node.type === 'html' && /^\s*<!--[\s\S]*-->\s*$/.test(node.value)))
        overlay.strays.push(line)
    } catch (error) {
      throw new OverlayError('overlay-damaged', name, `Line ${line}: ${(error as Error).message}`)
    }
  }
  if (overlay.directives.length === 0 && overlay.strays.length > 0) {
    throw new OverlayError(
      'overlay-damaged',
      name,
      'It has text but no directive, expected JSON from `overlay diff`, or directives such as `:::replace{target="#x"}`'
    )
  }
  return overlay
}

type DirectiveNode = RootContent & {type: 'containerDirective' | 'leafDirective'}

function readDirective(
  node: DirectiveNode,
  written: string
): Omit<Directive, 'id' | 'line' | 'start' | 'end'> {
  if (!Object.hasOwn(shapes, node.name))
    throw new Error(`Unexpected directive ${quote(node.name)}${suggest(node.name, Object.keys(shapes))}`)
  const name = node.name as Directive['name']
  const {keys, hasBody} = shapes[name]
  const all = Object.entries(node.attributes ?? {}).map(([key, value]) => [key, value ?? ''] as const)
  const attributes = Object.fromEntries(all.filter(([key]) => keys.includes(key)))
  const others = all.filter(([key]) => !keys.includes(key))
  if (name !== 'set' && others[0])
    throw new Error(
      `Unexpected attribute ${quote(others[0][0])} on \`${name}\`${suggest(others[0][0], keys)}`
    )
  if (name !== 'set' && name !== 'insert' && !attributes.target)
    throw new Error(`Unexpected \`${name}\` without a target, expected \`target="#x"\``)
  if (keys.includes('after') && sides.filter((side) => attributes[side]).length !== 1)
    throw new Error(`Expected exactly one of ${alternatives(sides)} on \`${name}\``)

  const unknown = attributes.allow
    ?.split(/[\s,]+/)
    .find((rule) => rule && !(editRules as readonly string[]).includes(rule))
  if (unknown) throw new Error(`Unexpected rule ${quote(unknown)} in \`allow\`${suggest(unknown, editRules)}`)

  const lines = written.trimEnd().split(lineEnding)
  if (/^:+\w+\[/.test(written)) throw new Error(`Unexpected \`[…]\` on \`${name}\`, expected only \`{…}\``)
  if (node.type === 'leafDirective' && hasBody)
    throw new Error(`Unexpected \`::${name}\`, expected \`:::${name}\`, its text, and a closing \`:::\``)
  const fence = /^:+/.exec(written)?.[0] ?? ''
  if (
    node.type === 'containerDirective' &&
    (lines.length < 2 || !new RegExp(`^\\s*${fence}+\\s*$`).test(lines.at(-1) ?? ''))
  ) {
    throw new Error(`Unexpected end of the file in \`${name}\`, expected a closing \`${fence}\``)
  }
  const body = lines
    .slice(1, -1)
    .join('\n')
    .replace(/^(?:[ \t]*\n)+/, '')
    .trimEnd()
  const swallowed = node.children.find(
    (child) =>
      /^(?:leaf|container)Directive$/.test(child.type) && Object.hasOwn(shapes, (child as DirectiveNode).name)
  )
  if (swallowed)
    throw new Error(
      `Unexpected directive on line ${swallowed.position?.start.line} inside \`${name}\`, expected a closing \`${fence}\` before it`
    )
  if (body && !hasBody && name !== 'set')
    throw new Error(`Unexpected text in \`${name}\`, expected \`::${name}{…}\` alone`)

  const yaml = name === 'set' ? readYaml(body) : {value: {}}
  if (yaml.problem) throw new Error(yaml.problem.reason)
  const values = {...Object.fromEntries(others), ...yaml.value}
  const count = Object.keys(values).length
  if (name === 'set' && count === 0)
    throw new Error('Unexpected `set` that sets nothing, expected `key="value"`')
  if (count > 1 && 'was' in attributes)
    throw new Error('Unexpected `was` on a `set` with several keys, expected one `set` for each')
  return {name, attributes, body: name === 'set' ? '' : body, values, hasTypedValues: body !== ''}
}
