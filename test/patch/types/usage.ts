// Each `@ts-expect-error` fails the compilation if the line below it compiles.
import {
  applyPatch,
  createDocument,
  createEditor,
  diffTrees,
  patchBuilder,
  type TreeDocument,
  type TreePatch,
  type TreeSchema
} from 'remark-quilt/patch'

interface Menu {
  label: string
  items: Menu[]
}

interface Content {
  Page: Record<string, never>
  Hero: {title: string; image: {url: string; alt?: string}; tags: string[]; at?: Date; 'a/b'?: number}
  Text: {html: string; size: 'small' | 'large'; link: {href: string} | null; extra: Record<string, number>}
  Nav: Menu
}

declare const document: TreeDocument<Content>
declare const patch: TreePatch
const source = createDocument(document)
const builder = patchBuilder({source})
const hero = builder.node('hero', 'Hero')
const text = createEditor(source).node('text', 'Text')

hero
  .set(['title'], 'x', {expect: 'y'})
  .set(['image', 'alt'], 'x')
  .set(['tags', 0], 'x')
  .set(['at'], new Date())
hero.set(['image'], {url: 'x'}).remove(['image', 'alt'], {expect: 'x'}).hideNode('text').build()
text.set(['size'], 'small').set(['link'], null).set(['link', 'href'], 'x').set(['extra', 'any'], 1)
builder.node('nav', 'Nav').set(['items', 0, 'items', 1, 'label'], 'x')
builder.insertNode('root', {id: 'n', type: 'Nav', attrs: {label: '', items: []}, children: []}, {atEnd: true})

// @ts-expect-error: no such type
builder.node('hero', 'Villain')
// @ts-expect-error: no such key
hero.set(['titel'], 'x')
// @ts-expect-error: a key of another type
hero.set(['html'], 'x')
// @ts-expect-error: no such nested key
hero.remove(['image', 'src'])
// @ts-expect-error: through a scalar
hero.set(['title', 'length'], 1)
// @ts-expect-error: into a date
hero.remove(['at', 'getTime'])
// @ts-expect-error: an array takes an index
hero.set(['tags', 'first'], 'x')
// @ts-expect-error: wrong value
hero.set(['title'], 1)
// @ts-expect-error: wrong item
hero.set(['tags', 0], 1)
// @ts-expect-error: an optional key is removed, not set to `undefined`
hero.set(['image', 'alt'], undefined)
// @ts-expect-error: an incomplete object
hero.set(['image'], {alt: 'x'})
// @ts-expect-error: wrong expectation
hero.set(['title'], 'x', {expect: 1})
// @ts-expect-error: not in the union
text.set(['size'], 'huge')
// @ts-expect-error: wrong value in a recursive type
builder.node('nav', 'Nav').set(['items', 0, 'label'], 1)
// @ts-expect-error: the attributes of another type
builder.insertNode('root', {id: 'n', type: 'Hero', attrs: {label: '', items: []}, children: []})
// @ts-expect-error: two positions
builder.moveNode('hero', 'root', {atStart: true, afterId: 'text'})
// @ts-expect-error: wrong attributes in a document
createDocument<Content>({root: {id: 'r', type: 'Nav', attrs: {label: 1, items: []}, children: []}})

const codec = {
  codecId: 'date',
  serialize: (date: Date) => date.toISOString(),
  deserialize: (json: string) => new Date(json)
}
const schema: TreeSchema<Content> = {
  types: {
    Hero: {
      atomicPaths: [['image']],
      adapters: {
        '/at': {equals: (left, right) => left.getTime() === right.getTime(), codec},
        '/a~1b': {equals: (left, right) => left.toFixed() === right.toFixed()}
      }
    }
  }
}
diffTrees(source, createDocument(document, {schema}), {schema})
// @ts-expect-error: no such atomic path
createDocument(document, {schema: {types: {Hero: {atomicPaths: [['picture']]}}}})
// @ts-expect-error: no such pointer
createDocument(document, {schema: {types: {Hero: {adapters: {'/when': {equals: Object.is}}}}}})
// @ts-expect-error: a codec for another kind of value
createDocument(document, {schema: {types: {Hero: {adapters: {'/title': {equals: Object.is, codec}}}}}})

const result = applyPatch(source, patch)
// @ts-expect-error: a conflict has no tree
result.tree
if (result.status === 'applied' && result.materialized.type === 'Hero') {
  result.materialized.attrs.title satisfies string
  // @ts-expect-error: the attributes follow the type
  result.materialized.attrs.html
}
const found = source.nodes.get('text')
if (found?.type === 'Text') {
  found.attrs.size satisfies 'small' | 'large'
  // @ts-expect-error: snapshots are read-only
  found.attrs.html = ''
}

// Without a map of types, anything goes.
const loose = createDocument({
  root: {id: 'r', type: 'A', attrs: {x: 1}, children: [{id: 's', type: 'B', attrs: null, children: []}]}
})
createEditor(loose).node('r', 'C').set(['any', 0], {thing: true})
patchBuilder().node('r', 'A').remove(['x'], {expect: 1})

// A typed schema is enough to type a literal document.
const typed = createDocument({root: {id: 'r', type: 'Page', attrs: {}, children: []}}, {schema})
// @ts-expect-error: wrong value
createEditor(typed).node('hero', 'Hero').set(['title'], 1)
