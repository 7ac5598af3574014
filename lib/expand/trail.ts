import {nameOf} from '../files/paths.js'
import type {Origin} from '../messages/origin.js'
import {error} from '../messages/problem.js'
import {ImportLimitError, type Selection, type Source} from './importer.js'
import type {Variables} from './variables.js'

/** The chain of selections that are being expanded, from the innermost out to the page. */
export interface Trail {
  source: Source
  part: string
  variables: Variables
  /** The directives that led to `source`. */
  via: Origin['via']
  outer?: Trail | undefined
}

/** Adds a selection to the chain. It throws if that makes a cycle, or a chain longer than `maxDepth`. */
export function enter(
  outer: Trail,
  selection: Selection,
  via: Origin['via'],
  maxDepth: number,
  cwd: string
): Trail {
  const {source, part, variables = outer.variables} = selection
  const trail = {source, part, variables, via, outer}
  for (let step: Trail | undefined = outer; step; step = step.outer) {
    // A partial may import itself with other variables. The page may not, since it has no variables to compare.
    if (
      step.source.real === source.real &&
      step.part === part &&
      (!step.outer || variantKeyOf(step) === variantKeyOf(trail))
    )
      throw new ImportLimitError(
        error('import-cycle', `Cannot import in a cycle: ${namesOf(trail, cwd).join(' → ')}`)
      )
  }
  if (via.length > maxDepth) {
    const names = namesOf(trail, cwd)
    if (names.length > 7) names.splice(3, names.length - 6, '…')
    const reason = `Cannot import deeper than the limit of ${maxDepth} (\`maxDepth\`): ${names.join(' → ')}`
    throw new ImportLimitError(error('import-depth', reason))
  }
  return trail
}

/** Gives a text that is equal for all imports of one file with the same variables. */
export function variantKeyOf({source, variables}: Pick<Trail, 'source' | 'variables'>): string {
  return variables.values.size === 0 ? source.real : JSON.stringify([source.real, ...variables.values])
}

function namesOf(trail: Trail | undefined, cwd: string): string[] {
  const names: string[] = []
  for (let step = trail; step; step = step.outer) names.push(nameOf(step.source.path, cwd) + step.part)
  return names.reverse()
}
