import remarkLint from 'remark-quilt/lint'
import {brief, markdownProcessor} from '../support/pipeline.js'

/** What remark-cli does with one file: its messages, and what `--output` would write. */
export function lint(input, options, {before = [], after = []} = {}) {
  const file = markdownProcessor([...before, [remarkLint, options], ...after]).processSync(input)
  return {
    file,
    messages: file.messages.map(brief).sort((a, b) => parseInt(a, 10) - parseInt(b, 10)),
    output: String(file)
  }
}

/** Every marker that is on by default, with the blank lines that keep it apart from Markdown. */
export const everyMarker = `---
title: All of it
description: Every marker.
---

---
layout: two-column
id: top
---

Left.

|||

<!-- block:id=offer_1 -->

* one
* two

<!-- end-block:id=offer_1 -->

---
layout: single
---

## Rates

--- meta
uuid: rates_1
tags: [a, b]
---

±tip

> Wear a hat.

±tip

±hours
{"opens": "09:30", "days": [1, 2]}
±hours

## Elsewhere

@[snippet](rates_1)

@[reference](rates_1)

::include{file="./_part.md#a"}

::include[./_part.md]

---!md#note[level=1]

Typed *text*.

---!mermaid#flow
graph TD; A-->B
`

export const partial = {'_part.md': '# A\n\nFrom the partial.\n'}
