import type {Element, ElementContent, Properties, Root} from 'hast'
import rehypeStringify from 'rehype-stringify'
import {unified} from 'unified'
import type {Conflict} from '../overlay/index.js'
import {type Counts, type PageStatus, states, summary} from './summary.js'
import {type Change, wordDiff} from './word-diff.js'

const style = `
:root { color-scheme: light dark; --line: #8884 }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 90rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin: 2.5rem 0 0; overflow-wrap: anywhere }
table { border-collapse: collapse; margin: 0.75rem 0 }
th, td { border: 1px solid var(--line); padding: 0.4rem 0.7rem; text-align: start; vertical-align: top }
thead th { background: #8881 }
.counts td { text-align: end; font-variant-numeric: tabular-nums }
.blocks { width: 100%; table-layout: fixed }
.blocks thead th:first-child { width: 10rem }
.blocks tbody th { font-weight: normal; overflow-wrap: anywhere }
.blocks td { white-space: pre-wrap; overflow-wrap: anywhere }
.stale th { border-inline-start: 4px solid #d29922 }
.orphaned th { border-inline-start: 4px solid #f85149 }
del { background: #f8514944 }
ins { background: #3fb95044; text-decoration: none }
code, em { font-size: 0.85em; opacity: 0.8 }
summary { cursor: pointer }
`

type Child = ElementContent | string

/** Text only ever becomes a text node, so nothing in a page or an overlay is markup here. */
function h(tagName: string, properties: Properties, ...children: Child[]): Element {
  return {
    type: 'element',
    tagName,
    properties,
    children: children.map((child) => (typeof child === 'string' ? {type: 'text', value: child} : child))
  }
}

const cell = (...children: Child[]): Element => h('td', {dir: 'auto'}, ...children)

function table(className: string, columns: string[], rows: Element[]): Element {
  const head = h('thead', {}, h('tr', {}, ...columns.map((column) => h('th', {scope: 'col'}, column))))
  return h('table', {className: [className]}, head, {...h('tbody', {}), children: rows})
}

/** One file with no script and no request, which can be sent to a translator. */
export function reviewPage(pages: readonly PageStatus[], total: Counts): string {
  const sorted = pages.toSorted(
    (left, right) => Math.sign(right.conflicts.length) - Math.sign(left.conflicts.length)
  )
  const rows = sorted.map((page, index) =>
    h(
      'tr',
      {},
      h('th', {scope: 'row'}, h('a', {href: `#page-${index}`}, page.file)),
      ...states.map((state) => h('td', {}, String(page[state])))
    )
  )
  const head = h(
    'head',
    {},
    h('meta', {charSet: 'utf-8'}),
    h('meta', {name: 'viewport', content: 'width=device-width, initial-scale=1'}),
    h('title', {}, 'Overlay review'),
    h('style', {}, style)
  )
  const body = h(
    'body',
    {},
    h('h1', {}, 'Overlay review'),
    h('p', {}, summary(total)),
    table('counts', ['page', ...states], rows),
    ...sorted.map(section)
  )
  const tree: Root = {type: 'root', children: [{type: 'doctype'}, h('html', {lang: 'en'}, head, body)]}
  return `${unified().use(rehypeStringify).stringify(tree)}\n`
}

function section(page: PageStatus, index: number): Element {
  const line = (number: number): Element => h('th', {scope: 'row'}, `line ${number}`)
  const folded = (label: string, columns: string[], rows: Element[]): Element[] =>
    rows.length > 0
      ? [
          h(
            'details',
            {},
            h('summary', {}, `${rows.length} ${label}`),
            table('blocks', ['Where', ...columns], rows)
          )
        ]
      : []
  return h(
    'section',
    {id: `page-${index}`},
    h('h2', {}, page.file),
    ...(page.conflicts.length > 0
      ? [
          table(
            'blocks',
            ['Conflict', 'Old source', 'New source', 'Overlay'],
            page.conflicts.map(conflictRow)
          )
        ]
      : []),
    ...folded(
      'untouched',
      ['Source'],
      page.untouchedBlocks.map((block) => h('tr', {}, line(block.line), cell(block.markdown)))
    ),
    ...folded(
      'current',
      ['Source', 'Overlay'],
      page.edits.map((edit) =>
        h('tr', {}, line(edit.line), cell(edit.source), cell(edit.local || h('em', {}, edit.action)))
      )
    )
  )
}

function conflictRow({id, kind, was, now, local, position, message}: Conflict): Element {
  const changes: Change[] = now === undefined ? [{type: 'removed', text: was}] : wordDiff(was, now)
  const side = (own: Change['type'], tag: string): Child[] =>
    changes.flatMap(({type, text}): Child[] =>
      type === 'same' ? [text] : type === own ? [h(tag, {}, text)] : []
    )
  return h(
    'tr',
    {className: [kind]},
    h('th', {scope: 'row'}, `${kind}, line ${position.start.line}`, h('br', {}), h('code', {}, id)),
    cell(...side('removed', 'del')),
    cell(...(now === undefined ? [h('em', {}, message)] : side('added', 'ins'))),
    cell(local || h('em', {}, message))
  )
}
