import type {Processor} from 'unified'
import {type RegionOptions, regionRules} from '../lib/regions/render.js'
import {isRecord} from '../lib/schemas/json.js'
import type {QuiltTransformer} from '../lib/suite/attach.js'
import {checkOptions, isString, type Rule, type Rules} from '../lib/suite/options.js'
import remarkCommentBlocks from './comment-blocks.js'
import remarkImports from './imports.js'
import remarkKeyedBlocks from './keyed-blocks.js'
import remarkOverlay from './overlay.js'
import remarkParts from './parts.js'
import remarkSections from './sections.js'
import remarkSegments from './segments.js'
import remarkSnippets from './snippets.js'
import remarkTypedBlocks from './typed-blocks.js'

const forRegions = ['errors', 'render', 'unwrap'] as const

/** Each plugin, the shared options that it takes, and whether it is off unless asked for. */
const members = {
  sections: {plugin: remarkSections, shares: forRegions},
  parts: {plugin: remarkParts, shares: forRegions},
  commentBlocks: {plugin: remarkCommentBlocks, shares: forRegions},
  segments: {plugin: remarkSegments, shares: forRegions},
  typedBlocks: {plugin: remarkTypedBlocks, shares: forRegions},
  keyedBlocks: {plugin: remarkKeyedBlocks, shares: [...forRegions, 'root'], optIn: true},
  imports: {plugin: remarkImports, shares: ['errors', 'root']},
  snippets: {plugin: remarkSnippets, shares: ['errors', 'root']},
  overlay: {plugin: remarkOverlay, shares: ['errors', 'root']}
} satisfies Record<string, Member>

interface Member {
  plugin(this: Processor, options: never): QuiltTransformer
  shares: readonly (keyof Shared)[]
  optIn?: boolean
}

interface Shared extends RegionOptions {
  /** The folder that no read may leave; the file's `cwd` by default. */
  root?: string | null | undefined
}

/** Options by plugin, where `false` turns one off, and defaults for the options that plugins share. */
export type Options = Shared & {
  [Name in keyof typeof members]?: Parameters<(typeof members)[Name]['plugin']>[0] | boolean
}

const isMember: Rule = {
  expected: 'options or a boolean',
  test: (value) => typeof value === 'boolean' || isRecord(value)
}

const rules = {
  ...regionRules,
  root: isString,
  ...Object.fromEntries(Object.keys(members).map((name) => [name, isMember]))
} as Rules<Options>

/** The whole suite. */
export default function remarkQuilt(this: Processor, options?: Options | null): QuiltTransformer {
  const all = checkOptions('remarkQuilt', options, rules)
  let transformer: QuiltTransformer
  for (const [name, {plugin, shares, optIn}] of Object.entries<Member>(members)) {
    const own = all[name as keyof typeof members] ?? !optIn
    if (own === false) continue
    const shared = Object.fromEntries(shares.map((key) => [key, all[key]]))
    // Called, because `this.use` would put them after every plugin that follows this one.
    const result = plugin.call(this, {...shared, ...(own === true ? {} : own)} as never)
    transformer ??= result
  }
  return transformer
}
