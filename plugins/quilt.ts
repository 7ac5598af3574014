import type {Processor} from 'unified'
import {type RegionOptions, regionRules} from '../lib/suite/render.js'
import {isRecord} from '../lib/values/json.js'
import {checkOptions, isString, type Rule, type Rules} from '../lib/values/options.js'
import type {QuiltTransformer} from './attach.js'
import {suiteOf} from './attach.js'
import remarkCommentBlocks from './comment-blocks.js'
import remarkImports from './imports.js'
import remarkKeyedBlocks from './keyed-blocks.js'
import remarkOverlay from './overlay.js'
import remarkParts from './parts.js'
import remarkSections from './sections.js'
import remarkSegments from './segments.js'
import remarkSnippets from './snippets.js'
import remarkTypedBlocks from './typed-blocks.js'

const forFiles = ['errors', 'inOrder', 'root'] as const
const forRegions = ['errors', 'inOrder', 'render', 'unwrap'] as const

/** Each plugin, the shared options that it takes, and whether it is off unless asked for. */
const members = {
  sections: {plugin: remarkSections, shares: forRegions},
  parts: {plugin: remarkParts, shares: forRegions},
  commentBlocks: {plugin: remarkCommentBlocks, shares: forRegions},
  segments: {plugin: remarkSegments, shares: forRegions},
  typedBlocks: {plugin: remarkTypedBlocks, shares: forRegions},
  keyedBlocks: {plugin: remarkKeyedBlocks, shares: [...forRegions, 'root'], optIn: true},
  imports: {plugin: remarkImports, shares: forFiles},
  snippets: {plugin: remarkSnippets, shares: forFiles},
  overlay: {plugin: remarkOverlay, shares: forFiles}
} satisfies Record<string, Member>

interface Member {
  plugin(this: Processor, options: never): QuiltTransformer
  shares: readonly (keyof Shared)[]
  optIn?: boolean
}

interface Shared extends RegionOptions {
  /** The folder that no read may leave. Default: the file's `cwd`. */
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

/** Every plugin of the suite at one place in the chain. Keyed blocks are off unless they are asked for. */
export default function remarkQuilt(this: Processor, options?: Options | null): QuiltTransformer {
  const all = checkOptions('remarkQuilt', options, rules)
  return suiteOf(this).place(() => {
    for (const [name, {plugin, shares, optIn}] of Object.entries<Member>(members)) {
      const own = all[name as keyof typeof members] ?? !optIn
      if (own === false) continue
      const shared = Object.fromEntries(shares.map((key) => [key, all[key]]))
      // `this.use` would put the plugin after every plugin that follows this one.
      plugin.call(this, {...shared, ...(own === true ? {} : own)} as never)
    }
  })
}
