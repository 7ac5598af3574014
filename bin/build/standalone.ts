import {readFileSync} from 'node:fs'
import {createRequire} from 'node:module'
import type {Element, ElementContent, Root as Hast, Properties} from 'hast'
import type {Heading, Paragraph, Root} from 'mdast'
import type {VFile} from 'vfile'
import {headingAnchors, readHeading} from '../../lib/tree/headings.js'
import type {Section} from '../../lib/tree/nodes.js'
import {blocksIn} from '../../lib/tree/walk.js'

let stylesheet: string | undefined

/** Shows each section's titles, and gives headings their anchors. Returns the first title on the page. */
export function addTitles(tree: Root): string | undefined {
  const anchors = headingAnchors(tree)
  const titles: (string | undefined)[] = []
  for (const node of blocksIn(tree)) {
    if (node.type === 'heading') titles.push(addAnchor(node, anchors.get(node)))
    else if (node.type === 'section') titles.push(addHeader(node))
  }
  return titles.find(Boolean)
}

function addAnchor(heading: Heading, anchor: string | undefined): string {
  heading.data = {...heading.data, hProperties: {id: anchor, ...heading.data?.hProperties}}
  return readHeading(heading).title
}

function addHeader(section: Section): string | undefined {
  const {layout, title, subTitle, description} = section.attributes
  const lines = [
    element(layout === 'intro' ? 'h1' : 'h2', {}, textOf(title)),
    element('p', {dataSubTitle: ''}, textOf(subTitle)),
    element('p', {dataDescription: ''}, textOf(description))
  ].filter((line) => line.children.length > 0)
  const header: Paragraph = {type: 'paragraph', children: [], data: {hName: 'header', hChildren: lines}}
  if (lines.length > 0) section.children.unshift(header)
  return textOf(title)
}

/** A whole HTML document around a page. It is built as a tree, so that titles stay text. */
export function toDocument(content: Hast, file: VFile, firstTitle: string | undefined): Hast {
  const {title, description, lang} = file.data.quilt?.matter ?? {}
  const head = [
    element('meta', {charSet: 'utf-8'}),
    element('meta', {name: 'viewport', content: 'width=device-width, initial-scale=1'}),
    element('title', {}, textOf(title) ?? firstTitle ?? file.stem ?? 'Untitled'),
    ...(textOf(description) ? [element('meta', {name: 'description', content: textOf(description)})] : []),
    element('style', {}, readStylesheet())
  ]
  const main = element('main', {}, content.children as ElementContent[])
  const html = element('html', {lang: textOf(lang)}, [element('head', {}, head), element('body', {}, [main])])
  return {type: 'root', children: [{type: 'doctype'}, {type: 'text', value: '\n'}, html]}
}

function readStylesheet(): string {
  const layouts = createRequire(import.meta.url).resolve('remark-quilt/style.css')
  stylesheet ??= [layouts.replace(/layouts\.css$/, 'page.css'), layouts]
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n')
  return stylesheet
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined
}

function element(tagName: string, properties: Properties, content: string | ElementContent[] = []): Element {
  return {
    type: 'element',
    tagName,
    properties,
    children: typeof content === 'string' ? [{type: 'text', value: content}] : content
  }
}
