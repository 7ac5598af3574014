import fc from 'fast-check'

const word = fc.constantFrom('tea', 'water', 'cup', '*hot*', '`pot`', '[leaf](/leaf)', 'お茶', 'brew', 'pour')
const words = fc.array(word, {minLength: 1, maxLength: 5}).map((list) => list.join(' '))
const some = (item, maxLength = 4) => fc.array(item, {minLength: 1, maxLength})
const record = (type, fields) => fc.record({type: fc.constant(type), ...fields}, {noNullPrototype: true})

const leaf = fc.oneof(
  {arbitrary: record('text', {text: some(words, 2).map((lines) => lines.join('\n'))}), weight: 6},
  record('text', {text: fc.tuple(fc.constantFrom('#', '##', '###'), words).map((parts) => parts.join(' '))}),
  record('text', {text: words.map((text) => `\`\`\`js\n${text}\n\n  more\n\`\`\``)}),
  record('text', {
    text: fc.constantFrom('***', '<div>\nHTML\n</div>', 'Same.', 'Title\n=====', '[a]: /a', '$$\nx\n$$')
  })
)
const keys = fc.dictionary(
  fc.constantFrom('title', 'lang', 'tags'),
  fc.constantFrom('a', 'b c', '[1, 2]', '\n  - x\n  - y'),
  {noNullPrototype: true}
)

const {block} = fc.letrec((tie) => ({
  block: fc.oneof(
    {maxDepth: 3, depthIdentifier: 'block'},
    {arbitrary: leaf, weight: 5},
    record('quote', {children: some(tie('block'), 3)}),
    record('box', {text: words, gap: fc.constantFrom('\n', '\n\n'), children: some(tie('block'), 3)}),
    record('list', {
      marker: fc.constantFrom('-', '*', 1, 9),
      loose: fc.boolean(),
      children: some(
        record('item', {
          box: fc.constantFrom('', '', '[x] ', '[ ] '),
          text: words,
          children: fc.array(tie('block'), {maxLength: 2})
        })
      )
    }),
    record('table', {align: fc.constantFrom('-', ':-:'), children: some(record('row', {text: words}))}),
    record('region', {id: fc.constantFrom('a', 'b', 'c'), children: some(tie('block'), 3)})
  )
}))

const top = fc.oneof(
  {arbitrary: block, weight: 10},
  record('section', {keys}),
  record('text', {text: fc.constant('|||')})
)

/** A page as a tree that is easy to edit. */
export const pages = record('page', {
  keys,
  children: fc.array(top, {minLength: 1, maxLength: 8, size: 'max'})
})

const indent = (text, first, rest) =>
  text
    .split('\n')
    .map((line, index) => (index === 0 ? first + line : line ? rest + line : rest.trimEnd()))
    .join('\n')
const yaml = (pairs) =>
  Object.entries(pairs)
    .map(([key, value]) => `${key}:${value.startsWith('\n') ? '' : ' '}${value}\n`)
    .join('')

export function write(node) {
  const body = () => node.children.map(write).join('\n\n')
  if (node.type === 'page') return `${yaml(node.keys) && `---\n${yaml(node.keys)}---\n\n`}${body()}\n`
  if (node.type === 'section') return `---\nlayout: single\n${yaml(node.keys)}---`
  if (node.type === 'quote') return indent(body(), '> ', '> ')
  if (node.type === 'box') return `::: tip ${node.text}${node.gap}${body()}${node.gap}:::`
  if (node.type === 'region')
    return `<!-- block:id=${node.id} -->\n\n${body()}\n\n<!-- end-block:id=${node.id} -->`
  if (node.type === 'table') {
    const [head = '| a | b |', ...rows] = node.children.map(({text}) => `| ${text} | cell |`)
    return [head, `| ${node.align} | - |`, ...rows].join('\n')
  }
  if (node.type !== 'list') return node.text
  return node.children
    .map(({box, text, children}, index) => {
      const marker = typeof node.marker === 'number' ? `${node.marker + index}. ` : `${node.marker} `
      const rest = children.map(
        (child, at) =>
          (at === 0 && child.type === 'list' && child.marker !== 9 ? '\n' : '\n\n') + write(child)
      )
      return indent(box + text + rest.join(''), marker, ' '.repeat(marker.length))
    })
    .join(node.loose ? '\n\n' : '\n')
}

export const changes = fc.array(
  fc.record({
    verb: fc.constantFrom('reword', 'reword', 'remove', 'insert', 'move', 'set'),
    at: fc.nat(),
    to: fc.nat(),
    words,
    block,
    keys
  }),
  {minLength: 1, maxLength: 5}
)

/** What an author does to a copy. */
export function edit(page, list) {
  const copy = structuredClone(page)
  const places = (node) =>
    (node.children ?? []).flatMap((child, index) => [{parent: node, child, index}, ...places(child)])
  const holds = ({type}) => (type === 'list' || type === 'table' ? type : 'flow')
  for (const {verb, at, to, words, block, keys} of structuredClone(list)) {
    const all = places(copy)
    if (all.length === 0) break
    const {parent, child, index} = all[at % all.length]
    if (verb === 'reword' && child.text) child.text = child.text.replace(/^(#+ )?[\s\S]*/, `$1${words}`)
    if (verb === 'remove' || verb === 'move') parent.children.splice(index, 1)
    if (verb === 'insert')
      parent.children.splice(
        index,
        0,
        holds(parent) === 'flow' ? block : {...child, text: words, children: []}
      )
    if (verb === 'move') {
      const open = places(copy).filter((place) => holds(place.parent) === holds(parent))
      const place = open[to % open.length] ?? {parent, index}
      place.parent.children.splice(place.index + (to % 2), 0, child)
    }
    if (verb === 'set') {
      Object.assign(child, {
        keys,
        loose: !child.loose,
        box: child.box ? '' : '[x] ',
        align: '-:',
        gap: '\n',
        id: 'z',
        marker: to % 2 ? '+' : 3
      })
      if (to % 3 === 0) copy.keys = keys
    }
  }
  return copy
}
