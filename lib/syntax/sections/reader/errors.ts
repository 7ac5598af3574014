import type {StandardSchemaV1} from '@standard-schema/spec'
import type {Problem} from '../../../messages/problem.js'

export type MarkdownContentErrorCode =
  | 'MISSING_PAGE_FRONT_MATTER'
  | 'INVALID_FRONT_MATTER_BLOCK'
  | 'INVALID_PAGE_FRONT_MATTER'
  | 'INVALID_SECTION_FRONT_MATTER'
  | 'INVALID_IMPLICIT_SECTION'

export interface MarkdownContentIssue {
  /** The keys that lead to the value, within its block. */
  path: (string | number)[]
  message: string
  /** In the text that was parsed, from 1. */
  line?: number
  column?: number
}

export class MarkdownContentError extends Error {
  override name = 'MarkdownContentError'
  readonly code: MarkdownContentErrorCode
  readonly issues: MarkdownContentIssue[]

  constructor(code: MarkdownContentErrorCode, message: string, issues: MarkdownContentIssue[] = []) {
    super(message)
    this.code = code
    this.issues = issues
  }
}

/** Takes a `ZodError` or its `issues`, or those of any other Standard Schema. */
export function zodIssuesToMarkdownContentIssues(
  issues: readonly StandardSchemaV1.Issue[] | StandardSchemaV1.FailureResult
): MarkdownContentIssue[] {
  return Array.from(Symbol.iterator in issues ? issues : issues.issues, ({path = [], message}) => ({
    path: toKeys(Array.from(path, (step) => (typeof step === 'object' ? step.key : step))),
    message
  }))
}

/** An error whose message lists the problems, each at its line. */
export function contentError(code: MarkdownContentErrorCode, problems: Problem[]): MarkdownContentError {
  const issues = problems.map(({reason, place, keys = []}) => {
    const point = place && 'start' in place ? place.start : place
    return {path: toKeys(keys), message: reason, ...(point && {line: point.line, column: point.column})}
  })
  const lines = issues.map(({line, column, message}) => (line ? `${line}:${column}: ${message}` : message))
  return new MarkdownContentError(code, lines.join('\n'), issues)
}

function toKeys(path: readonly PropertyKey[]): MarkdownContentIssue['path'] {
  return path.map((key) => (typeof key === 'symbol' ? String(key) : key))
}
