// Walks at random through edits of the source, the copies and the PO files, with syncs between them. Each piece of
// source has a mark such as `b7`, and each translation has that mark and one of its own, such as `t12`.
import {expect, test} from 'vitest'
import {readCatalog, withCurrentText, writeCatalog} from '../../dist/lib/overlay/index.js'
import {syncLanguage} from '../../dist/lib/translate/sync/sync.js'

const runs = Number(process.env.PROPERTY_RUNS ?? 15)
const firstSeed = Number(process.env.PROPERTY_SEED ?? 1)
const words =
  'rake bed sow rows cover soil water gently wait week thin shoots pick beans dig deep frost hose'.split(' ')

const shapes = [
  (text) => text,
  (text) => text,
  (text) => text,
  (text) => `## ${text}`,
  (text) => `- ${text}`,
  (text) => `> ${text}`,
  (text) => `::: tip\n${text}\n:::`,
  (text) => `| ${text} | \`x\` |\n| - | - |`,
  (text) => `\`\`\`js\n// ${text}\nrun()\n\`\`\``
]

function createWalk(seed) {
  let state = seed * 2654435761
  const below = (limit) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0
    return (state >>> 8) % limit
  }
  const pick = (items) => items[below(items.length)]
  let marks = 0
  const sentence = () => Array.from({length: 3 + below(5)}, () => pick(words)).join(' ')
  const createBlock = () => ({
    mark: `b${++marks}`,
    words: sentence(),
    link: below(3) ? 0 : 1,
    shape: below(shapes.length)
  })
  const phrase = ({mark, words, link}) => `So ${words} ${mark}${link ? ` [see](/${link})` : ''}.`
  const pages = new Map(['a.md', 'b.md'].map((name) => [name, Array.from({length: 5}, createBlock)]))
  const files = {po: new Map(), copy: new Map(), record: new Map()}
  /** The translations that nobody has overwritten. */
  const written = new Set()
  const accepted = new Set()
  let clashing = []
  const overwrite = (old, mark) => {
    for (const own of old.match(/\bt\d+/g) ?? []) written.delete(own)
    written.add(`t${++marks}`)
    // An edit of a stale block accepts it for its new source, whatever mark it has.
    const isStale = (entry) => entry.fuzzy && entry.text.includes(old)
    if (
      [...files.po.values()].some((text) => readCatalog(text).entries.some(isStale)) ||
      accepted.has(/t\d+/.exec(old)?.[0])
    )
      accepted.add(`t${marks}`)
    return `Pues t${marks} ${mark}${/ \[\w+\]\(\/\d+\)/.exec(old)?.[0].replace('see', 'mira') ?? ''}.`
  }
  const anyPage = () => pick([...pages.values()])
  const place = (block, page = anyPage()) => block && page.splice(below(page.length + 1), 0, block)
  const take = (page = anyPage()) => page.length > 1 && page.splice(below(page.length), 1)[0]

  const edits = {
    reword() {
      const block = pick(anyPage())
      block.words += ` ${pick(words)}`
    },
    relink() {
      const block = pick(anyPage())
      block.link &&= block.link + 1
    },
    reshape: () => Object.assign(pick(anyPage()), {shape: below(shapes.length)}),
    insert: () => place(createBlock()),
    repeat: () => place({...pick(anyPage())}),
    remove: () => take(),
    move: () => place(take()),
    rename() {
      const name = pick([...pages.keys()])
      pages.set(`p${++marks}.md`, pages.get(name)).delete(name)
    },
    editCopy() {
      const name = pick([...files.copy.keys()])
      const found = pick([...(files.copy.get(name) ?? '').matchAll(/(?:So|Pues) [\w ]* (b\d+)[^.\n]*\./g)])
      if (!found) return
      const text = files.copy.get(name)
      files.copy.set(
        name,
        text.slice(0, found.index) + overwrite(found[0], found[1]) + text.slice(found.index + found[0].length)
      )
    },
    /** Settles a clash for the PO file, by deleting the copy. */
    settle() {
      const inPo = [...files.po.values()].join()
      for (const [name] of clashing) {
        for (const mark of files.copy.get(name)?.match(/\bt\d+/g) ?? [])
          if (!inPo.includes(`${mark} `)) written.delete(mark)
        files.copy.delete(name)
      }
    },
    editPo() {
      const name = pick([...files.po.keys()])
      const catalog = readCatalog(files.po.get(name))
      const entry = pick(
        catalog.entries.filter(({obsolete, source}) => !obsolete && source.startsWith('So '))
      )
      if (!entry) return
      const text = overwrite(`${entry.source} ${entry.text}`, /b\d+/.exec(entry.source)[0])
      const entries = catalog.entries.map((other) => (other === entry ? withCurrentText(entry, text) : other))
      files.po.set(name, writeCatalog({...catalog, entries}))
    }
  }

  const keyOf = (place, name) => (place === 'po' ? name.replace(/md$/, 'po') : name)
  async function sync(hasCopies) {
    const known = [...files.po.keys(), ...(hasCopies ? files.record.keys() : [])].map((name) =>
      name.replace(/po$/, 'md')
    )
    const read = (place, name) =>
      place === 'source'
        ? `${pages
            .get(name)
            .map((block) => shapes[block.shape](phrase(block)))
            .join('\n\n')}\n`
        : files[place]?.get(keyOf(place, name))
    const workspace = {
      language: 'es',
      pages: [...pages.keys()],
      gone: [...new Set(known)].filter((name) => !pages.has(name)),
      hasCopies,
      pathOf: (place, name) => `${place}/${name}`,
      read,
      syntaxOf: () => ({}),
      revisionsOf: () => [],
      each: async (names, work) => new Map(names.map((name) => [name, work(name)]))
    }
    const results = await syncLanguage(workspace, {carry: true})
    clashing = [...results].filter(([, {problems}]) =>
      problems.some(({ruleId}) => ruleId === 'overlay-both-changed')
    )
    const changes = [...results.values()]
      .flatMap((result) => result.files)
      .filter(({place, name, text}) => read(place, name) !== text)
    for (const {place, name, text} of changes)
      files[place][text === undefined ? 'delete' : 'set'](keyOf(place, name), text)
    return changes
  }
  return {below, pick, edits, files, written, accepted, sync}
}

test.each(Array.from({length: runs}, (_, index) => firstSeed + index))(
  'no translation vanishes unasked, and a second sync changes nothing (seed %i)',
  async (seed) => {
    const {below, pick, edits, files, written, accepted, sync} = createWalk(seed)
    await sync(true)
    const steps = [
      ...Object.keys(edits),
      ...Array(2).fill(['editCopy', 'editCopy', 'editPo', 'settle']).flat()
    ]
    const log = []
    for (let round = 0; round < 12; round++) {
      for (let count = 1 + below(5); count > 0; count--) {
        log.push(pick(steps))
        edits[log.at(-1)]()
      }
      const hasCopies = below(4) > 0
      log.push(hasCopies ? 'sync --copies' : 'sync')
      const before = structuredClone(files)
      await sync(hasCopies)
      const shown = (own) =>
        [...own.po, ...own.copy]
          .map(([name, text]) => `== ${name}\n${text.replace(/^[\s\S]*Format: md.*|#[:.].*\n/g, '')}`)
          .join('\n')
      const story = `${log.join(', ')}\nBEFORE\n${shown(before)}\nAFTER\n${shown(files)}\n`
      const kept = new Set(shown(files).match(/\bt\d+/g))
      expect(
        [...written].filter((mark) => !kept.has(mark)),
        story
      ).toEqual([])
      const after = shown(files)
      const again = await sync(hasCopies)
      expect([shown(files), again], story).toEqual([after, []])

      // Nobody here leaves a block out or copies the source, so such an entry took a change of the source for an edit.
      const entries = [...files.po.values()].flatMap((text) => readCatalog(text).entries)
      const isWrong = ({source, text, fuzzy, obsolete}) =>
        /^::|So /.test(text) ||
        (text &&
          !fuzzy &&
          !obsolete &&
          !accepted.has(/t\d+/.exec(text)[0]) &&
          `${text.match(/b\d+/g)}` !== `${source.match(/b\d+/g)}`)
      expect(entries.filter(isWrong), story).toEqual([])
    }
    expect(files.po.size).toBeGreaterThan(0)
  }
)
