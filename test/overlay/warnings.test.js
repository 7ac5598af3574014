import {applyOverlay, diffMarkdown} from 'remark-quilt/overlay'
import {describe, expect, test} from 'vitest'

function rulesOf(base, overlay) {
  const rules = []
  applyOverlay(base, overlay, {onWarning: ({ruleId}) => rules.push(ruleId.replace('overlay-', ''))})
  return rules
}
const table = (row, head = '| A | B |\n| - | - |') => `${head}\n${row}`

test.each([
  ['a container left open', ':::tip\nTea.\n:::\n\nMore.', ':::tip\nThé.\n\nPlus.', ['unclosed']],
  ['a container that is added whole', 'Tea.', 'Tea.\n\n:::tip\nNote.\n:::', []],
  ['a tag left open', 'A <b>pot</b>.', 'Un <b>pot.', ['unclosed']],
  ['a tag that is only closed', 'A <b>pot</b>.', 'Un pot</b>.', ['unclosed']],
  ['a comment left open', 'Tea. <!-- a -->', 'Thé. <!-- a', ['unclosed']],
  ['a tag that a later block closes', 'Tea.', '<details>\n\nThé.\n\n</details>', []],
  ['a tag in code, and one without an end', 'Tea.', 'Thé `<b>`<br>.\n\n```\n<div>\n```', []],
  ['half of a pair of markers', 'Tea.', '<!-- block:id=a -->\n\nTea.', ['unclosed']],
  ['emphasis beside punctuation', '**Note:** save.', '**注意：**请保存。', ['literal-emphasis']],
  ['emphasis with a space inside', '*Hot* tea.', 'Thé *chaud *.', ['literal-emphasis']],
  ['underscores inside a sentence', 'It is _hot_.', 'これは_熱い_です。', ['literal-emphasis']],
  ['emphasis that works', '**Note:** save *a_b*.', '**注意**：请保存*a_b*。', []],
  ['asterisks that are meant', 'Take 2 * 3 * 4 \\*\\*.', 'Prenez 2 * 3 * 4 \\*\\*.', []],
  ['a cell too many', table('| a | on \\| off |'), table('| a | oui | non |'), ['extra-cell']],
  ['a new column', table('| a | b |'), table('| a | b | c |', '| A | B | C |\n| - | - | - |'), []],
  ['a link to a retitled heading', '## Fees\n\n[Go](#fees)', '## Frais\n\n[Voir](#fees)', ['dead-link']],
  ['a link that follows its heading', '## Fees\n\n[Go](#fees)', '## Frais\n\n[Voir](#frais)', []],
  ['a heading that keeps its anchor', '## Fees\n\n[Go](#fees)', '## Frais {#fees}\n\n[Voir](#fees)', []],
  ['a word in a formula', 'So $\\text{speed}$ is.', 'Donc $\\text{vitesse}$.', []],
  ['placeholders that look like a formula', 'In ${a}/${b}.', 'Dans ${a}/.', ['lost-placeholder']],
  ['a link to a Chinese edition', '[A](https://a.org/x) [B](/b)', '[甲](https://cn.a.org/x) [乙](/cn/b)', []]
])('%s', (_, base, copy, rules) => {
  expect(rulesOf(`${base}\n`, diffMarkdown(`${base}\n`, `${copy}\n`))).toEqual(rules)
})

describe('`allow`', () => {
  const [base, copy] = ['See [a](/a) and `b`.\n', 'Voir.\n']

  test('silences one rule for an operation, and lasts through a diff', () => {
    const previous = diffMarkdown(base, copy)
    previous.ops[0].allow = ['overlay-lost-link']
    expect(rulesOf(base, previous)).toEqual(['lost-code'])
    expect(rulesOf(base, diffMarkdown(base, 'Voyez.\n', {previous}))).toEqual(['lost-code'])
  })

  test('is an attribute of a directive, which must name a rule', () => {
    const overlay = (attribute) => `:::replace{target="#a"${attribute}}\n<b>Open\n:::\n`
    expect(rulesOf('# A\n', overlay(''))).toEqual(['unclosed'])
    expect(rulesOf('# A\n', overlay(' allow="overlay-unclosed"'))).toEqual([])
    expect(() => rulesOf('# A\n', overlay(' allow="overlay-unclose"'))).toThrow(
      'did you mean `overlay-unclosed`'
    )
  })
})

test('a moved marker is a conflict once the source makes it break its pair', () => {
  const marker = {'(': '<!-- block:id=c -->', ')': '<!-- end-block:id=c -->'}
  const [base, copy, next] = ['A. ( B. C. ) D.', 'A. B. ( C. ) D.', 'A. ( C. ) B. D.'].map(
    (line) =>
      `${line
        .split(' ')
        .map((word) => marker[word] ?? word)
        .join('\n\n')}\n`
  )
  const previous = diffMarkdown(base, copy)
  expect(applyOverlay(next, diffMarkdown(next, next, {previous})).conflicts).toHaveLength(1)
  const {markdown, conflicts} = applyOverlay(next, previous)
  expect([markdown, conflicts.map(({message}) => message)]).toEqual([
    next,
    [expect.stringContaining('break its pair')]
  ])
})

describe('the markers of an unfinished merge', () => {
  const merge = (ours, theirs) => `<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> other\n`
  const replace = (text) => `:::replace{target="#a"}\n${text}\n:::`

  test.each([
    ['a copy', () => diffMarkdown('Ten.\n', merge('Dix.', 'Neuf.'))],
    ['a directive', () => applyOverlay('# A\n', replace(merge('Dix.', 'Neuf.')))],
    ['around directives', () => applyOverlay('# A\n', merge(replace('Dix.'), replace('Neuf.')))]
  ])('are refused: %s', (_, run) => expect(run).toThrow('unfinished merge'))

  test('are text on a page about git', () => {
    const [base, copy] = [merge('Mine', 'Yours'), merge('Mien', 'Tien')].map(
      (text) => `\`\`\`\n${text}\`\`\`\n`
    )
    expect(applyOverlay(base, diffMarkdown(base, copy)).markdown).toBe(copy)
  })
})
