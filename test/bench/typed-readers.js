import assert from 'node:assert/strict'
import {parse as original} from '@saibotsivad/blockdown'
import {parseBlockdown, parseKeyedBlocks, parseMultidoc, renderKeyedBlocks} from 'remark-quilt/readers'
import {measure, ratio} from './measure.js'
import {ordinaryPages, paragraph} from './pages.js'

const repeat = (count, block) => Array.from({length: count}, (_, index) => block(index)).join('\n')
const times = (count, work) => () => {
  for (let round = 0; round < count; round++) work()
}

const blockdown = (index) =>
  `---!md\n\n## Part ${index}\n\n${paragraph(index)}\n\n- one\n- two\n\n---!mermaid#d${index}[size=large]\n\ngraph TD\n  A --> B\n`
const multidoc = (index) =>
  `--- markdown\n\n${paragraph(index)}\n\n--- code id:c${index} language:js wrap:yes\n\nf()\n`
const keyed = (index) => `@title "Part ${index}"\n@minutes 10\n${paragraph(index)}\n+++\nRight.\n---`

const pages = ordinaryPages().map((page) => `${page.value}\n---!mermaid[wide]\ngraph TD\n`)
for (const [name, texts, rounds] of [
  ['2,000 blocks', [repeat(1000, blockdown)], 40],
  ['20,000 blocks of one line', [repeat(20_000, (index) => `---!a#b${index}[c]\nd`)], 10],
  ['ordinary pages that end in one block', pages, 20]
]) {
  if (texts.length === 1) assert.deepEqual(parseBlockdown(texts[0]), original(texts[0]))
  const reading = (read) => times(rounds, () => texts.map((text) => read(text)))
  await measure(`parseBlockdown / @saibotsivad/blockdown, ${name}`, 1, () =>
    ratio(reading(parseBlockdown), reading(original))
  )
}

const template = '{% for block in content %}{{ block.title }}{{ block.content[0] | safe }}{% endfor %}'
for (const [name, read, block, count, rounds] of [
  ['parseBlockdown', parseBlockdown, blockdown, 500, 40],
  ['parseMultidoc', parseMultidoc, multidoc, 500, 5],
  ['parseKeyedBlocks', parseKeyedBlocks, keyed, 50, 2],
  ['renderKeyedBlocks', (text) => renderKeyedBlocks(text, {template}), keyed, 50, 2]
]) {
  const [small, large] = [repeat(count, block), repeat(count * 10, block)]
  const [readLarge, readSmall] = [times(rounds, () => read(large)), times(rounds * 10, () => read(small))]
  await measure(`${name}, ten times the blocks`, 12, async () => 10 * (await ratio(readLarge, readSmall, 21)))
}
