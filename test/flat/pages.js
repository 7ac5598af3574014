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
      fc.constantFrom('', 'shift=1', 'shift=auto', 'var-n=3', 'var-n="*a* | `b` [l]"', 'as=code', 'lines=1'),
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
