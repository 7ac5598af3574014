import {expect, test} from 'vitest'
import {cli} from '../support/cli.js'
import {withFiles} from '../support/files.js'

const page = `---
title: T
---

# Guide

---
layout: two-column
id: cols
---

* as _written_

|||

::include{file="./part.md"}

---
layout: single
---

## Data {#numbers}

> ±json
> [1, 2]
> ±json

## End
`
const extract = (argument, ...flags) =>
  cli(['extract', argument, ...flags], {
    cwd: withFiles({'c#.md': page, 'part.md': 'Imported.', 'unwrap.json': '{"unwrap": true}'})
  })

test('prints the front matter and each region with its Markdown', () => {
  expect(JSON.parse(extract('c#.md', '--config', 'unwrap.json').stdout)).toMatchObject({
    matter: {title: 'T'},
    regions: [
      {
        id: 'cols',
        attributes: {layout: 'two-column'},
        position: {start: {line: 7}},
        regions: [{markdown: '* as _written_'}, {markdown: 'Imported.'}]
      },
      {type: 'section', regions: [{type: 'segment', id: 'json', value: [1, 2]}]}
    ]
  })
})

test('an address picks a region, or a heading’s section', () => {
  expect(JSON.parse(extract('c#.md#cols').stdout).regions).toMatchObject([{type: 'section', id: 'cols'}])
  expect(JSON.parse(extract('c#.md#numbers').stdout).regions).toMatchObject([
    {type: 'heading', markdown: '## Data {#numbers}\n\n> ±json\n> [1, 2]\n> ±json', regions: [{id: 'json'}]}
  ])
})

test('an unknown address lists the known ones', () => {
  expect(extract('c#.md#colz')).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/did you mean `#cols`.*`#guide`.*unknown-address/)
  })
})

test('reads standard input, and MDX', () => {
  expect(JSON.parse(cli(['extract', '#a'], {input: '±a\nx\n±a'}).stdout).regions[0].markdown).toBe('x')
  const cwd = withFiles({'a.mdx': '{/* block:id=a */}\n<Box n={1} />\n{/* end-block:id=a */}'})
  expect(JSON.parse(cli(['extract', 'a.mdx'], {cwd}).stdout).regions[0].markdown).toBe('<Box n={1} />')
})

test('an address may name region comments', () => {
  const cwd = withFiles({'a.md': 'No\n\n<!-- #region x -->\n* _yes_\n<!-- #endregion -->\n'})
  expect(JSON.parse(cli(['extract', 'a.md#x'], {cwd}).stdout).regions).toMatchObject([
    {type: 'comments', id: 'x', markdown: '* _yes_'}
  ])
})
