// `overlay translate` with a real engine. It needs the system packages `apertium` and `apertium-eng-spa`.
import {execFileSync} from 'node:child_process'
import {readFileSync} from 'node:fs'
import path from 'node:path'
import {expect, test} from 'vitest'
import {cli} from '../support/cli.js'
import {withFiles} from '../support/files.js'
import {beforeAndAfter} from '../translate/machine/structure.js'

const source = `---
title: The garden
slug: garden
---

# The red house

## Water {#water}

The \`water\` option is **important**, see [the house](./house.md#the-red-house) or https://example.org/house.

::: tip The water
Hello {{ name }}, bread & water are <a href="/water">good</a>.
:::

| Name | Picture |
| ---- | ------- |
| \`dog\` | ![The dog](./dog.png) |

- The cat

  \`\`\`sh
  water the garden
  \`\`\`
`

const engine = path.resolve('examples/apertium/engine.js')

test('Apertium translates the words of a page and nothing else, and then only what has changed', () => {
  const cwd = withFiles({'docs/a.md': source})
  const translate = (docs) =>
    cli(['overlay', 'translate', docs, 'es', '--lang', 'es', '--stale', '--engine', engine], {cwd})
  expect(translate('docs')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringContaining('10 entries translated')
  })
  const {stdout} = cli(['overlay', 'apply', 'docs/a.md', 'es/a.po'], {cwd})
  for (const part of ['title: El jardín', '# La casa roja', '## Agua {#water}', '![El perro](./dog.png)'])
    expect(stdout).toContain(part)

  const [root, directory] = ['docs', 'es'].map((name) => path.join(cwd, name))
  const file = {path: path.join(root, 'a.md'), value: source}
  const po = readFileSync(path.join(directory, 'a.po'), 'utf8')
  const {before, after} = beforeAndAfter(file, po, {root, directory})
  expect(after).toEqual(before)
  expect(after).toContain('the-red-house')
  expect(
    beforeAndAfter(file, po.replace('perro](./dog', 'perro](./perro'), {root, directory}).after
  ).not.toEqual(before)

  const changed = withFiles({'a.md': source.replace('The cat', 'The black cat')})
  expect(translate(changed).stdout).toContain('1 entry translated')
})

test('every guide of this manual keeps its structure, code, addresses and anchors', () => {
  const printed = execFileSync(process.execPath, ['test/translate/machine/corpus.js', 'docs/guides'])
  expect(String(printed)).toMatch(/(\d+) pages, \1 translated, 0 with another/)
})
