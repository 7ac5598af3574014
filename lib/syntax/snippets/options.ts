import type {RootContent} from 'mdast'
import type {VFile} from 'vfile'
import {type ImportOptions, importRules} from '../../expand/importer.js'
import {isSchema, type Schema} from '../../schemas/schema.js'
import {isRecord} from '../../values/json.js'
import {isOneOf, type Rule, type Rules} from '../../values/options.js'
import type {SnippetSection} from './sections.js'

/** The sections with meta blocks, grouped by a key of those blocks and then by its value. */
export interface SnippetIndex {
  uuid: Record<string, SnippetSection[]>
  tags: Record<string, SnippetSection[]>
  [key: string]: Record<string, SnippetSection[]>
}

declare module '../../suite/file-data.js' {
  interface QuiltData {
    /** The sections of the page and of `files`. It exists only on a page that has a meta block or a snippet marker. */
    snippets?: SnippetIndex
  }
}

/** Takes the value of its key in a meta block. What it returns, one name or a list, goes into the index. */
export type MetaHandler = (value: unknown, section: SnippetSection) => unknown

type Replacement = string | RootContent | RootContent[] | null | undefined

/** Gives the Markdown or the nodes that replace a line `@[label](id)`. */
export type MarkerHandler = (
  id: string,
  context: {file: VFile; index: SnippetIndex}
) => Replacement | PromiseLike<Replacement>

export interface SnippetOptions extends ImportOptions {
  /** Globs, relative to `root`, of the files whose sections any page may use. Default: none, so a page has only its own. */
  files?: string | readonly string[] | null | undefined
  /** Whether a snippet brings its section's own heading. Default: `'drop'`. */
  heading?: 'drop' | 'keep' | null | undefined
  /** Functions that index meta blocks, by YAML key. Default: none, so only `uuid` and `tags` are indexed. */
  metaHandlers?: Readonly<Record<string, MetaHandler>> | null | undefined
  /** Functions that replace a line `@[label](id)`, by label. Default: none. */
  markers?: Readonly<Record<string, MarkerHandler>> | null | undefined
  /** The schema that the keys of each meta block must match. Default: none. */
  metaSchema?: Schema | null | undefined
}

const areFunctions: Rule = {
  expected: 'an object of functions',
  test: (value) => isRecord(value) && Object.values(value).every((item) => typeof item === 'function')
}

export const snippetRules: Rules<SnippetOptions> = {
  ...importRules,
  files: {
    expected: 'a glob or a list of them',
    test: (value) => [value].flat().every((item) => typeof item === 'string' && item !== '')
  },
  heading: isOneOf('drop', 'keep'),
  metaHandlers: areFunctions,
  markers: areFunctions,
  metaSchema: isSchema
}
