import {htmlFlow} from 'micromark-core-commonmark'
import type {Code, Construct, Effects, Extension, State, TokenizeContext} from 'micromark-util-types'
import {HtmlContext} from '../markers/html-context.js'
import {type MarkerReader, placeOf} from '../markers/reader.js'
import {warning} from '../messages/problem.js'
import {type Line, nextLine, prefixOf} from '../text/lines.js'
import {markerConstruct} from './construct.js'
import {isLineEnding, isMidLine, locator} from './tokenizer-site.js'

const lessThan = 60
const virtualSpace = -1
const codeIndent = 4

/**
 * CommonMark's HTML block, ended by a marker as well as by a blank line.
 * Otherwise `</div>␊<!-- end-block:id=a -->` or `<img src=a>␊|||` would swallow the marker.
 */
export function htmlSyntax(reader: MarkerReader): Extension {
  const marker = markerConstruct(reader, 'flow')
  const locate = locator(reader.source)
  const html: Construct = {
    ...htmlFlow,
    tokenize(effects, ok, nok) {
      return stoppable(this, effects, ok, nok, markerFinder(reader, this, locate))
    }
  }
  const htmlThenMarker: Construct = {
    name: htmlFlow.name,
    tokenize(effects, ok, nok) {
      const after: State = (code) =>
        code === null || isLineEnding(code) ? ok(code) : effects.attempt(marker, ok, nok)(code)
      return this.interrupt ? nok : effects.attempt(html, after, nok)
    }
  }
  return {flow: {[lessThan]: htmlThenMarker}}
}

/** Runs the stock tokenizer, and tells it that the file has ended where `stops` says so. */
function stoppable(
  context: TokenizeContext,
  effects: Effects,
  ok: State,
  nok: State,
  stops: (code: Code) => boolean
): State {
  let real: Code = null
  let peeking = false
  let stopped = false
  let done = false
  const leave =
    (next: State): State =>
    () => {
      done = true
      return next(real)
    }
  const back =
    (next: State): State =>
    (code) => {
      peeking = false
      return next(code)
    }
  // The stock tokenizer peeks at the next line. At the end of a file, each such check fails.
  const check: Effects['check'] = (construct, yes, no = yes) => {
    peeking = true
    return stopped ? no : effects.check(construct, back(yes), back(no))
  }
  let state = htmlFlow.tokenize.call(context, {...effects, check}, leave(ok), leave(nok))

  return function step(code) {
    real = code
    stopped ||= !peeking && stops(code)
    const next = state(stopped ? null : code)
    if (done || !next) return next
    state = next
    return step
  }
}

function markerFinder(
  reader: MarkerReader,
  context: TokenizeContext,
  locate: (context: TokenizeContext) => Line
): (code: Code) => boolean {
  const {source} = reader
  const first = locate(context)
  const midLine = isMidLine(context)
  const html = new HtmlContext()
  let prefix: string | undefined
  let next: Line | undefined
  let seen = -1

  return (code) => {
    const {offset} = context.now()
    // The spaces that fill up a tab have the offset of the character after it.
    if (offset <= seen || code === virtualSpace) return false
    seen = offset
    if (!html.isText && offset > first.offset) {
      if (isLineEnding(code)) {
        prefix ??= midLine ? '' : prefixOf(source, first)
        next = nextLine(source, locate(context), prefix, Number.POSITIVE_INFINITY)
        if (next && next.indent < codeIndent && reader.ask(next, undefined, false)) return true
      } else if (code === lessThan && reader.ask(locate(context), undefined, true)) {
        if (offset !== next?.offset) return true
        const reason =
          'Unexpected marker indented like code inside HTML, where it has no effect, expected fewer than 4 spaces'
        reader.problems.push(warning('marker-misplaced', reason, placeOf(next)))
      }
    }
    html.feed(source, offset)
    return false
  }
}
