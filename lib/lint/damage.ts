import type {Root} from 'mdast'
import {type Place, type Problem, warning} from '../messages/problem.js'
import type {Suite} from '../suite/feature.js'
import type {Prose} from './prose.js'

export interface Subject {
  tree: Root
  prose: Prose[]
  suite: Suite
}

export type Check = (subject: Subject) => Problem[]

export function damaged(found: string, expected: string, place: Place | undefined): Problem {
  return warning(
    'marker-damaged',
    `Unexpected ${found}, probably left by a formatter, expected ${expected}`,
    place
  )
}
