import fc from 'fast-check'
import {documents} from '../support/documents.js'

/** remark would write this in another way, so it shows whether text was copied. */
const witness = 'W $a \\, b$ [[w]]'

const block = fc.constantFrom(
  witness,
  'Text with {{n}}\nand _stress_ on two lines.',
  '# Title',
  'Title\n===',
  '## Two {#two}',
  '[up](#title) [file](<f g.md> "T") ![i](i.png)',
  '[l] and[^n]\n\n[l]: l.md\n\n[^n]: Note {{n}}',
  '* a\n* b',
  '- a\n\n- b\n  - c',
  ' 1. a\n\n    b',
  '9) a\n9) b',
  '- [ ] task',
  '|a|b|\n|-|:-:|\n|{{n}}|`c\\|`|',
  '~~~ js\n\t{{n}}\n\n~~~',
  '    indented',
  '>quote\nlazy',
  '<div>\n<img src="i.png">\n</div>',
  '___',
  '<a id="here"></a>See [here](#here) and [b](b.md#title).',
  'It costs :include[/phrase.md]{var-n=3}, $\\,$ *or :include[/phrase.md]*.',
  '## :include[/phrase.md] too',
  '|a|b|\n|-|-|\n|:include[/phrase.md]|d|\n::include[/rows.md]',
  '::include[/steps.md#x]',
  '::include{glob="/ch/*.md" shift=1}',
  '<!-- block:id=x -->\nIn a block.\n<!-- end-block:id=x -->',
  '\\::include[no.md]'
)

const nest = (text, first) =>
  text
    .split('\n')
    .map((line, index) => (index === 0 ? first : first.replace(/[^>]/g, ' ')) + line)
    .join('\n')

export function textOf(...includes) {
  const nested = fc
    .tuple(
      fc.array(fc.oneof(block, ...includes), {minLength: 1, maxLength: 3}),
      fc.constantFrom('', '', '', '> ', '- ', '1.  ', '> * ')
    )
    .map(([blocks, first]) => nest(blocks.join('\n\n'), first))
  return fc.array(nested, {minLength: 1, maxLength: 3}).map((blocks) => `${blocks.join('\n\n')}\n`)
}

const include = (file) =>
  fc
    .tuple(
      fc.constantFrom('', '', 'Above\n', '1. Step\n', '* Point\n'),
      fc.constantFrom(
        '',
        'shift=1',
        'shift=auto',
        'var-n=3',
        'var-n="1. a b"',
        'var-n="*a* | `b` [l]"',
        'as=code',
        'lines=1',
        'join=false'
      ),
      fc.constantFrom('', '', '\nBelow', '\n1. Step')
    )
    .map(([above, attributes, below]) => `${above}::include{file="${file}" ${attributes}}${below}`)

export const sites = fc.record({
  page: fc
    .tuple(textOf(include('d/a.md'), include('d/b.md')), fc.constantFrom('', '\n::include[c.md]\n\nEnd\n'))
    .map((parts) => parts.join('')),
  a: textOf(include('b.md')),
  b: textOf(),
  c: documents,
  eol: fc.constantFrom('\n', '\r\n')
})

/** The files that the generated texts import besides each other. */
export const fixedFiles = {
  'phrase.md': '**{{n}}** a|b `c|d`\n[e][l] _f_\n\n[l]: e.md\n',
  'rows.md': '| {{n}} | _g_ |\n|h|\n',
  'steps.md': `No.\n\n<!-- #region x -->\n3) ${witness}\n4) j\n<!-- #endregion -->\n`,
  'ch/1.md': '# One\n\n[Next](2.md#two)\n\n+ k\n',
  'ch/2.md': `* ${witness}\n\n# Two\n`
}

const mdxText = (...includes) => {
  const item = fc.oneof(
    fc.constantFrom(
      witness,
      '# Title',
      '* a\n* b',
      'Sum {1 + 2} <b  title="{{n}}">x</b>',
      '<img src="i.png"/>',
      '{/* c */}'
    ),
    ...includes
  )
  const wrapped = fc
    .tuple(
      fc.array(item, {minLength: 1, maxLength: 2}),
      fc.constantFrom(undefined, undefined, '', '  ', '\t')
    )
    .map(([items, indent]) => {
      const body = items.join('\n\n')
      return indent === undefined
        ? body
        : `<aside  title='{{n}}'>\n${body.replace(/^(?=.)/gm, indent)}\n</aside>`
    })
  return fc.array(wrapped, {minLength: 1, maxLength: 3}).map((blocks) => `${blocks.join('\n\n')}\n`)
}

/** An MDX page that imports MDX and Markdown. */
export const mdxSites = fc.record({
  page: mdxText(include('d/a.mdx'), include('d/b.md')),
  a: mdxText(include('b.md')),
  b: textOf()
})
