import fc from 'fast-check'

export const runs = (numRuns) => ({
  seed: Number(process.env.PROPERTY_SEED ?? 20_260_101),
  numRuns: Number(process.env.PROPERTY_RUNS ?? numRuns)
})

const prose = fc.constantFrom(
  'Plain text.',
  'Two\nlines with *stress*.',
  '# Heading',
  'Underlined\n---',
  '***',
  'At 10:30am, ±5 mm.',
  '±5 mm',
  ':::tip\nKeep dry.\n:::',
  '```md\n|||\n±a\n---\nlayout: single\n---\n<!-- block:id=a -->\n```',
  '| a | b |\n| - | - |\n|||',
  '<div>\n<b>HTML</b>\n</div>',
  '<!-- a comment -->',
  '\\|||',
  '&#177;escaped',
  '\\<!-- block:id=escaped -->',
  '\\---\nlayout: escaped\n\\---',
  '`<!-- block:id=code -->`',
  '[link]: ./a.md'
)

const section = fc.constantFrom(
  '---\nlayout: single\n---',
  '---\n\nlayout: steps # why\ntags:\n  - a\n\n  - b\n\n---',
  '---\ntitle: "a: b"\nlist:\n- 1\n- 2\n---'
)

const indent = (text, first, rest) =>
  text
    .split('\n')
    .map((line, index) => (index === 0 ? first + line : line ? rest + line : rest.trimEnd()))
    .join('\n')

const {page} = fc.letrec((tie) => {
  const blocks = (...extra) =>
    fc
      .array(fc.oneof({arbitrary: tie('block'), weight: 4}, ...extra), {minLength: 1, maxLength: 4})
      .map((list) => list.join('\n\n'))
  const gap = fc.constantFrom('\n', '\n\n')
  return {
    page: blocks(section, fc.constant('|||')),
    inner: blocks(),
    block: fc.oneof(
      {maxDepth: 3, depthIdentifier: 'block'},
      {arbitrary: prose, weight: 6},
      fc.constantFrom('{"a": [1, 2]}', '[\n  true\n]', '42').map((json) => `±json\n${json}\n±json`),
      fc
        .tuple(fc.constantFrom('block', 'custom-block'), fc.constantFrom('a', 'b+(', 'é'), tie('page'), gap)
        .map(
          ([kind, id, body, gap]) => `<!-- ${kind}:id=${id} -->${gap}${body}\n\n<!--end-${kind}:id=${id}-->`
        ),
      // Named by length, as a segment cannot hold one of its own name.
      fc.tuple(tie('page'), gap).map(([body, gap]) => `±s${body.length}${gap}${body}\n\n±s${body.length}`),
      tie('inner').map((body) => indent(body, '> ', '> ')),
      tie('inner').map((body) => indent(`Item\n\n${body}`, '1. ', '   ')),
      fc.constant('- Tight\n  <!-- block:id=t -->\n  one\n  |||\n  two\n  <!-- end-block:id=t -->\n- Next')
    )
  }
})

/** Well-formed pages that mix every marker with the Markdown that looks like one. */
export const documents = fc
  .tuple(fc.constantFrom('---\ntitle: Page\n---\n\n', '\n', '# Title\n\n'), page)
  .map(([start, body]) => `${start}${body}\n`)

const pieces = [
  ...[
    '\n',
    '\n',
    '\n',
    '\n\n',
    '\r\n',
    ' ',
    '  ',
    '    ',
    '\t',
    '> ',
    '- ',
    '1. ',
    '# ',
    '\u00A0',
    '\0',
    '\\',
    '*',
    '`'
  ],
  ...[
    '---',
    '---\n',
    'layout: a\n',
    'id: [',
    'a: &a [*a]',
    '|||',
    '|||\n',
    '|-|-|',
    '±a',
    '±a\n',
    '±b\n',
    '±',
    '{"a":1}\n'
  ],
  ...[
    '<!-- block:id=a -->',
    '<!-- end-block:id=a -->',
    '<!-- block:id=b -->',
    '<!-- end-block:id=b -->',
    '<!--',
    '-->'
  ],
  ...[
    '<div>',
    '</div>',
    '<pre>',
    '</pre>',
    '<a b="',
    '<?',
    '```',
    '~~~',
    ':::a\n',
    ':::\n',
    '[a]: b',
    '[^a]: ',
    '![',
    '](b)',
    'text',
    '==='
  ]
]

/** Marker fragments in any order. */
export const noise = fc
  .array(fc.constantFrom(...pieces), {maxLength: 40, size: 'max'})
  .map((list) => list.join(''))
