// An author changes the source and the copy before one sync.
import {describe, expect, test} from 'vitest'
import {runs} from '../support/documents.js'
import {randomNumbers} from '../support/markdown-noise.js'
import {adopted, en, es, page} from './project.js'

const sync = 'sync docs es --copies copy'

describe('a change that both have', () => {
  const words = {
    docs: [...en, 'Beds', 'Food', 'Compost is good for the soil.'],
    copy: [...es, 'Bancales', 'Comida', 'El abono es bueno para la tierra.']
  }
  /** A slash between spaces is a blank line, and `@n` is a text in the language of each side. */
  const filesOf = (outline, name) =>
    Object.fromEntries(
      Object.entries(words).map(([folder, own]) => [
        `${folder}/${name}`,
        page(...outline.replace(/@(\d)/g, (_, index) => own[index]).split(' / '))
      ])
    )

  test.each([
    ['a paragraph is deleted', '@0 / @1 / @2', '@0 / @2', 0],
    ['a paragraph moves', '@0 / @1 / @2 / @3 / @4', '@0 / @3 / @1 / @2 / @4', 0],
    ['sections change places', '## @5 / @0 / ## @6 / @1', '## @6 / @1 / ## @5 / @0', 0],
    ['items change places', '- @0\n- @1\n- @2', '- @2\n- @0\n- @1', 0],
    ['a paragraph is split', '@0 @1 / @2', '@0 / @1 / @2', 2],
    ['paragraphs are merged', '@0 / @1 / @2', '@0 @1 / @2', 1],
    [
      'code replaces a paragraph, and a paragraph is added',
      '@0 / @1 / @2',
      '@0 / ```js\nb()\n``` / @2 / @7',
      1
    ],
    [
      'a paragraph is replaced by one further down',
      '@0 / ```js\nb()\n``` / @2',
      '```js\nb()\n``` / @0 @7 / @2',
      1
    ],
    ['code is added', '@0 / @1', '@0 / ```js\nb()\n``` / @1', 0],
    ['code changes', '@0 / ```js\na()\n```', '@0 / ```js\nb()\n```', 0],
    ['a key is added', '---\ntitle: @5\n--- / @0', '---\ntitle: @5\norder: 2\n--- / @0', 0],
    ['front matter is added', '@0 / @1', '---\ntitle: @5\n--- / @0 / @1', 1],
    ['a heading becomes a paragraph', '@0 / ## @5 / @1', '@0 / @5 / @1', 0],
    ['a list becomes a table', '- @0\n- @1 / @2', '| @5 |\n| - |\n| @0 |\n| @1 | / @2', 1],
    ['a container gets a title', '::: tip\n@0\n::: / @1', '::: tip @5\n@0\n::: / @1', 1],
    ['a container is put around text', '@0 / @1 / @2 / @3', '@0 / ::: tip\n@1 / @2\n::: / @3', 0],
    ['a container is taken away', '@0 / ::: tip @5\n@1 / @2\n::: / @3', '@0 / @1 / @2 / @3', 0],
    ['a container becomes an alert', '::: tip\n@0\n::: / @1', '> [!TIP]\n> @0 / @1', 0],
    ['text becomes a quote', '@0 / @1 / @2', '@0 / > @1\n>\n> @2', 0],
    ['a list becomes text', '@0 / - @1\n- @2', '@0 / @1 / @2', 0],
    ['text moves into a new container', '@0 / @1 / @2 / @3', '@1 / @2 / ::: tip\n@0\n::: / @3', 0],
    ['text is wrapped and reworded', '@0 / @1 / @2', '@0 / ::: tip\n@1 @7\n::: / @2', 1],
    ['an element is put around text', '@0 / @1', '<Card title="@5">\n  @0\n</Card> / @1', 1, 'a.mdx']
  ])('is made once when %s', async (_, from, to, stale, name = 'a.md') => {
    const {done, write, read, status} = await adopted(filesOf(from, name))
    write(filesOf(to, name))
    await done(sync)
    expect(read(`copy/${name}`)).toBe(filesOf(to, name)[`copy/${name}`])
    expect(await status()).toMatchObject({stale, todo: 0, omitted: 0})
    await done(`${sync} --check`)
  })
})

test('an edit is stale if the copy has only one of two changes that touch each other', async () => {
  const code = '```js\nb()\n```'
  const {done, write, status} = await adopted()
  write({
    'docs/a.md': page(en[0], `> ${en[1]}`, code, ...en.slice(3)),
    'copy/a.md': page(es[0], `> ${es[1]}`, ...es.slice(2))
  })
  await done(sync)
  expect(await status()).toMatchObject({current: 3, stale: 1})
})

describe('a mix of changes to the source, the copy and both', () => {
  const {seed, numRuns} = runs(40)
  const [english, spanish] = [
    'rake sow cover water wait prune graft harvest weed mulch stake thin',
    'rastrilla siembra cubre riega espera poda injerta cosecha escarda acolcha entutora aclara'
  ].map((text) => text.split(' '))

  /** A block has a text for each side. Its number in code is all that a reader of one language could pair it by. */
  function createBlock(number, isCode, isTranslated) {
    const sentence = (own) => `${own[number % 12]} ${own[(number * 5) % 11]} \`bed${number}\`.`
    const docs = isCode ? `\`\`\`js\nbed(${number})\n\`\`\`` : sentence(english)
    return {docs, copy: isCode || !isTranslated ? docs : sentence(spanish), isCode, box: ''}
  }
  const boxed = (text, box) => (box === '>' ? text.replace(/^/gm, '> ') : box ? `${box}\n${text}\n:::` : text)
  const textOf = (blocks, side) => page(...blocks.map((block) => boxed(block[side], block.box)))

  /** Each changes a list of blocks at an index. */
  const changes = {
    add: (blocks, index, block) => blocks.toSpliced(index, 0, block),
    remove: (blocks, index) => blocks.toSpliced(index, 1),
    swap: (blocks, index) => blocks.toSpliced(index, 2, blocks[index + 1], blocks[index]),
    wrap: (blocks, index) =>
      blocks.with(index, {...blocks[index], box: blocks[index].box ? '' : ['>', '::: tip'][index % 2]}),
    edit: (blocks, index) => blocks.with(index, {...blocks[index], copy: `Ahora ${blocks[index].copy}`})
  }

  test.each(Array.from({length: numRuns}, (_, run) => seed + run))(
    'ends in the copy, with seed %i',
    async (own) => {
      const random = randomNumbers(own)
      const below = (count) => Math.floor(random() * count)
      const start = Array.from({length: 16}, (_, number) => createBlock(number, number % 4 === 1, true))
      for (const block of start) block.box = ['', '', '', '::: tip'][below(4)]
      let [docs, copy, wanted] = [start, start, start]
      // From the end, and four blocks apart, so that no change touches another.
      for (const index of [12, 8, 4, 0]) {
        const name = Object.keys(changes)[below(5)]
        const isInCopy = name === 'edit' || below(2) === 0
        const change = (blocks) => changes[name](blocks, index, block)
        const block = createBlock(20 + index, below(2) === 0, isInCopy)
        if (name !== 'edit') docs = change(docs)
        if (isInCopy) copy = change(copy)
        wanted = change(wanted)
      }

      const {done, write, read, status} = await adopted({
        'docs/a.md': textOf(start, 'docs'),
        'copy/a.md': textOf(start, 'copy')
      })
      write({'docs/a.md': textOf(docs, 'docs'), 'copy/a.md': textOf(copy, 'copy')})
      await done(sync)
      expect(read('copy/a.md')).toBe(textOf(wanted, 'copy'))
      expect(await status()).toMatchObject({omitted: 0})
      await done(`${sync} --check`)
    }
  )
})
