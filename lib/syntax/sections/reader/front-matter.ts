import {isFence} from '../../../markers/fences.js'
import {error} from '../../../messages/problem.js'
import {cleanText} from '../../../text/decode.js'
import {firstKey, splitAtFence} from '../../../text/front-matter.js'
import type {Attributes} from '../../../values/attributes.js'
import {requireText} from '../../../values/options.js'
import {readYaml} from '../../../yaml/read.js'
import {contentError, MarkdownContentError} from './errors.js'

export interface ParsedFrontMatterBlock {
  frontMatter: Attributes
  /** The text between the two `---` lines. */
  yaml: string
  /** All after the closing line, with LF line ends. */
  body: string
}

const top = {line: 1, column: 1}

/** Splits off and reads the YAML block that a text starts with. Throws a `MarkdownContentError`. */
export function parseFrontMatterBlock(
  raw: string,
  labels?: {frontMatterLabel?: string | undefined; missingFrontMatterMessage?: string | undefined} | null
): ParsedFrontMatterBlock {
  requireText(raw, 'parseFrontMatterBlock')
  const label = labels?.frontMatterLabel ?? 'the front matter'
  const text = cleanText(raw)
  if (!text.startsWith('---')) {
    const cause = text.trimStart().startsWith('---') ? ', with no blank line or space before it' : ''
    const message =
      labels?.missingFrontMatterMessage ?? `Cannot find ${label}, expected \`---\` on line 1${cause}`
    throw new MarkdownContentError('MISSING_PAGE_FRONT_MATTER', message, [{path: [], message, ...top}])
  }
  const split = isFence(text.split('\n', 1)[0] ?? '') && splitAtFence(text)
  if (!split) {
    const reason = `Cannot find the bounds of ${label}, expected a line of only \`---\` above and below its keys`
    throw contentError('INVALID_FRONT_MATTER_BLOCK', [error('front-matter-near-miss', reason, top)])
  }
  const {value, problem} = readYaml(split.yaml, firstKey)
  if (problem)
    throw contentError('INVALID_FRONT_MATTER_BLOCK', [{...problem, reason: `In ${label}: ${problem.reason}`}])
  return {frontMatter: value, ...split}
}
