// One page that needs every plugin, valid as Markdown and as MDX, and what any host must make of it.
import {posix} from 'node:path'
import {diffMarkdown} from 'remark-quilt/overlay'
import {expect} from 'vitest'

const page = `---
title: Everything
date: 2026-01-02
motto: \${import-first-line:./_every/motto.txt}
---

# Everything

---
layout: two-column
id: columns
title: \${import-first-line:./_every/motto.txt}
---

Left at 10:30am.

|||

<!-- block:id=offer -->

Right.

<!-- end-block:id=offer -->

---
layout: single
---

±hours
{"opens": "09:30", "days": [1, 2]}
±hours

±tip

Wear a hat.

±tip

## Terms

--- meta
uuid: terms
---

Pay on return.

## Again

±again

@[snippet](terms)

@[reference](terms)

::include{file="./_every/partial.md#part"}

±again

---!md#note

Typed *text*.

---!shell#raw
# a heading {#id}
:::note A title
import {x} from <y>
`

const partial =
  '# Skipped\n\n## Part\n\nA <abbr title="Hello">HTML</abbr> partial {with braces}.\n\n<!-- a comment -->\n'

/** The page, what it imports, and their overlays. */
export function everyPlugin(extension, {pages = '', overlays = 'overlays'} = {}) {
  const translated = page
    .replace('Wear a hat.', 'Mettez un chapeau.')
    .replace('title: Everything', 'title: Tout')
  return {
    [posix.join(pages, `every-${extension}.${extension}`)]: page,
    [posix.join(pages, '_every/motto.txt')]: 'Go with the flow\n',
    [posix.join(pages, '_every/partial.md')]: partial,
    [`${overlays}/every-${extension}.overlay.json`]: JSON.stringify(
      diffMarkdown(page, translated, {format: extension})
    ),
    [`${overlays}/_every/partial.overlay.md`]: ':::insert{into="#part"}\nAjouté.\n:::\n'
  }
}

export function expectEveryPlugin({text, texts, values}) {
  expect(values('section#columns', 'dataTitle')).toEqual(['Go with the flow'])
  expect(texts('#columns > [data-part]')).toEqual(['Left at 10:30am.', 'Right.'])
  expect(text('[data-block=offer]')).toBe('Right.')
  expect(texts('[data-segment=hours]')).toEqual([''])
  expect(text('[data-segment=tip]')).toBe('Mettez un chapeau.')
  expect(texts('[data-segment=again] > p')).toEqual([
    'Pay on return.',
    'Terms',
    'A HTML partial {with braces}.',
    'Ajouté.'
  ])
  expect(values('[data-segment=again] > p > a', 'href')).toEqual([expect.stringMatching(/#terms$/)])
  expect(values('[data-segment=again] abbr', 'title')).toEqual(['Hello'])
  expect(text('[data-block=note] em')).toBe('text')
  expect(text('pre code')).toMatch(/^# a heading \{#id\} ?:::note A title ?import \{x\} from <y>$/)
  expect(text()).not.toMatch(/uuid|Skipped|±|a comment/)
}

/** The syntaxes that are off unless asked for. */
export const dialects = {
  options: {sections: false, keyedBlocks: true, typedBlocks: {dialect: 'multidoc'}},
  keyed:
    '---\ntitle: Keyed\n---\n\n@tone "calm"\n\nOne.\n\n---\n\n@size {"w": 2}\n@tone "wild"\n\nTwo.\n\n+++\n\nThree.\n',
  multidoc:
    '---\ntitle: Multidoc\n---\n\n--- markdown\nSome *text*.\n\n--- code language:js\nlet a = {b: 1}\n'
}

export function expectDialects(keyed, multidoc) {
  expect(keyed.values('section[data-tone]', 'dataTone')).toEqual(['calm', 'wild'])
  expect(keyed.texts('[data-tone=wild] > [data-part]')).toEqual(['Two.', 'Three.'])
  expect(multidoc.text('em')).toBe('text')
  expect(multidoc.text('pre code')).toBe('let a = {b: 1}')
}
