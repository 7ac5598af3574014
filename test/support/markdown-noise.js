// Random Markdown for comparing two parsers. It has its own generator, as fast-check costs more than the parsing.

/** Numbers from 0 up to 1, the same for the same seed. */
export function randomNumbers(seed) {
  let state = seed
  return () => {
    state = (state + 0x6d2b79f5) | 0
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state)
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32
  }
}

/** The pieces are separated by `¦`, and `␊` is a line feed. */
const pieces = (text) => text.replaceAll('\n', '¦').replaceAll('␊', '\n').split('¦')

const words = pieces(`a¦b¦word¦Two words¦ ¦ ¦ ¦ ¦.¦,¦é¦日本¦。¦😀¦𝒜¦1`)
const inlines = [
  pieces(`*¦**¦***¦_¦__¦*a*¦**b**¦_a_¦~¦~~¦~~a~~¦\`¦\`\`¦\`a\`¦\` a \`¦\\¦\\*¦!¦"¦(¦)¦「¦€`),
  pieces(
    `[¦]¦![¦](¦)¦](b)¦](<b c> "t")¦]( b 't' )¦[a]¦[A][]¦[b][a]¦[a](b)¦![a](b)¦[^a]¦[^¦[]¦"t"¦'¦\\]¦\\[¦:¦<¦>¦(t)¦ß¦İ`
  ),
  pieces(
    `www.¦www.a.com¦http://¦https://a.b/c¦HTTP://A.B¦a@b.c¦@¦mailto:¦xmpp:¦<a@b.c>¦<https://a.b>¦/¦?¦-¦_¦+¦;¦&amp;¦)¦(¦[¦]¦<¦*¦:`
  ),
  pieces(
    `<b>¦</b>¦<a b="c">¦<a b='¦<a␊b>¦<!--¦-->¦<!-- c -->¦<?¦?>¦<![CDATA[¦]]>¦<!A¦>¦<¦/>¦=¦"¦'¦<br/>¦<a b=c¦<a b=¦ d¦/`
  ),
  pieces(
    `&amp;¦&#35;¦&#x1F600;¦&#0;¦&#10;¦&#32;¦&#128;¦&#xD800;¦&nbsp;¦&nope;¦&¦;¦#¦\\¦\\\\¦\\&¦\t¦  ¦\u00A0¦\u3000¦\u2028¦\u200B¦\uFEFF¦\f¦\v¦\u0085¦\u0001`
  ),
  pieces(`|¦ | ¦\\|¦-¦:¦\`¦\\¦#¦ #¦=¦{¦}`)
]
const prefixes = pieces(
  `> ¦> ¦>¦- ¦- ¦* ¦+ ¦1. ¦2) ¦10. ¦-¦1.¦ ¦  ¦  ¦   ¦    ¦\t¦-\t¦>\t¦-   ¦- [ ] ¦- [x] ¦[^a]: `
)
const blocks = [
  pieces(`# ¦## a¦# a #¦#¦---¦***¦===¦-¦- - -¦___¦\uFEFF# a¦\uFEFF---¦\uFEFFWord`),
  pieces(`\`\`\`¦\`\`\`¦\`\`\`js¦\`\`\`\` a b¦~~~¦~~~ ¦    code`),
  pieces(
    `<div>¦</div>¦<pre>¦</pre>¦<script>¦</script>¦<!--¦-->¦<!-- c -->¦<x-y a>¦</x>¦<?¦<!A¦<![CDATA[¦<img src="a">`
  ),
  pieces(`[a]: b¦[a]: <b> "t"¦[a]:¦[b]: c '¦"t"¦[^a]: b¦[^b]:¦[ß]: c¦[a`),
  pieces(`| a | b |¦| - | - |¦|:-|-:|¦a | b¦- | -¦|-|¦| a |¦:-:¦|¦| a | b |␊| - | - |¦a|b␊-|-␊c|d`)
]

/** What each syntax adds, within a line and as a line. */
const extras = {
  math: {inline: pieces(`$¦$$¦$a$¦$$a$$¦\\$¦$ a $`), block: pieces(`$$¦$$¦$$ a¦$$$¦$$␊a␊$$`)},
  directive: {
    inline: pieces(`:a¦:a[b]¦:a{b=c}¦:a[b]{#c .d e="f"}¦10:30¦:¦{¦}¦[¦]¦=¦"¦#¦-¦_`),
    block: pieces(`:::a¦:::a¦:::¦:::¦::::b[c]{d}¦::::¦::a¦::a[b]{c=d}¦::: tip¦:::tip Title¦:::a␊b␊:::`)
  },
  markers: {
    inline: pieces(`<!-- block:id=a -->¦<!-- end-block:id=a -->¦<!-- block: id=a -->¦±a¦|||`),
    block:
      pieces(`<!-- block:id=a -->¦<!-- end-block:id=a -->¦<!-- block:id=😀 -->¦<!--end-block:id=😀-->¦<!-- Block:id=a -->
|||¦|||¦±a¦±a¦±b¦±j␊{"a": 1}␊±j¦---␊id: a␊---¦---␊␊layout: b␊␊---¦---¦layout: a¦---␊id: [␊---¦+++¦>>>¦@key value
::include{file=a.md}¦::include[a.md]¦::include a¦@[snippet](a)¦--- meta␊uuid: a␊---¦# H␊---␊uuid: b␊---¦---!yaml¦---!md¦--- yaml`)
  }
}
const starts = pieces(`---␊a: b␊---␊¦---␊---␊¦--- ␊␊- a␊---¦+++␊a = 1␊+++␊¦\uFEFF¦␊`)

/**
 * One text, as a list of pieces so that a failing one can be shrunk. Each text draws on a few groups of pieces only,
 * which makes their rare combinations likely. `syntaxes` are keys of `extras`.
 */
export function markdownNoise(random, syntaxes = []) {
  const pick = (list) => list[Math.floor(random() * list.length)]
  const some = (most, make) => Array.from({length: Math.floor(random() * (most + 1))}, make).flat()
  const added = syntaxes.map((name) => extras[name])
  const inlineGroups = [words, ...some(3, () => [pick([...inlines, ...added.map(({inline}) => inline)])])]
  const blockGroups = [pick(blocks), pick(blocks), ...added.flatMap(({block}) => [block, block])]
  const [prefixRate, blockRate, blankRate] = [pick([0, 0.2, 0.7]), pick([0.1, 0.5, 0.9]), pick([0.1, 0.4])]
  const endings = pick([['\n'], ['\n'], ['\n'], ['\n'], ['\r\n'], ['\r\n'], ['\n', '\n', '\r\n', '\r']])
  const text = (most) => some(most, () => pick(pick(inlineGroups)))
  let prefix = []
  const line = () => {
    if (random() < 0.5) prefix = random() < prefixRate ? some(3, () => pick(prefixes)) : []
    else prefix = prefix.map((piece) => (random() < 0.7 ? piece.replace(/[^>\t]/g, ' ') : piece))
    if (random() < blankRate) return [...(random() < 0.4 ? prefix : []), '\n']
    const content =
      random() < blockRate ? [pick(pick(blockGroups)), ...(random() < 0.2 ? text(3) : [])] : text(9)
    return [
      ...prefix,
      ...content.map((piece) => piece.replaceAll('\n', `\n${prefix.join('').replace(/[^>\t]/g, ' ')}`)),
      '\n'
    ]
  }
  const all = [...(random() < 0.1 ? [pick(starts)] : []), ...line(), ...some(pick([2, 5, 12]), line)]
  if (random() < 0.3) all.pop()
  return all.map((piece) => piece.replaceAll('\n', () => pick(endings)))
}

/** A few lines of one of `texts`, with some pieces put in or characters taken out. */
export function damagedMarkdown(random, texts, syntaxes = []) {
  const below = (count) => Math.floor(random() * count)
  const pick = (list) => list[below(list.length)]
  const groups = [
    words,
    prefixes,
    ['\n'],
    ...inlines,
    ...blocks,
    ...syntaxes.flatMap((name) => Object.values(extras[name]))
  ]
  const lines = pick(texts).split(/(?<=\n)/)
  const first = below(lines.length - 4) * Number(lines.length > 4)
  const list = lines.slice(first, first + 12).flatMap((line) => line.split(/(?=[^a-z])/))
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const piece = pick(pick(groups))
    list.splice(below(list.length + 1), below(2), random() < 0.3 ? `\n${piece}\n` : piece)
  }
  return list
}

/** Takes pieces, and then characters, away for as long as `fails` holds. */
export function shrink(list, fails) {
  const reduce = (items) => {
    for (let size = 8; size >= 1; size >>= 1) {
      for (let index = items.length - size; index >= 0; index--) {
        const fewer = items.toSpliced(index, size)
        if (fewer.length < items.length && fails(fewer.join(''))) items = fewer
      }
    }
    return items
  }
  return reduce([...reduce(list).join('')]).join('')
}
