import type {Extension as FromMarkdown} from 'mdast-util-from-markdown'
import remarkDirective from 'remark-directive'
import remarkGfm from 'remark-gfm'
import type {Processor} from 'unified'
import {readsToken, type Syntax, syntaxOf} from '../parse/extensions.js'
import {attachLast} from '../suite/attach-last.js'

/** A bare URL stays text, as it is without GFM, but nothing in it is taken for emphasis. */
const urlsAsText: FromMarkdown = {
  enter: {
    literalAutolink(token) {
      this.config.enter.data?.call(this, token)
    }
  },
  exit: {
    literalAutolink(token) {
      this.config.exit.data?.call(this, token)
    }
  }
}

function gfm(): Required<Syntax> {
  const {micromarkExtensions, fromMarkdownExtensions, toMarkdownExtensions} = syntaxOf(remarkGfm)
  return {
    micromarkExtensions,
    fromMarkdownExtensions: fromMarkdownExtensions
      .flat()
      .map((extension) => (extension.enter?.literalAutolink ? urlsAsText : extension)),
    toMarkdownExtensions: toMarkdownExtensions
      .flatMap(({extensions}) => extensions ?? [])
      .filter(({handlers}) => handlers)
  }
}

/** Leaves and containers only: a text directive would eat `10:30am`. */
function directives(): Required<Syntax> {
  const {micromarkExtensions, fromMarkdownExtensions, toMarkdownExtensions} = syntaxOf(remarkDirective)
  return {
    micromarkExtensions: micromarkExtensions.map(({flow}) => ({flow})),
    fromMarkdownExtensions,
    toMarkdownExtensions: toMarkdownExtensions.map((extension) => ({
      ...extension,
      unsafe: extension.unsafe?.filter(({character, atBreak}) => character !== ':' || atBreak)
    }))
  }
}

/** Adds GFM and directives where the processor has no plugin for them, since formatting would destroy them. */
export function keepForeignSyntax(processor: Processor): void {
  attachLast(processor, () => {
    const data = processor.data()
    for (const syntax of [
      !readsToken(data, 'table') && gfm(),
      !readsToken(data, 'directiveContainer') && directives()
    ]) {
      if (!syntax) continue
      data.micromarkExtensions?.unshift(...syntax.micromarkExtensions)
      data.fromMarkdownExtensions?.unshift(...syntax.fromMarkdownExtensions)
      data.toMarkdownExtensions?.unshift(...syntax.toMarkdownExtensions)
    }
  })
}
