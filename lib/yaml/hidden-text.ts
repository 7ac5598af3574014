import type {Point} from 'unist'
import {type Problem, warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {firstKey} from '../text/front-matter.js'
import {readYaml} from './read.js'

const heading = /^#{1,6}[\t ]+\S/
const disabledKey = /^#+[\t ]*\p{Ll}[\w.-]*:(?:\s|$)/u
const advice = 'expected `***` for a rule on the first line'

/**
 * Every tool takes the text between a `---` on the first line and the next `---` for front matter, and shows none of
 * it. This finds the cases where that is valid YAML, or nearly, but was most likely written for readers.
 */
export function hiddenText(yaml: string, start: Point = firstKey): Problem | undefined {
  const lines = yaml.split(/\r\n?|\n/).map((line) => line.trimEnd())
  const problemAt = (index: number, rest: string): Problem =>
    warning('front-matter-near-miss', `Unexpected ${quote(lines[index])} ${rest}`, {
      line: start.line + index,
      column: start.column
    })

  const end = lines.indexOf('...')
  if (end >= 0 && lines.slice(end + 1).some(Boolean)) {
    const rest =
      'in the front matter, which goes on to the next `---` and hides the text between, expected `---` to end it'
    return problemAt(end, rest)
  }
  const firstText = lines.findIndex((line) => line && !line.trimStart().startsWith('#'))
  const title =
    firstText < 0
      ? lines.findIndex((line) => heading.test(line) && !disabledKey.test(line))
      : headingIn(lines)
  if (title >= 0) {
    const rest = `between two \`---\` lines, where it is a YAML comment and is not shown, ${advice}, or \`---\` after the last key`
    return problemAt(title, rest)
  }
  const isSpacedLikeProse = lines[0] === '' && lines.at(-1) === ''
  return isSpacedLikeProse && /^\p{Lu}/u.test(lines[firstText] ?? '') && readYaml(yaml).value
    ? problemAt(firstText, `between two \`---\` lines, where it is front matter and is not shown, ${advice}`)
    : undefined
}

/** The index of a YAML comment that is spaced like a heading above a rule, or -1. */
export function headingIn(lines: readonly string[]): number {
  const isBlank = (index: number): boolean => lines[index]?.trim() === ''
  if (!isBlank(lines.length - 1)) return -1
  return lines.findIndex(
    (line, index) => heading.test(line) && !disabledKey.test(line) && isBlank(index - 1) && isBlank(index + 1)
  )
}

/** What to say about the front matter of an imported file, which is left out whatever it holds. */
export function droppedText(yaml: string): Problem | undefined {
  const hidden = hiddenText(yaml)
  const problem = hidden ? undefined : readYaml(yaml, firstKey).problem
  if (!problem) return hidden
  const reason = `Unexpected text between the first two \`---\` lines that is not YAML keys, but is left out as front matter, ${advice}`
  return warning('front-matter-near-miss', reason, problem.place)
}
