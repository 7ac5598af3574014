import type {Element, ElementContent, Properties, Root} from 'hast'
import rehypeStringify from 'rehype-stringify'
import {unified} from 'unified'
import type {Conflict} from '../../overlay/index.js'
import {type Change, wordDiff} from '../word-diff.js'
import type {FileStatus, ListedBlock} from './page-status.js'
import {type Counts, type LanguageStatus, percentOf, summary, totalOf} from './summary.js'

const style = `
:root { color-scheme: light dark; --line: #8884 }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 90rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin: 2.5rem 0 0; overflow-wrap: anywhere }
table { border-collapse: collapse; margin: 0.75rem 0 }
th, td { border: 1px solid var(--line); padding: 0.4rem 0.7rem; text-align: start; vertical-align: top }
thead th { background: #8881 }
.counts td { text-align: end; font-variant-numeric: tabular-nums }
.counts tbody th { font-weight: normal; overflow-wrap: anywhere }
.counts .none { opacity: 0.45 }
.counts .done { white-space: nowrap; text-align: start }
.bar { display: inline-flex; width: min(12rem, 18vw); height: 0.7rem; margin-inline-end: 0.6rem; border-radius: 0.35rem; overflow: hidden; background: #8883 }
.bar .current { background: #3fb950 }
.bar .stale { background: #d29922 }
@media (max-width: 40rem) { body { font-size: 12px; padding: 0 0.4rem } th, td { padding: 0.25rem } .bar { display: none } .counts { display: block; overflow-x: auto } .blocks thead th:first-child { width: 4.5rem !important } }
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
  return h('table', {className: className.split(' ')}, head, {...h('tbody', {}), children: rows})
}

const shown = ['current', 'stale', 'orphaned', 'todo', 'omitted'] as const

/** A row of the overview: a name, a bar, and the counts. */
function progressRow(name: Child, counts: Counts): Element {
  const whole = counts.current + counts.stale + counts.todo
  const part = (state: 'current' | 'stale'): Element =>
    h('span', {
      className: [state],
      style: `width:${whole ? ((100 * counts[state]) / whole).toFixed(1) : state === 'current' ? 100 : 0}%`
    })
  const bar = h('span', {className: ['bar'], ariaHidden: 'true'}, part('current'), part('stale'))
  const numbers = shown.map((state) =>
    h('td', counts[state] ? {} : {className: ['none']}, String(counts[state]))
  )
  return h(
    'tr',
    {},
    h('th', {scope: 'row'}, name),
    h('td', {className: ['done']}, bar, `${Math.floor(percentOf(counts))}%`),
    ...numbers
  )
}

/** One file with no script and no request, which can be sent to a translator. */
export function reviewPage(pages: readonly FileStatus[], languages: readonly LanguageStatus[]): string {
  const urgency = ({conflicts, todo}: FileStatus): number => (conflicts.length > 0 ? 2 : Math.sign(todo))
  const byLanguage = languages.map(({language}) =>
    pages.filter((page) => page.language === language).sort((left, right) => urgency(right) - urgency(left))
  )
  const ids = new Map(byLanguage.flat().map((page, index) => [page, `page-${index}`]))
  const link = (id: string | undefined, text: string): Element => h('a', {href: `#${id}`}, text)
  const columns = ['done', ...shown]
  const overview = languages.flatMap(({language}, index) => [
    h('h2', {id: `language-${index}`}, `Pages: ${language}`),
    table(
      'counts',
      ['page', ...columns],
      (byLanguage[index] ?? []).map((page) => progressRow(link(ids.get(page), page.file), page))
    )
  ])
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
    h('p', {}, summary(totalOf(pages), [...shown, 'machine'])),
    table(
      'counts languages',
      ['language', ...columns],
      languages.map((row, index) => progressRow(link(`language-${index}`, row.language), row))
    ),
    ...overview
  )
  for (const [page, id] of ids) body.children.push(section(page, id, languages.length > 1))
  const tree: Root = {type: 'root', children: [{type: 'doctype'}, h('html', {lang: 'en'}, head, body)]}
  return `${unified().use(rehypeStringify).stringify(tree)}\n`
}

function section(page: FileStatus, id: string, namesLanguage: boolean): Element {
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
  const listed = (label: string, blocks: ListedBlock[]): Element[] =>
    folded(
      label,
      ['Source'],
      blocks.map((block) => h('tr', {}, line(block.line), cell(block.markdown)))
    )
  const conflicts = page.conflicts.map(conflictRow)
  const edits = page.edits.map((edit) =>
    h('tr', {}, line(edit.line), cell(edit.source), cell(edit.local || h('em', {}, edit.action)))
  )
  return h(
    'section',
    {id},
    h('h2', {}, namesLanguage ? `${page.file} (${page.language})` : page.file),
    ...(conflicts.length > 0
      ? [table('blocks', ['Conflict', 'Old source', 'New source', 'Overlay'], conflicts)]
      : []),
    ...listed('to do', page.todoBlocks),
    ...listed('left out', page.omittedBlocks),
    ...folded('current', ['Source', 'Overlay'], edits)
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
