/**
 * `:include[./a.md]{…}` inside a line of text. It needs a construct of its own, because its label must not be read as
 * emphasis, nor its braces as JavaScript in MDX. The construct only finds where the directive ends, and then asks the
 * reader of `::include` whether it is one. It is added only to the parser of a text that may hold one.
 */

import type {Extension as FromMarkdown} from 'mdast-util-from-markdown'
import type {Code, Construct, State} from 'micromark-util-types'
import type {SourceText} from '../../markers/grammar.js'
import type {Syntax} from '../../parse/extensions.js'
import {isLineEnding} from '../../parse/tokenizer-site.js'
import type {Fields} from './fields.js'
import {includeNode, namesFile, writtenFields} from './node.js'

declare module 'micromark-util-types' {
  interface TokenTypeMap {
    quiltInclude: 'quiltInclude'
    quiltIncludeText: 'quiltIncludeText'
  }
}

const name = ':include'
const colon = 58

export function inlineIncludeSyntax({source}: SourceText): Syntax | undefined {
  return /(?<!:):include[[{]/.test(source) ? syntax : undefined
}

const construct: Construct = {
  name: 'quiltInclude',
  previous: (code) => code !== colon,
  tokenize(effects, ok, nok) {
    let length = 0
    let depth = 0
    let quote: string | undefined
    let inText = false

    /** Formatters wrap a line at any space, and micromark wants each line end in a token of its own. */
    const consume = (code: Code, next: State): State => {
      const endsLine = isLineEnding(code)
      if (endsLine && inText) effects.exit('quiltIncludeText')
      if (endsLine) effects.enter('lineEnding')
      else if (!inText) effects.enter('quiltIncludeText')
      effects.consume(code)
      if (endsLine) effects.exit('lineEnding')
      inText = !endsLine
      return next
    }
    // `:include[./a.md]`: in the name.
    const inName: State = (code) => {
      const character = characterOf(code)
      if (length < name.length) return character === name[length++] ? consume(code, inName) : nok(code)
      if (character === '[') return inLabel(code)
      return character === '{' ? consume(code, inAttributes) : nok(code)
    }
    // `[./a.md]`: at or after the opening bracket. A label may hold one further level of brackets.
    const inLabel: State = (code) => {
      const character = characterOf(code)
      depth += Number(character === '[') - Number(character === ']')
      if (code === null || depth > 2) return nok(code)
      if (character === '\\') return consume(code, afterBackslash)
      return consume(code, depth === 0 ? afterLabel : inLabel)
    }
    const afterBackslash: State = (code) => (code === null ? nok(code) : consume(code, inLabel))
    const afterLabel: State = (code) => (characterOf(code) === '{' ? consume(code, inAttributes) : end(code))
    // `{file="./a.md"}`: after the opening brace.
    const inAttributes: State = (code) => {
      const character = characterOf(code)
      if (code === null || (!quote && character === '{')) return nok(code)
      if (quote === character) quote = undefined
      else if (!quote && (character === '"' || character === "'")) quote = character
      return consume(code, !quote && character === '}' ? end : inAttributes)
    }
    const end: State = (code) => {
      effects.exit('quiltIncludeText')
      return read(this.sliceSerialize(effects.exit('quiltInclude'))) ? ok(code) : nok(code)
    }

    return (code) => {
      // micromark tries a construct despite `previous` if another construct starts with the same character.
      if (this.previous === colon) return nok(code)
      effects.enter('quiltInclude')
      return inName(code)
    }
  }
}

const fromMarkdown: FromMarkdown = {
  enter: {
    quiltInclude(token) {
      const {written, fields} = read(this.sliceSerialize(token)) as {written: string; fields: Fields}
      this.enter(includeNode('textDirective', written, fields), token)
      // The buffer takes the line ends inside the directive.
      this.buffer()
    }
  },
  exit: {
    quiltInclude(token) {
      this.resume()
      this.exit(token)
    }
  }
}

const syntax: Syntax = {
  micromarkExtensions: [{text: {[colon]: construct}}],
  fromMarkdownExtensions: [fromMarkdown]
}

function read(text: string): {written: string; fields: Fields} | undefined {
  const written = text.replace(/(?<![\t ])[\t ]*[\r\n]\s*/g, ' ')
  const fields = writtenFields('textDirective', written)
  return fields && namesFile(fields.label, fields.attributes) ? {written, fields} : undefined
}

function characterOf(code: Code): string {
  return code === null || code < 0 ? '' : String.fromCharCode(code)
}
