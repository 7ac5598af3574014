import remarkQuilt from 'remark-quilt'
import {expect, test} from 'vitest'
import {addresses, findAddress, nodesAt} from '../../dist/lib/tree/address.js'
import {remark, sketch, toHtml} from '../support/pipeline.js'

function at(text, name) {
  const tree = remark([remarkQuilt]).parse(text)
  const target = findAddress(addresses(tree), name)
  return target && sketch({type: 'root', children: nodesAt(tree, target)})
}

test.each([
  ['a region beats an explicit id and a slug', '# X\n\n# B {#x}\n\n±x\nc\n±x', '#x', 'segment#x("c")'],
  ['an explicit id beats a slug', '# X\n\na\n\n# B {#x}\n\nb', '#x', 'heading "b"'],
  ['a slug leaves out the id and the tags', '# A <sup>*b*</sup> {#x}\n\nc', '#a-b', 'heading "c"'],
  ['repeated slugs are numbered', '# A\n\none\n\n# A\n\ntwo', '#a-1', 'heading "two"'],
  ['accents match in any spelling', '# Cafe\u0301\n\na', '#caf%C3%A9', 'heading "a"'],
  ['a section holds deeper headings', '## A\n\n### B\n\nb\n\n# C', '#a', 'heading heading "b"'],
  ['a section ends at a heading inside a region', '## A\n\n±s\na\n\n## B\n±s', '#a', 'heading "a"'],
  ['a section ends with its region', '±s\n## A\na\n±s\nb', '#a', 'heading "a"'],
  ['inherited names are unknown', '# A', '#constructor', undefined]
])('%s', (_, text, name, expected) => {
  expect(at(text, name)).toBe(expected)
})

test.each([
  ['" dough "', 'dough'],
  ['true', 'true'],
  ['007', '007']
])('the uuid %s names the same heading for a snippet and an include', (written, name) => {
  const text = (line) => `# A\n--- meta\nuuid: ${written}\n---\n\nKnead.\n\n# B\n\n${line}\n`
  for (const line of [`@[snippet](${name})`, `::include[#${name}]`])
    expect(toHtml([remarkQuilt], text(line))).toMatch(/<h1>B<\/h1>.*Knead/)
})

test('a heading with an explicit id does not use up its slug as an anchor, but keeps it as an address', () => {
  const text =
    '# Setup {#first}\n\nOne.\n\n# Setup\n--- meta\nuuid: u\n---\n\n# End\n\n@[reference](u)\n\n::include[#setup]'
  expect(toHtml([remarkQuilt], text)).toMatch(/<a href="#setup">Setup<\/a>.*One\./)
})
