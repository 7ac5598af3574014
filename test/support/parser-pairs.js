import remarkDirective from 'remark-directive'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkMath from 'remark-math'
import remarkParse from 'remark-parse'
import {unified} from 'unified'
import {extensionsOf} from '../../dist/lib/parse/extensions.js'
import {parse} from '../../dist/lib/parse/parse.js'
import {allGrammars} from '../../dist/lib/syntax/catalog.js'

const gfm = [remarkGfm, [remarkFrontmatter, ['yaml', 'toml']]]

/** The syntaxes under which the parsers are compared. `noise` names the pieces that their random texts hold. */
export const setups = {
  commonmark: {plugins: [], noise: []},
  gfm: {plugins: gfm, noise: []},
  math: {plugins: [...gfm, remarkMath], noise: ['math']},
  'double-dollars': {plugins: [[remarkMath, {singleDollarTextMath: false}]], noise: ['math']},
  directives: {plugins: [...gfm, remarkDirective], noise: ['directive']},
  markers: {plugins: gfm, noise: ['markers'], grammars: allGrammars({})},
  'markers-alone': {plugins: [], noise: ['markers'], grammars: allGrammars({separator: '>>>'})},
  keyed: {plugins: gfm, noise: ['markers'], grammars: allGrammars({dialect: 'keyed'})},
  multidoc: {plugins: gfm, noise: ['markers'], grammars: allGrammars({dialect: 'multidoc'})},
  everything: {
    plugins: [...gfm, remarkMath, remarkDirective],
    noise: ['markers', 'math', 'directive'],
    grammars: allGrammars({})
  }
}

/** Makes a function that parses a text both ways. It gives nothing for a text that the native parser leaves to remark. */
export function parserPair({plugins, grammars = []}) {
  const processor = unified().use(remarkParse).use(plugins).freeze()
  const extensions = extensionsOf(processor.data())
  const read = (text, parser) => {
    const {tree, problems} = parse(text, {parser, grammars, mdx: false, frontMatter: 'parser'})
    // The suite sorts problems by their places, so the order in which a parser finds them does not show.
    const lineOf = ({grammar, ...problem}) => JSON.stringify({...problem, grammar: grammar?.name})
    return {tree, problems: problems.map(lineOf).sort()}
  }
  const remark = {parse: (text) => processor.parse(text), extensions}
  // The first parse lets remark show the options of its extensions.
  read('', {...remark, native: true})
  const refusal = Symbol('refusal')
  const refuse = () => {
    throw refusal
  }
  return (text) => {
    try {
      return {native: read(text, {parse: refuse, extensions, native: true}), remark: read(text, remark)}
    } catch (thrown) {
      if (thrown !== refusal) throw thrown
    }
  }
}

/** As JSON, so the order of the keys counts too. */
export const differ = (pair) =>
  pair !== undefined && JSON.stringify(pair.native) !== JSON.stringify(pair.remark)
