import type {Processor} from 'unified'
import {snippetFeature} from '../lib/syntax/snippets/feature.js'
import {type SnippetOptions, snippetRules} from '../lib/syntax/snippets/options.js'
import {attach, type QuiltTransformer, suiteOf} from './attach.js'

export type {MarkerHandler, MetaHandler, SnippetIndex} from '../lib/syntax/snippets/options.js'
export type {SnippetSection} from '../lib/syntax/snippets/sections.js'

export interface Options extends SnippetOptions {}

/** `--- meta` names a heading's section, `@[snippet](id)` imports it, and `@[reference](id)` links to it. */
export default function remarkSnippets(this: Processor, options?: Options | null): QuiltTransformer {
  const hasSections = (): boolean => suiteOf(this).grammars.some(({name}) => name === 'section')
  const create = (merged: Options) => snippetFeature(merged, hasSections)
  return attach(this, options, {name: 'remarkSnippets', rules: snippetRules, create})
}
