import rehypeSlug from 'rehype-slug'
import remarkGfm from 'remark-gfm'
import {describe, expect, test} from 'vitest'
import {imports, site} from '../support/import-site.js'
import {htmlProcessor, toHtml} from '../support/pipeline.js'

/** The flat Markdown must mean the same. */
function html(page, files) {
  const result = site(page, files)
  expect(result.messages).toEqual([])
  expect(toHtml([remarkGfm], result.markdown)).toBe(result.html)
  return result.html
}

describe('variables', () => {
  test('fill text, code and URLs, and leave other braces alone', () => {
    const files = {
      'a.md':
        '{{plan}} `{{ plan }}` [a](/{{plan}} "{{plan}}") {{other}} {{constructor}}\n\n```\n{{plan}}\n```'
    }
    expect(html('::include[a.md]{var-plan="Pro"}', files)).toBe(
      '<p>Pro <code>Pro</code> <a href="/Pro" title="Pro">a</a> {{other}} {{constructor}}</p><pre><code>Pro\n</code></pre>'
    )
  })

  test('are plain text', () => {
    const files = {'a.md': '{{a}}\n\n<b title="{{a}}">x</b>'}
    expect(html(`::include[a.md]{var-a='*<i>" $& {{b}}' var-b=no}`, files)).toBe(
      '<p>*&#x3C;i>" $&#x26; {{b}}</p><p><b title="*&#60;i&#62;&#34; $&#38; {{b}}">x</b></p>'
    )
  })

  test('reach nested includes and code files, where an inner value wins', () => {
    const files = {
      'a.md': '::include[{{f}}.md]{var-b="{{b}}!"}\n::include[c.txt]',
      'b.md': '{{a}}{{b}}',
      'c.txt': '{{b}}'
    }
    expect(html('::include[a.md]{var-a=1 var-b=2 var-f=b}', files)).toBe(
      '<p>12!</p><pre><code class="language-txt">2\n</code></pre>'
    )
  })
})

describe('URLs', () => {
  const rebased = (text, folder = 'parts') =>
    site(
      `::include[../${folder}/a.md]`,
      {[`${folder}/a.md`]: text},
      imports(),
      'docs/page.md'
    ).markdown.trim()

  test.each([
    ['./a.png', '../parts/a.png'],
    ['img/a.png?x=../y#z', '../parts/img/a.png?x=../y#z'],
    ['../docs/b.md', './b.md'],
    ['../docs/', './'],
    ['.', '../parts/'],
    ['sub/', '../parts/sub/'],
    [`${'../'.repeat(40)}x`, `${'../'.repeat(40)}x`],
    ...[
      '/a',
      '//host/a',
      'https://example.com/a',
      'mailto:a@example.com',
      '#x',
      '?q',
      '@site/a.png',
      '{{base}}/a'
    ].map((url) => [url, url])
  ])('%s', (url, expected) => {
    expect(rebased(`[a](${url}) ![a](${url})`)).toBe(`[a](${expected}) ![a](${expected})`)
  })

  test('in definitions and HTML', () => {
    expect(rebased('[a]\n\n[a]: a.md')).toBe('[a]\n\n[a]: ../parts/a.md')
    expect(
      rebased(
        `<td><IMG data-src="k" alt='src="k"' SRC=a.png srcset='a,1.png 1x,b.png, data:a,b 3x'><a href="b?a&amp;b">`
      )
    ).toBe(
      `<td><IMG data-src="k" alt='src="k"' SRC="../parts/a.png" srcset='../parts/a,1.png 1x,../parts/b.png, data:a,b 3x'><a href="../parts/b?a&amp;b">`
    )
  })

  test('not in code, comments or scripts', () => {
    const text = '`<img src="a">`\n\n<!-- <img src="a"> -->\n\n<script>"<img src=a>"</script>'
    expect(rebased(text)).toBe(text)
  })

  test('a folder’s name is escaped', () => {
    expect(rebased('![](a.png)', 'my 100%')).toBe('![](../my%20100%25/a.png)')
  })

  test('once, however deep', () => {
    expect(html('::include[a/a.md]', {'a/a.md': '::include[b/b.md]', 'a/b/b.md': '![](i.png)'})).toContain(
      '"a/b/i.png"'
    )
  })
})

describe('labels', () => {
  const notes =
    '## A\n\n[x] ![x] note[^1]\n\n## B\n\n[x]: /theirs\n[unused]: /u\n[y]: /y\n\n[^1]: Theirs [y] [^2]\n\n[^2]: Second\n'

  test('come along from outside the selection, and are renamed where they collide', () => {
    const page = '[x] [^1] [unused] [y]\n\n::include[a.md#a]\n\n[X]: /ours\n\n[^1]: Ours\n'
    const result = html(page, {'a.md': notes})
    expect(result.match(/(?<=href=")\/\w+/g)).toEqual(['/ours', '/theirs', '/y'])
    expect(result).toMatch(/ \[unused] \[y].*src="\/theirs".*Ours.*Theirs.*Second/s)
  })

  test('also for a range of lines', () => {
    expect(html('::include[a.md]{lines=3}', {'a.md': notes})).toMatch(
      /^<p><a href="\/theirs">x.*Theirs.*Second/s
    )
  })

  test('two partials keep their footnotes apart, and one partial shares its own', () => {
    const files = {'a.md': 'A[^n]\n\n[^n]: Of A', 'b.md': 'B[^n]\n\n[^n]: Of B'}
    const {markdown} = site('::include[a.md]\n::include[b.md]\n::include[a.md]', files)
    expect(markdown).toBe('A[^n]\n\nB[^n-2]\n\nA[^n]\n\n[^n]: Of A\n\n[^n-2]: Of B\n')
  })

  const links = '[a]: /a "T"\n[Two  Words]: /two\n[`code`]: /code\n[b]: /b\n\n[^n]: Note\n'
  test.each([
    '[a], [text][a], [a][], ![a], ![alt *x*][a] and [two\nwords]',
    '[*stress* and `code`][A] [`code`] **[a]**',
    '[![a]][b] [![a]](/x) [out [a] side][b] [[a]]',
    '\\[a] [a\\] &#91;a] \\![a] \\\\[a] `[a]` [a](/own) [a][nope] [nope][a] [nope] ] [',
    '> # [a]\n> [two\n> words]\n\n| [a] |\n| - |\n\n- [b]',
    'Text[^n] and [^nope], [a][^n]',
    '[a] [b]\n\n[a]: /own'
  ])('a file of definitions serves %j as if it were pasted', (text) => {
    expect(html(`${text}\n\n::include[links.md]`, {'links.md': links})).toBe(
      toHtml([remarkGfm], `${text}\n\n${links}`)
    )
  })

  test('it serves partials too, wherever it is included', () => {
    const files = {
      'links.md': links,
      'a.md': '[a]',
      'b.md': '## B\n\n[b]\n\n## C\n\n::include[links.md]\n::include[gone.md]'
    }
    expect(html('::include[a.md]\n::include[links.md]', files)).toContain('href="/a"')
    expect(html('::include[b.md#b]', files)).toContain('href="/b"')
  })

  test('the page’s own definitions do not capture a partial’s text', () => {
    expect(html('::include[a.md]\n\n[a]: /a', {'a.md': '[a]'})).toBe('<p>[a]</p>')
  })
})

describe('fragments', () => {
  const files = {
    'd/a.md':
      '## Setup\n\n[1](#setup) <a href="#setup">2</a> [3][s] [4](#other) [5](#page)\n\n## Other\n\n[s]: #setup'
  }
  const targets = (page) => {
    const {input} = site(page, files)
    return String(htmlProcessor(imports()).use(rehypeSlug).processSync(input))
      .match(/(?<=id="|href=")[^"]+/g)
      .join(' ')
  }

  test('each copy links to its own heading', () => {
    expect(targets('## Setup\n::include[d/a.md#setup]\n::include[d/a.md#setup]')).toBe(
      'setup setup-1 #setup-1 #setup-1 #setup-1 ./d/a.md#other #page setup-2 #setup-2 #setup-2 #setup-2 ./d/a.md#other #page'
    )
  })

  test('the page’s links keep their heading, and a link reaches another selection of its file', () => {
    expect(targets('::include[d/a.md#setup]\n::include[d/a.md#other]\n## Setup\n[own](#setup)')).toBe(
      'setup #setup #setup #setup #other #page other setup-1 #setup-1'
    )
  })

  test('also in a range of lines', () => {
    expect(targets('## Setup\n::include[d/a.md]{lines=1-3}')).toMatch(
      /^setup setup-1 #setup-1 #setup-1 #setup-1 /
    )
  })

  test('an explicit id is numbered', () => {
    expect(site('::include[a.md]\n# P {#x}\n[p](#x)', {'a.md': '# A {#x}\n[a](#x)'}).markdown).toBe(
      '# A {#x-1}\n\n[a](#x-1)\n\n# P {#x}\n\n[p](#x)\n'
    )
  })
})
