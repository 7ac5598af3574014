import type {Extension as FromMarkdown} from 'mdast-util-from-markdown'
import {content} from 'micromark-core-commonmark'
import type {Code, Construct, ConstructRecord, Effects, Extension, State} from 'micromark-util-types'
import type {FoundMarker, MarkerNode, MarkerReader} from '../markers/reader.js'
import {blockAbove, isLineEnding, isMidLine, isSpace, locator} from './tokenizer-site.js'

declare module 'micromark-util-types' {
  interface TokenTypeMap {
    quiltMarker: 'quiltMarker'
    quiltMarkerText: 'quiltMarkerText'
    quiltSpace: 'quiltSpace'
    quiltLine: 'quiltLine'
  }
}

/** The one construct for all grammars: the reader decides, and this consumes what it claimed. */
export function markerConstruct(reader: MarkerReader, kind: 'flow' | 'text'): Construct {
  const locate = locator(reader.source)
  return {
    name: 'quiltMarker',
    concrete: true,
    tokenize(effects, ok, nok) {
      return (code) => {
        const line = locate(this)
        const inline = kind === 'text' || isMidLine(this)
        const found = reader.ask(line, inline ? undefined : blockAbove(this), inline)
        if (!found || (inline && !found.grammar.inline)) return nok(code)
        if (this.interrupt) return ok(code)
        reader.foundInText ||= kind === 'text'

        const end = found.grammar.inline ? line.offset + found.marker.text.length : Number.POSITIVE_INFINITY
        let below = found.marker.below ?? 0

        // `---␊id: a␊---`: at the start of each of these lines.
        const lineStart: State = (code) => {
          if (code === null || isLineEnding(code)) return lineEnd(code)
          effects.enter('quiltMarkerText')
          return inside(code)
        }
        const inside: State = (code) => {
          if (code === null || isLineEnding(code) || this.now().offset >= end) {
            effects.exit('quiltMarkerText')
            return lineEnd(code)
          }
          effects.consume(code)
          return inside
        }
        const lineEnd: State = (code) => {
          if (below === 0) {
            effects.exit('quiltMarker')
            if (kind === 'text') return ok(code)
            const rest = reader.source.slice(this.now().offset, line.end).trimEnd()
            const text = rest.endsWith('-->') || rest.endsWith('*/}') ? contentOfLine : content
            return restOfLine(effects, this.parser.constructs.flow, text, ok)(code)
          }
          if (code === null) return containerEnd(code)
          below--
          effects.enter('lineEnding')
          effects.consume(code)
          effects.exit('lineEnding')
          return lineStart
        }
        // The reader cannot see where a `:::` container ends.
        const containerEnd: State = (code) => {
          reader.overran.add(line.offset)
          below = 0
          return lineEnd(code)
        }

        effects.enter('quiltMarker')
        return lineStart(code)
      }
    }
  }
}

/** `<!-- block:id=a --> x <!-- end-block:id=a -->`: as in CommonMark, the next line does not continue this one. */
const contentOfLine: Construct = {
  ...content,
  tokenize(effects, ok, nok) {
    // The token around the paragraph hides it from an underline.
    effects.enter('quiltLine')
    const after: State = (code) => {
      effects.exit('quiltLine')
      return ok(code)
    }
    return content.tokenize.call(this, {...effects, check: (_, yes, no = yes) => no}, after, nok)
  }
}

/** `<!-- block:id=a --> # Title`: after the marker, where any block may start. */
function restOfLine(effects: Effects, flow: ConstructRecord, text: Construct, ok: State): State {
  const block: State = (code) =>
    code === null || isLineEnding(code)
      ? ok(code)
      : effects.attempt(flow, ok, effects.attempt(text, ok))(code)
  const space: State = (code) => {
    if (isBlank(code)) {
      effects.consume(code)
      return space
    }
    effects.exit('quiltSpace')
    return block(code)
  }
  return (code) => {
    if (!isBlank(code)) return block(code)
    effects.enter('quiltSpace')
    return space(code)
  }
}

function isBlank(code: Code): boolean {
  return isSpace(code) || code === 0xa0
}

export function markerSyntax(reader: MarkerReader): Extension {
  const at = (kind: 'flow' | 'text'): ConstructRecord => {
    const construct = markerConstruct(reader, kind)
    const starts = reader.matchers
      .filter(({grammar}) => kind === 'flow' || grammar.inline)
      .flatMap(({matcher}) => matcher.starts.split(''))
    return Object.fromEntries(starts.map((character) => [character.charCodeAt(0), construct]))
  }
  return {flow: at('flow'), text: at('text')}
}

export function markerFromMarkdown(reader: MarkerReader): FromMarkdown {
  return {
    enter: {
      quiltMarker(token) {
        const found = reader.answer(token.start.offset) as FoundMarker
        const node: MarkerNode = {type: 'quiltMarker', value: found.marker.text, ...found}
        this.enter(node as never, token)
      }
    },
    exit: {
      quiltMarker(token) {
        this.exit(token)
      }
    }
  }
}
