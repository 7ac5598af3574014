import type {RootContent} from 'mdast'
import type {VFile} from 'vfile'
import {type ImportOptions, importRules} from '../../expand/importer.js'
import {isSchema, type Schema} from '../../schemas/schema.js'
import {isRecord} from '../../values/json.js'
import {isOneOf, type Rule, type Rules} from '../../values/options.js'
import type {SnippetSection} from './sections.js'

/** By key of the meta blocks, then by value. */
export interface SnippetIndex {
  uuid: Record<string, SnippetSection[]>
  tags: Record<string, SnippetSection[]>
  [key: string]: Record<string, SnippetSection[]>
}

declare module '../../suite/file-data.js' {
  interface QuiltData {
    /** The sections of the page and of `files`. Only on a page that has a meta block or a snippet marker. */
    snippets?: SnippetIndex
  }
}

/** Takes the value of its key in a meta block. What it returns, one name or a list, goes into the index. */
export type MetaHandler = (value: unknown, section: SnippetSection) => unknown

type Replacement = string | RootContent | RootContent[] | null | undefined

/** Gives what stands for a line `@[label](id)`: Markdown, or nodes. */
export type MarkerHandler = (
  id: string,
  context: {file: VFile; index: SnippetIndex}
) => Replacement | PromiseLike<Replacement>

export interface SnippetOptions extends ImportOptions {
  /** Globs, from `root`, of the files whose sections any page may use. Without them a page has only its own. */
  files?: string | readonly string[] | null | undefined
  /** Whether a snippet brings its section's own heading; `'drop'` by default. */
  heading?: 'drop' | 'keep' | null | undefined
  /** By key. */
  metaHandlers?: Readonly<Record<string, MetaHandler>> | null | undefined
  /** By label. */
  markers?: Readonly<Record<string, MarkerHandler>> | null | undefined
  /** For the keys of each meta block. */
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
