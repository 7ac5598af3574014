// What an engine sees of a text, and what becomes of its answer.
import remarkGfm from 'remark-gfm'
import {describe, expect, test} from 'vitest'
import {toHtml} from '../../support/pipeline.js'
import {machineProject, shout} from './support.js'

async function translated(source, change, extension = 'md') {
  const site = machineProject({[`docs/a.${extension}`]: `${source}\n`})
  const result = await site.translate(change)
  expect(result.status, result.stderr).toBe(0)
  const {stdout, stderr} = await site.done(`apply docs/a.${extension} es/a.po`)
  expect(stderr).not.toMatch(/overlay-(?:broken-entry|untrusted)/)
  return {...result, page: stdout.trimEnd()}
}

const x = (id) => `<x id="${id}"/>`
const g = (id, words) => `<g id="${id}">${words}</g>`

describe('only words are sent', () => {
  test.each([
    [
      'Call `sow()` or [ask **us**](./a.md "T").',
      `Call ${x(1)} or ${g(2, `ask ${g(3, 'us')}`)}.`,
      'CALL `sow()` OR [ASK **US**](./a.md "T").'
    ],
    [
      'See [`sow`](./a.md) _now_, ~~not~~ __then__.',
      `See ${x(1)} ${g(2, 'now')}, ${g(3, 'not')} ${g(4, 'then')}.`,
      'SEE [`sow`](./a.md) _NOW_, ~~NOT~~ __THEN__.'
    ],
    [
      'At https://a.org/b, <https://c.org>, www.d.org or e@f.org.',
      `At ${x(1)}, ${x(2)}, ${x(3)} or ${x(4)}.`,
      'AT https://a.org/b, <https://c.org>, www.d.org OR e@f.org.'
    ],
    [
      'On [a.org](https://a.org) or ../b/c.md.',
      `On ${x(1)} or ${x(2)}.`,
      'ON [a.org](https://a.org) OR ../b/c.md.'
    ],
    ['![A bed](bed.png) here', `${g(1, 'A bed')} here`, '![A BED](bed.png) HERE'],
    [
      'See [guide] and [guide][].\n\n[guide]: ./g.md',
      `See ${g(1, 'guide')} and ${g(2, 'guide')}.`,
      'SEE [GUIDE][guide] AND [GUIDE][guide].\n\n[guide]: ./g.md'
    ],
    [
      'See [it]({{ site.url }}/a) and [that][far].',
      `See ${g(1, 'it')} and ${g(2, 'that')}.`,
      'SEE [IT]({{ site.url }}/a) AND [THAT][far].'
    ],
    [
      'Hi {{ user.name | up }}, {count} and %s :tada: [^far]',
      `Hi ${x(1)}, ${x(2)} and ${x(3)} ${x(4)} ${x(5)}`,
      'HI {{ user.name | up }}, {count} AND %s :tada: [^far]'
    ],
    ['So $a_b *c* d$ costs $5.', `So ${x(1)} costs $5.`, 'SO $a_b *c* d$ COSTS \\$5.'],
    ['Use :include[x]{file="./p.md"} here', `Use ${x(1)} here`, 'USE :include[x]{file="./p.md"} HERE'],
    [
      'Press <kbd>esc</kbd> <a href="/b">here</a><br>now <!-- why -->',
      `Press ${x(1)} ${g(2, 'here')}${x(3)}now ${x(4)}`,
      'PRESS <kbd>esc</kbd> <a href="/b">HERE</a><br>NOW <!-- why -->'
    ],
    [
      'Our <span translate="no">brand</span> name',
      `Our ${x(1)} name`,
      'OUR <span translate="no">brand</span> NAME'
    ],
    ['One\\\ntwo  \nthree', `One ${x(1)} two ${x(2)} three`, 'ONE\\\nTWO  \nTHREE'],
    ['Salt &amp; a \\<b> \\*star\\*', 'Salt &amp; a &lt;b&gt; *star*', 'SALT & A \\<B> \\*STAR\\*'],
    ['!!! note "Mind"\n    the gap', `"Mind" ${x(1)} the gap`, '!!! note "MIND"\n    THE GAP'],
    [
      '<div class="a">\n<h3>Bad &amp; old</h3>\n<pre>let b</pre>\n<p>See <a href="/c">it</a></p>\n</div>',
      `Bad &amp; old ${x(1)} See ${g(2, 'it')}`,
      '<div class="a">\n<h3>BAD & OLD</h3>\n<pre>let b</pre>\n<p>SEE <a href="/c">IT</a></p>\n</div>'
    ],
    ['<div id="a"title="b">Go<?php c() ?></div>', 'Go', '<div id="a"title="b">GO<?php c() ?></div>'],
    ['<span>\nsome words\n</span>', 'some words', '<span>\nSOME WORDS\n</span>'],
    ['## 1. Use `it` {#use}', `1. Use ${x(1)}`, '## 1. USE `it` {#use}'],
    ['::: tip Mind *this*\n:::', `Mind ${g(1, 'this')}`, '::: tip MIND *THIS*\n:::'],
    ['| Use `a\\|b` |\n| - |', `Use ${x(1)}`, '| USE `a\\|b` |\n| - |'],
    [
      '---\ntitle: Use `it` at https://a.org\nslug: use\n---',
      `Use ${x(1)} at ${x(2)}`,
      '---\ntitle: USE `it` AT https://a.org\nslug: use\n---'
    ],
    ['<img src="a.png" alt="A &quot;bed&quot;">', 'A "bed"', '<img src="a.png" alt="A &quot;BED&quot;">']
  ])('%s', async (source, xml, expected) => {
    const {sent, page, stderr} = await translated(source)
    expect({sent, page, stderr}).toEqual({sent: [xml], page: expected, stderr: ''})
  })

  test('MDX keeps its imports, expressions and elements', async () => {
    const source = "import A from './a.js'\n\nHi {user.name}, <A b={{c: 1}}>go</A> <code>on</code> <A />."
    const {sent, page} = await translated(source, shout, 'mdx')
    expect(sent).toEqual([`Hi ${x(1)}, ${g(2, 'go')} ${x(3)} ${x(4)}.`])
    expect(page).toBe(source.replace('Hi', 'HI').replace('go', 'GO'))
  })

  test('the context has the title and the heading, without their code and addresses', async () => {
    const {units} = await translated('---\ntitle: Beds\n---\n\n## Use `sow` [now](./x.md)\n\nDig.')
    expect(units.map(({context}) => context)).toEqual(['', 'Beds', 'Beds > Use … now'])
  })

  test('an entry that has only an address is not sent', async () => {
    const {sent, stdout} = await translated('me@example.org')
    expect(sent).toEqual([])
    expect(stdout).toContain('1 entry translated')
  })
})

describe('an answer is text', () => {
  const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
  test.each([
    '1. Cava *ya* [aquí](/x) ![y](/z) `a` ~~b~~ _c_ \\',
    '# Cava',
    '- Cava',
    '> Cava',
    '```cava',
    '[cava]: /x',
    '<script>alert(1)</script> <b onclick="a()">y</b> &copy;',
    '::include{file="./secret.md"}',
    'Cava :include[a]{file="./secret.md"}',
    '::: tip',
    '::hide',
    '@[snippet](a)',
    '±name',
    '|||',
    '$a$ y $$b$$',
    "import a from 'b'",
    'Cava {a()}'
  ])('%s', async (answer) => {
    for (const extension of ['md', 'mdx']) {
      const {page, stderr} = await translated('Dig.', () => escaped(answer), extension)
      expect(stderr).toBe('')
      expect(toHtml([remarkGfm], page)).toBe(
        `<p>${answer.replaceAll('&', '&#x26;').replaceAll('<', '&#x3C;')}</p>`
      )
    }
  })

  test.each([
    ['Dig.', 'Cava\n\n# ya  <b>mismo</b> ', 'Cava # ya \\<b>mismo\\</b>'],
    ['# Dig', 'Cava #', '# Cava \\#'],
    ['# Dig', '## Cava', '# \\## Cava'],
    ['| Dig |\n| - |', 'a | b', '| a \\| b |\n| - |'],
    [':::tip[Dig]\n:::', 'a] b', ':::tip[a\\] b]\n:::'],
    ['---\ntitle: Dig\n---', 'a: *b* # c', '---\ntitle: "a: *b* # c"\n---'],
    ['<p>Dig</p>', '&lt;/p&gt; *a*', '<p>&lt;/p&gt; *a*</p>'],
    ['<img alt="Dig">', 'a" b="c', '<img alt="a&quot; b=&quot;c">'],
    ['Dig **deep** now', `Cava${g(1, ' hondo ')} ya`, 'Cava **hondo** ya'],
    ['Dig _deep_ now', `今${g(1, '深く')}掘る`, '今*深く*掘る'],
    ['See https://a.org now', `今${x(1)}を見る`, '今 https://a.org を見る'],
    ['Use `a` and `b`', 'Usa <x id=\'2\' /> y <x id="1"></x>', 'Usa `b` y `a`']
  ])('%s as %s', async (source, answer, expected) => {
    const {page, stderr} = await translated(source, () => answer)
    expect({page, stderr}).toEqual({page: expected, stderr: ''})
  })

  test('emphasis holds between Japanese punctuation and letters', async () => {
    const {page} = await translated('Dig **deep** now', () => `今${g(1, '「深く」')}掘る`)
    expect(toHtml([], page)).toBe('<p>今<strong>「深く」</strong>掘る</p>')
  })
})

describe('a wrong answer is tried once more, and then reported', () => {
  const linked = 'Call `a` and [see](./b.md).'
  test.each([
    [linked, `Llama y ${g(2, 've')}.`, 'it loses `<x id="1">`'],
    [linked, `Llama ${x(1)} ${x(1)} y ${g(2, 've')}.`, 'it repeats `<x id="1">`'],
    [linked, `Llama ${x(1)} ${x(3)} y ${g(2, 've')}.`, 'it invents the tag `<x id="3"/>`'],
    [linked, `Llama ${x(1)} y ${x(2)}.`, 'it invents the tag'],
    [linked, `Llama ${x(1)} y ${g(2, 've')}</g>.`, 'it invents the tag `</g>`'],
    [linked, `Llama ${x(1)} y <g id="2">ve.`, 'it does not close'],
    [linked, `Llama ${x(1)} y ${g(2, ' ')}.`, 'it has no words in'],
    ['[a](/a) [b](/b)', g(1, `a ${g(2, 'b')}`), 'it moves'],
    ['<h3>A</h3><p>B</p><hr>C', `A ${x(2)} B ${x(1)} C`, 'it moves'],
    ['Use `a` or `b`', `Usa ${x(1)}${x(2)}`, 'it adds'],
    ['Dig <!-- a --> now', `${x(1)} Cava`, 'it adds'],
    ['Dig.', 'Mira https://example.org', 'it adds an address'],
    ['Dig.', 'Cava {{ secret }}', 'it adds'],
    ['# Dig', 'Cava {#other}', 'it adds'],
    ['---\ntitle: Dig\n---', '::hide', 'it adds'],
    ['---\ntitle: Dig\n---', 'a #{import:./secret.json}', 'it adds'],
    ['---\ntitle: Dig\n---', 'a &lt;img src="b"&gt;', 'it adds'],
    ['Dig.', ' ', 'it has no words'],
    ['Dig.', 'Ca\u001Bva', 'it has a control character'],
    ['Dig.', null, 'no string']
  ])('%s as %s', async (source, answer, reason) => {
    const {sent, page, stdout, stderr} = await translated(source, () => answer)
    expect(sent).toHaveLength(2)
    expect(page).toBe(source)
    expect(stdout).toContain('0 entries translated, 1 refused')
    expect(stderr).toContain(reason)
    expect(stderr).toContain('machine-refused')
  })

  test('a second answer that is right is used, and the others are not sent again', async () => {
    let count = 0
    const {sent, page, stderr} = await translated('Call `a`.\n\nRest.', (text) =>
      count++ ? shout(text) : 'Llama.'
    )
    expect(sent).toEqual([`Call ${x(1)}.`, 'Rest.', `Call ${x(1)}.`])
    expect({page, stderr}).toEqual({page: 'CALL `a`.\n\nREST.', stderr: ''})
  })
})
