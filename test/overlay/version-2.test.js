import remarkDirective from 'remark-directive'
import remarkFrontmatter from 'remark-frontmatter'
import remarkOverlay, {applyOverlay, diffMarkdown, rebaseOverlay} from 'remark-quilt/overlay'
import remarkStringify from 'remark-stringify'
import {describe, expect, test} from 'vitest'
import {remark} from '../support/pipeline.js'

/** The kind and new text of each edit. Also checks that the overlay gives the copy back. */
function editsOf(base, copy, options) {
  const overlay = diffMarkdown(base, copy, options)
  expect(applyOverlay(base, overlay)).toEqual({markdown: copy, conflicts: []})
  return overlay.ops.map(
    (op) => `${op.node?.type ?? op.nodeId.split('-')[0]} ${op.value ?? op.node?.attrs.markdown ?? '-'}`
  )
}
const replay = (base, copy, next, options) => applyOverlay(next, diffMarkdown(base, copy), options)

describe('blocks', () => {
  test.each([
    [
      'a directive',
      ':::tip[Hot]\nTea.\n:::\n',
      ':::tip[Chaud]\nThé.\n:::\n',
      ['title :::tip[Chaud]', 'p Thé.']
    ],
    ['a VitePress container', '::: tip Hot\nTea.\n:::\n', '::: tip Hot\nThé.\n:::\n', ['p Thé.']],
    [
      'nested containers',
      '::::a\n:::b\nTea.\n:::\nCup.\n::::\n',
      '::::a\n:::b\nThé.\n:::\nTasse.\n::::\n',
      ['p Thé.', 'p Tasse.']
    ],
    [
      'a container in an item',
      '- A\n\n  :::tip\n  - Tea\n  :::\n',
      '- A\n\n  :::tip\n  - Thé\n  - Eau\n  :::\n',
      ['p Thé', 'item - Eau']
    ],
    [
      'a container around HTML',
      ':::tip\n<b>\nTea\n</b>\n:::\n',
      ':::tip\n<b>\nThé\n</b>\n:::\n',
      ['html <b>\nThé\n</b>']
    ],
    [
      'a container that is not closed',
      ':::tip Hot\nTea.\n',
      ':::tip Chaud\nThé.\n',
      ['title :::tip Chaud', 'p Thé.']
    ],
    ['an added container', 'Tea.\n', 'Tea.\n\n:::tip\nNote.\n:::\n', ['box :::tip\nNote.\n:::']],
    ['a removed container', 'Tea.\n\n:::tip\nNote.\n:::\n', 'Tea.\n', ['box -']],
    [
      'blank lines at fences',
      'A\n:::tip\nTea.\n\n:::\n\nB\n',
      'A\n\n:::tip\n\nThé.\n:::\nB\n',
      ['box before top', 'p Thé.']
    ],
    [
      'fences in code',
      '```\n:::tip\nTea.\n:::\n```\n',
      '```\n:::tip\nThé.\n:::\n```\n',
      ['code ```\n:::tip\nThé.\n:::\n```']
    ],
    ['an alert', '> [!NOTE]\n> Tea.\n', '> [!NOTE] Avis\n> Thé.\n', ['title [!NOTE] Avis', 'p Thé.']],
    ['brackets later in a quote', '> Tea.\n> [!NOTE]\n', '> Thé.\n> [!NOTE]\n', ['p Thé.\n[!NOTE]']],
    [
      'maths',
      'So:\n$$\na\n\n- b\n$$\nDone.\n',
      'Donc :\n$$\na\n\n- c\n$$\nDone.\n',
      ['p Donc :', 'math $$\na\n\n- c\n$$']
    ],
    ['a backslash in a formula', 'A ${x}$.\n', 'A $\\{x\\}$.\n', ['p A $\\{x\\}$.']],
    [
      'TOML',
      '+++\ntitle = "Tea"\n# c\ntags = [\n  "a",\n]\n\n[menu]\nname = "Tea"\nweight = 1\n+++\n\nHi\n',
      '+++\ntitle = "Thé"\n# c\ntags = [\n  "b",\n]\n\n[menu]\nname = "Thé"\nweight = 1\n+++\n\nHi\n',
      ['field title = "Thé"', 'field tags = [\n  "b",\n]', 'field [menu]\nname = "Thé"\nweight = 1']
    ],
    ['added TOML', 'Hi\n', '+++\nlang = "fr"\n+++\n\nHi\n', ['field lang = "fr"']]
  ])('%s', (_, base, copy, edits) => {
    expect(editsOf(base, copy)).toEqual(edits)
    expect(editsOf(...[base, copy].map((text) => text.replaceAll('\n', '\r\n')))).toEqual(edits)
  })

  test('MDX does not read the braces of a formula or a fence', () => {
    const make = (word) => `:::tip{.wide}\n${word} $\\text{a b}<c$.\n:::\n\n$$\n\\frac{a b}{c}\n$$\n`
    expect(editsOf(make('Tea'), make('Thé'), {format: 'mdx'})).toEqual(['p Thé $\\text{a b}<c$.'])
  })
})

describe('a source that changes', () => {
  const [base, copy] = [':::note Hot\nTea.\n\nCup.\n:::\n', ':::note Chaud\nThé.\n\nTasse.\n:::\n']

  test('a container gains a paragraph, or has its title respelled', () => {
    expect(replay(base, copy, ':::note[Hot]\nTea.\n\nCup.\n\nSit.\n:::\n')).toEqual({
      markdown: ':::note Chaud\nThé.\n\nTasse.\n\nSit.\n:::\n',
      conflicts: []
    })
  })

  test('a title is never shown without its container', () => {
    expect(replay(base, copy, 'Tea.\n\nCup.\n', {onConflict: 'local'})).toMatchObject({
      markdown: 'Thé.\n\nTasse.\n',
      conflicts: [{kind: 'orphaned', local: ':::note Chaud'}]
    })
  })

  test('a backslash counts in a formula, but not between two prices', () => {
    expect(replay('Set ${x}$.\n', 'Ensemble ${x}$.\n', 'Set $\\{x\\}$.\n').conflicts).toHaveLength(1)
    expect(replay('$5 (or $6).\n', '5 $ (ou 6 $).\n', '$5 \\(or $6).\n').conflicts).toEqual([])
  })

  test('a TOML key keeps its edit when another changes', () => {
    const make = (title, weight) => `+++\ntitle = "${title}"\nweight = ${weight}\n+++\n`
    expect(replay(make('Tea', 1), make('Thé', 1), make('Tea', 2))).toEqual({
      markdown: make('Thé', 2),
      conflicts: []
    })
  })

  test.each([[[]], [[remarkDirective]]])('the plugin agrees, whatever the host reads (%#)', (plugins) => {
    const [source, translated] = [base, copy].map((text) => text.replace(/ (\w+)/, '[$1]'))
    const overlaid = remark([
      remarkStringify,
      ...plugins,
      [remarkOverlay, {overlays: diffMarkdown(source, translated)}]
    ])
    expect(String(overlaid.processSync(source))).toBe(
      String(remark([remarkStringify, ...plugins]).processSync(translated))
    )
  })
})

test.each([
  ['in the text', (base) => ({value: base}), (file) => String(file).includes('title = "Thé"')],
  [
    'that the host has taken off',
    () => ({value: 'Hi\n', data: {matter: {title: 'Tea', menu: {name: 'Tea'}}}}),
    ({data: {matter}}) => matter.title === 'Thé' && matter.menu.name === 'Thé'
  ]
])('the plugin overlays TOML %s', (_, input, isOverlaid) => {
  const [base, copy] = ["'Tea'", '"Thé"'].map(
    (text) => `+++\ntitle = ${text}\n[menu]\nname = ${text}\n+++\n\nHi\n`
  )
  const plugins = [
    remarkStringify,
    [remarkFrontmatter, ['toml']],
    [remarkOverlay, {overlays: diffMarkdown(base, copy)}]
  ]
  const file = remark(plugins).processSync(input(base))
  expect([file.messages, isOverlaid(file)]).toEqual([[], true])
})

describe('version 1', () => {
  const [base, copy] = [':::tip\nTea.\n:::\n', ':::tip\nThé.\n:::\n']
  const guards = [{kind: 'attrEquals', nodeId: 'p-0000000', path: '/markdown', value: base.trim()}]
  const previous = {
    format: 'tree-patch/v1',
    patchId: 'overlay',
    ops: [{opId: 'a', kind: 'setAttr', nodeId: 'p-0000000', path: '/markdown', guards, value: copy.trim()}],
    metadata: {overlayVersion: 1, syntax: {format: 'md'}, outline: ['p-0000000']}
  }

  test('reads a container as a paragraph, also after a rebase', () => {
    const {overlay} = rebaseOverlay(base, previous)
    expect([overlay.metadata.overlayVersion, applyOverlay(base, overlay).markdown]).toEqual([1, copy])
  })

  test('becomes version 2 in a diff, unless it has unresolved edits', () => {
    expect(diffMarkdown(base, copy, {previous}).metadata.overlayVersion).toBe(2)
    const next = base.replace('Tea', 'Hot tea')
    const kept = diffMarkdown(next, next, {previous})
    expect([kept.metadata.overlayVersion, applyOverlay(next, kept).conflicts[0].local]).toEqual([
      1,
      copy.trim()
    ])
  })
})
