import type {Heading, Nodes, Root} from 'mdast'
import {visit} from 'unist-util-visit'
import {type Problem, warning} from '../../messages/problem.js'
import {percentDecoded} from '../../text/percent.js'
import {headingAnchors, readHeading} from '../../tree/headings.js'
import {descendants} from '../../tree/walk.js'

/** A heading keeps the anchor of its source, so one link serves every language. Gives a warning for each that cannot. */
export function keepAnchors(
  tree: Root,
  before: ReadonlyMap<Heading, string>,
  replaced: ReadonlyMap<Nodes, Nodes>
): Problem[] {
  const problems: Problem[] = []
  const after: ReadonlyMap<Nodes, string> = headingAnchors(tree)
  const kept = new Set(
    [...before].flatMap(([old, name]) => (after.has(replaced.get(old) ?? old) ? name : []))
  )
  const displaced = new Map<string, Heading>()
  for (const [old, name] of before) {
    const heading = (replaced.get(old) ?? old) as Heading
    const now = after.get(heading)
    if (now === undefined || now === name || !name || heading.data?.hProperties?.id) continue
    const {id, title} = readHeading(old)
    if (id === undefined && descendants(old.children).some(isInclude)) {
      const reason =
        'Cannot keep the anchor of a retitled heading that includes text, so links to it break; give the source heading an id, as in `{#name}`'
      problems.push(warning('overlay-dead-link', reason, old.position))
    } else if (readHeading(heading).id !== undefined) addAnchor(heading, name)
    else {
      heading.data = {...heading.data, hProperties: {...heading.data?.hProperties, id: name}}
      const anchorTitle = withPlaceholders(old, title)
      if (id === undefined && anchorTitle.includes('{{')) heading.data.anchorTitle = anchorTitle
      if (!kept.has(now)) displaced.set(now, heading)
    }
  }
  if (displaced.size === 0) return problems

  // The overlay's own links may use the new title.
  visit(tree, (node) => {
    if ((node.type !== 'link' && node.type !== 'definition') || !node.url.startsWith('#')) return
    const name = percentDecoded(node.url.slice(1))
    const heading = displaced.get(name)
    if (heading) addAnchor(heading, name)
    displaced.delete(name)
  })
  return problems
}

const isInclude = (node: Nodes): boolean => node.type === 'textDirective' && node.name === 'include'

/** MDX takes the outer braces of `{{name}}` for those of an expression, so a title lacks them. */
function withPlaceholders({children}: Heading, title: string): string {
  const hasExpression = descendants(children).some(({type}) => type === 'mdxTextExpression')
  return hasExpression ? title.replace(/\{[^{}]+\}/g, '{$&}') : title
}

/** The anchor is an empty text node, because every compiler and every table of contents can handle that type. */
function addAnchor(heading: Heading, id: string): void {
  heading.children.unshift({type: 'text', value: '', data: {hName: 'a', hProperties: {id}}})
}
