import type {Extension as FromMarkdown} from 'mdast-util-from-markdown'
import type {Handlers, Options, Options as ToMarkdown} from 'mdast-util-to-markdown'
import type {Extension} from 'micromark-util-types'
import remarkFrontmatter from 'remark-frontmatter'
import type {Plugin, Processor} from 'unified'

/** As in a processor's `data()`. */
export interface Syntax {
  micromarkExtensions?: Extension[]
  fromMarkdownExtensions?: (FromMarkdown | FromMarkdown[])[]
  toMarkdownExtensions?: ToMarkdown[]
}

/** A syntax plugin's extensions, to be used for some texts only. */
export function syntaxOf(plugin: Plugin<[]>): Required<Syntax> {
  // Such a plugin only adds to `data()`. A stand-in for the processor spares every entry from loading unified.
  const syntax: Required<Syntax> = {
    micromarkExtensions: [],
    fromMarkdownExtensions: [],
    toMarkdownExtensions: []
  }
  plugin.call({data: () => syntax} as Processor)
  return syntax
}

/** A processor's own lists of extensions, which are made if it has none yet. */
export function extensionsOf(data: Syntax): Required<Syntax> {
  data.micromarkExtensions ??= []
  data.fromMarkdownExtensions ??= []
  data.toMarkdownExtensions ??= []
  return data as Required<Syntax>
}

/** Calls `work` while `list` holds `items`. remark reads its lists anew for each file. */
export function swapping<Item, Result>(list: Item[], items: Item[], work: () => Result): Result {
  const before = list.splice(0, list.length, ...items)
  try {
    return work()
  } finally {
    list.splice(0, list.length, ...before)
  }
}

/** Whether some extension makes a node of this micromark token. */
export function readsToken({fromMarkdownExtensions = []}: Syntax, token: string): boolean {
  const reads = ({enter}: FromMarkdown): boolean => enter !== undefined && enter !== null && token in enter
  // This runs for every page, and `flat` is slow.
  return fromMarkdownExtensions.some((item) => (Array.isArray(item) ? item.some(reads) : reads(item)))
}

/** Detects remark-parse's own function, which no plugin has wrapped, by its first words. */
export function isRemarkParser(parser: unknown): boolean {
  return /^function parser\d*\(\w+\) \{\s*return fromMarkdown\d*\(/.test(String(parser))
}

/** Detects MDX: its extension disables `htmlFlow`. */
export function isMdxExtension(extension: Extension): boolean {
  return extension.disable?.null?.includes('htmlFlow') ?? false
}

/** Detects GFM by its table construct. */
export function isGfmExtension(extension: Extension): boolean {
  return [extension.flow?.null ?? []].flat().some(({name}) => name === 'table')
}

const leanExtensions = new WeakMap<Extension, Extension>()

/** GFM tries each word as an email address, which is slow, and in vain in a text with no `@`. */
export function withoutEmails(extension: Extension): Extension {
  if (!extension.text || !isGfmExtension(extension)) return extension
  let lean = leanExtensions.get(extension)
  if (!lean) {
    const entries = Object.entries(extension.text).flatMap(([code, constructs]) => {
      const others = [constructs ?? []].flat().filter(({name}) => name !== 'emailAutolink')
      return others.length > 0 ? [[code, others] as const] : []
    })
    lean = {...extension, text: Object.fromEntries(entries)}
    leanExtensions.set(extension, lean)
  }
  return lean
}

/** The handlers that a list of writers comes to. */
export function handlersIn(writers: readonly (Options | Options[])[]): Partial<Handlers> {
  const each = writers
    .flat()
    .map(({extensions, handlers}) => ({...handlersIn(extensions ?? []), ...handlers}))
  return Object.assign({}, ...each)
}

export const frontMatterSyntax: Syntax = syntaxOf(remarkFrontmatter)

export function readsFrontMatter(syntax: Syntax): boolean {
  return readsToken(syntax, 'yaml')
}
