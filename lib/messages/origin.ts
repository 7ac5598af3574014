import {relative, resolve} from 'pathe'
import type {Node, Position} from 'unist'
import {lineAndColumn, type Problem} from './problem.js'

/** Where an imported node was written. Such a node has no `position`, which would point into the wrong file. */
export interface Origin {
  /** The absolute path of the file, or the address of a remote segment. */
  file: string
  position?: Position | undefined
  /** The node was loaded from an address, so no step may read a file or run code for it. */
  isRemote?: true
  /** The directives that led there, the page's own first. */
  via: readonly {file: string; position?: Position | undefined}[]
}

declare module 'mdast' {
  interface Data {
    origin?: Origin | undefined
  }
}

export function originOf(node: Node): Origin | undefined {
  return (node.data as {origin?: Origin} | undefined)?.origin
}

/** A node's position in the file where it was written. */
export function positionOf(node: Node): Position | undefined {
  return originOf(node)?.position ?? node.position
}

/** Moves a problem inside an imported file to the page's directive: reporters know one file per message. */
export function relocate(problem: Problem, {file, via}: Origin, cwd: string): Problem {
  const name = (path: string): string =>
    /^[a-z][\w+.-]+:/i.test(path) ? path : relative(resolve(cwd), resolve(cwd, path))
  const chain = [...via.slice(1), {file, position: problem.place}]
    .map((step) => `${name(step.file)}:${lineAndColumn(step.position)}`)
    .join(' → ')
  return {...problem, reason: `In ${chain}: ${problem.reason}`, place: via[0]?.position, other: undefined}
}
