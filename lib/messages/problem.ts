import type {Point, Position} from 'unist'
import {VFile} from 'vfile'
import {VFileMessage} from 'vfile-message'
import {printable} from './printable.js'

export type Place = Point | Position

/** A finding as data. Checks return these; only `record` knows about files. */
export interface Problem {
  ruleId: string
  severity: 'error' | 'warning'
  reason: string
  place?: Place | undefined
  /** The keys that lead to the value at fault, for a problem in data. */
  keys?: readonly PropertyKey[] | undefined
  /** The second site of a problem that has two, such as the other end of a crossed pair. */
  other?: {reason: string; place: Place | undefined} | undefined
}

const source = 'remark-quilt'

export function error(ruleId: string, reason: string, place?: Place): Problem {
  return {ruleId, severity: 'error', reason, place}
}

export function warning(ruleId: string, reason: string, place?: Place): Problem {
  return {ruleId, severity: 'warning', reason, place}
}

export function record(file: VFile, {ruleId, severity, reason, place, other}: Problem): VFileMessage {
  const cause = other && new VFileMessage(printable(other.reason), {place: other.place, ruleId, source})
  const message = file.message(printable(reason), {place, ruleId, source, cause})
  message.fatal = severity === 'error'
  return message
}

export function startPointOf(place: Place | undefined): Point | undefined {
  return place && 'start' in place ? place.start : place
}

/** `line:column` of a place's start. */
export function lineAndColumn(place: Place | undefined): string {
  const point = startPointOf(place)
  return `${point?.line ?? 1}:${point?.column ?? 1}`
}

/** A reader has no file to report on, so it throws the message that a plugin would record. */
export function refuse(problem: Problem): never {
  throw record(new VFile(), {...problem, severity: 'error'})
}
