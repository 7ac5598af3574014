import {blockdownDialect} from '../markers/blockdown.js'
import type {Grammar} from '../markers/grammar.js'
import {multidocDialect} from '../markers/multidoc.js'
import {openMatterGrammar, preambleGrammar} from './front-matter.js'
import {typedGrammar} from './grammar.js'

export type DialectName = 'blockdown' | 'multidoc'

const blockdown = blockdownDialect()

/** For each dialect, the grammars of its front matter and of its blocks. */
export const typedGrammars: Readonly<Record<DialectName, readonly Grammar[]>> = {
  blockdown: [openMatterGrammar(blockdown), typedGrammar(blockdown)],
  multidoc: [preambleGrammar(multidocDialect), typedGrammar(multidocDialect)]
}
