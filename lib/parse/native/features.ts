import type {Root} from 'mdast'
import type {Extension as FromMarkdown} from 'mdast-util-from-markdown'
import type {Construct, Extension} from 'micromark-util-types'
import type {Syntax} from '../extensions.js'

/** The syntax beyond CommonMark that both parsers can read. */
export type Feature = 'gfm' | 'yaml' | 'toml' | 'math' | 'doubleDollarMath' | 'directive'

export type Features = ReadonlySet<Feature>

export function hasMath(features: Features): boolean {
  return features.has('math') || features.has('doubleDollarMath')
}

/** Parses a text with remark and these extensions only. */
export type ParseWith = (text: string, syntax: Syntax) => Root

/**
 * Tells which features a list of extensions amounts to, or nothing if one of them is unknown.
 *
 * An extension does not say what it is, and two installed copies of a package share no object. So it is known by its
 * outline: the characters that it hooks and the names of its functions. Its options are hidden in closures, so remark
 * parses a short sample with it, once, and the tree shows them. A minifier changes the names, and remark is then used.
 */
export function featuresOf(syntax: Syntax, parseWith: ParseWith): Features | undefined {
  const all = [...(syntax.micromarkExtensions ?? []), ...(syntax.fromMarkdownExtensions ?? [])]
  const [first = noExtension] = all
  let known = lastLists.get(first)
  if (known?.all.length !== all.length || known.all.some((extension, index) => extension !== all[index])) {
    known = {all, features: readLists(syntax, parseWith)}
    lastLists.set(first, known)
  }
  return known.features
}

/** The next page most likely has the same extensions as the last. They are filed under the first of them. */
const lastLists = new WeakMap<object, {all: object[]; features: Features | undefined}>()
const noExtension = {}

function readLists(syntax: Syntax, parseWith: ParseWith): Features | undefined {
  const {micromarkExtensions = [], fromMarkdownExtensions = []} = syntax
  const builders = fromMarkdownExtensions.flat(2)
  const built = new Set(builders.flatMap((builder) => remembered(builder, () => readBuilder(builder))))
  const features = new Set(
    micromarkExtensions.flatMap((extension) =>
      remembered(extension, () =>
        readExtension(extension, (text) =>
          parseWith(text, {micromarkExtensions: [extension], fromMarkdownExtensions})
        )
      )
    )
  )
  const needed = new Set([...features].flatMap((feature) => buildersOf[feature as Feature] ?? [feature]))
  const isComplete = needed.size === built.size && [...needed].every((name) => built.has(name))
  const isAmbiguous = features.has('math') && features.has('doubleDollarMath')
  return isComplete && !built.has(unknown) && !isAmbiguous ? (features as Features) : undefined
}

const unknown = 'unknown'
const answers = new WeakMap<object, readonly string[]>()

function remembered(key: object, find: () => readonly string[]): readonly string[] {
  const answer = answers.get(key) ?? find()
  answers.set(key, answer)
  return answer
}

/** The mdast extensions that turn each feature's tokens into nodes. */
const buildersOf: Readonly<Record<Feature, readonly string[]>> = {
  gfm: ['autolink', 'footnote', 'strikethrough', 'table', 'task'],
  yaml: ['yaml'],
  toml: ['toml'],
  math: ['math'],
  doubleDollarMath: ['math'],
  directive: ['directive']
}

/** What the names of the handlers of each mdast extension look like. */
const builderOutlines: Readonly<Record<string, RegExp>> = {
  autolink: /^transformGfmAutolinkLiterals(?: literalAutolink\w*=(?:enter|exit)LiteralAutolink\w*){8}$/,
  footnote: /^(?:gfmFootnote(\w+)=(?:enter|exit)Footnote\1(?: |$)){8}$/,
  strikethrough: /^delete strikethrough=enterStrikethrough strikethrough=exitStrikethrough$/,
  table: /^(?:table\w*=enter(?:Table|Cell|Row) ){4}codeText=exitCodeText(?: table\w*=exit(?:Table)?){4}$/,
  task: /^(?:taskListCheckValue\w+=exitCheck ){2}paragraph=exitParagraphWithTaskListItem$/,
  yaml: /^(?=.*yamlValue)(?:(?:yaml|toml)(?:=open|=close|Value=value)(?: |$))+$/,
  toml: /^(?=.*tomlValue)(?:(?:yaml|toml)(?:=open|=close|Value=value)(?: |$))+$/,
  math: /^(?:math\w+=(?:enter|exit)Math\w+(?: |$)){9}$/,
  directive: /^textDirective(?: directive(?:Container|Leaf|Text)\w*=(?:enter|exit)\w*)+$/
}

/** A bundler numbers the names that clash. */
function nameOf({name}: {name: string}): string {
  return name.replace(/\$?\d+$/, '')
}

function readBuilder({enter, exit, transforms, canContainEols, ...rest}: FromMarkdown): string[] {
  const outline = [
    ...Object.keys(rest),
    ...(canContainEols ?? []),
    ...(transforms ?? []).map(nameOf),
    ...[enter, exit].flatMap((handlers) =>
      Object.entries(handlers ?? {}).map(([token, handler]) => `${token}=${nameOf(handler)}`)
    )
  ].join(' ')
  const names = Object.keys(builderOutlines).filter((name) => builderOutlines[name]?.test(outline))
  return names.length > 0 ? names : [unknown]
}

/** The distinct functions of each hook, in order. */
function outlineOf(extension: Extension): string {
  return Object.entries(extension)
    .map(([hook, byCode]) => {
      const constructs = Object.values(byCode as Record<string, Construct | Construct[]>).flat()
      const names = constructs.map((construct) =>
        construct?.tokenize ? nameOf(construct.tokenize) : String(construct)
      )
      return `${hook}:${[...new Set(names)].join().replaceAll('tokenize', '')}`
    })
    .join(' ')
}

const gfmOutline =
  'text:EmailAutolink,ProtocolAutolink,WwwAutolink,TasklistCheck,GfmFootnoteCall,PotentialGfmFootnoteCall,Strikethrough document:DefinitionStart insideSpan:Strikethrough attentionMarkers:126 flow:Table'

function readExtension(extension: Extension, parse: (text: string) => Root): string[] {
  const startsWith = (text: string, type: string): boolean => {
    const [block] = parse(text).children
    return (block?.type === 'paragraph' ? block.children[0] : block)?.type === type
  }
  switch (outlineOf(extension)) {
    case gfmOutline:
      return [startsWith('~a~', 'delete') ? 'gfm' : unknown]
    case 'flow:MathFenced text:MathText':
      return [startsWith('$a$', 'inlineMath') ? 'math' : 'doubleDollarMath']
    case 'text:DirectiveText flow:DirectiveContainer,DirectiveLeaf':
      return ['directive']
    case 'flow:Frontmatter':
      return Object.entries(extension.flow ?? {}).map(([code, constructs]) => {
        const fence = String.fromCharCode(Number(code)).repeat(3)
        const type = {'---': 'yaml', '+++': 'toml'}[fence]
        const [first, second] = parse(`${fence}\na\n${fence}\n\n${fence}\nb\n${fence}`).children
        const isUsual =
          type && first?.type === type && second?.type !== type && [constructs].flat().length === 1
        return isUsual ? type : unknown
      })
    default:
      return [unknown]
  }
}
