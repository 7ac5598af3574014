import {execFileSync} from 'node:child_process'
import {symlinkSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import remarkImports from 'remark-quilt/imports'
import {visit} from 'unist-util-visit'
import {describe, expect, test} from 'vitest'
import {withFiles} from '../support/files.js'
import {imports, site} from '../support/import-site.js'
import {htmlProcessor, remark, run} from '../support/pipeline.js'

describe('encodings', () => {
  const text = '---\na: b\n---\n# Café\n\nOne\ntwo\n\n```\na\nb\n```\n'
  const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le')
  const treeOf = (content) =>
    JSON.stringify(site('::include[a.md]\n::include[a.md]{as=code}', {'a.md': content}).tree).replace(
      /"file":"[^"]*"/g,
      ''
    )

  test.each([
    ['a BOM', `\uFEFF${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['UTF-16LE', utf16],
    ['UTF-16BE', Buffer.from(utf16).swap16()]
  ])('%s gives the same tree', (_, content) => {
    expect(treeOf(content)).toBe(treeOf(text))
  })

  test.each([
    [Buffer.from(text, 'latin1'), 'Windows-1252'],
    [Buffer.from('plain', 'utf16le'), 'UTF-16 without a mark']
  ])('other bytes get a message', (content, words) => {
    const {messages, reasons} = site('::include[a.md]', {'a.md': content})
    expect(messages).toEqual(['1:1 error file-encoding'])
    expect(reasons[0]).toContain(words)
  })
})

describe('root', () => {
  const attempt = (target, root = 'site') => {
    const cwd = withFiles({'site/a.md': 'A', 'site-old/s.md': 'secret', 'node_modules/p/s.md': 'secret'})
    symlinkSync(path.join(cwd, 'site-old'), path.join(cwd, 'site/out'))
    symlinkSync(path.join(cwd, 'site'), path.join(cwd, 'alias'))
    return run(imports({root}), {cwd, path: 'site/page.md', value: `::include[${target}]`})
  }

  test.each([
    '../site-old/s.md',
    '/../site-old/s.md',
    'out/s.md',
    'out/gone.md',
    '%2e%2e/site-old/s.md',
    'p/s.md'
  ])('%s is outside', (target) => {
    const {messages, tree} = attempt(target)
    expect(messages).toEqual(['1:1 error file-outside-root'])
    expect(JSON.stringify(tree)).not.toContain('secret')
  })

  test('may itself be a link', () => {
    expect(attempt('a.md', 'alias').messages).toEqual([])
  })

  test('a folder is no file', () => {
    expect(attempt('.').messages).toEqual(['1:1 error file-unreadable'])
  })
})

describe('allowPackages', () => {
  const attempt = (value, allowPackages = ['hoisted', '@s/linked']) => {
    const cwd = withFiles({
      'docs/other/a.md': 'folder',
      'node_modules/hoisted/a.md': '::include[./d/b.md]',
      'node_modules/hoisted/d/b.md': 'hoisted',
      'node_modules/hoisted-too/a.md': 'secret',
      'node_modules/other/a.md': 'secret',
      'node_modules/@s/.keep': '',
      'packages/linked/package.json': '{"exports": {"./a.md": "./d/a.md", "./up.md": "./../s.md"}}',
      'packages/linked/d/a.md': 'linked',
      'packages/s.md': 'secret'
    })
    symlinkSync(path.join(cwd, 'packages/linked'), path.join(cwd, 'node_modules/@s/linked'))
    symlinkSync(path.join(cwd, 'packages'), path.join(cwd, 'packages/linked/out'))
    return run(imports({root: 'docs', allowPackages}), {cwd, path: 'docs/page.md', value})
  }

  test.each([
    ['::include[hoisted/a.md]', 'hoisted'],
    ['::include[@s/linked/a.md]', 'linked'],
    ["```js ::import('@s/linked/a.md')\n```", 'linked'],
    ["```js ::import('other/a.md')\n```", 'folder']
  ])('%s is read', (value, text) => {
    const {messages, tree} = attempt(value)
    expect(messages).toEqual([])
    expect(tree.children[0].children[0].value).toBe(text)
  })

  test.each([
    'hoisted-too/a.md',
    'hoisted/../hoisted-too/a.md',
    'hoisted/../../packages/s.md',
    '@s/linked/out/s.md',
    '@s/linked/up.md'
  ])('%s is still outside', (target) => {
    const {messages, tree} = attempt(`::include[${target}]{optional}`)
    expect(messages).toEqual(['1:1 error file-outside-root'])
    expect(JSON.stringify(tree)).not.toContain('secret')
  })

  test('is named by the message, and allows a missing file to be optional', () => {
    expect(attempt('::include[@s/linked/a.md]', []).file.messages[0].reason).toContain('`allowPackages`')
    expect(attempt('::include[@s/linked/gone.md]{optional}').messages).toEqual([])
  })

  test('holds for `load`', () => {
    const load = (name) => ({'/node_modules/p/a.md': 'A'})[name]
    const input = {cwd: '/site', value: '::include[p/a.md]'}
    expect(run(imports({load, allowPackages: ['p']}), input).messages).toEqual([])
    expect(run(imports({load}), input).messages).toEqual(['1:1 error file-missing'])
  })

  test.each(['p', ['..'], ['p/..'], ['@s/..'], ['']].map((value) => [value]))(
    '%j throws',
    (allowPackages) => {
      expect(() => remark(imports({allowPackages})).freeze()).toThrow('`allowPackages`')
    }
  )
})

describe('load', () => {
  const files = {
    '/site/a.md': '\uFEFF::include[d/b.md]',
    '/site/d/b.md': new TextEncoder().encode('![](i.png)'),
    '/s.md': 'secret'
  }
  const page = (value) => ({cwd: '/site', path: 'page.md', value})

  test('replaces the file system, at once or with a promise', async () => {
    const expected = '<p><img src="d/i.png" alt=""></p>'
    expect(
      String(htmlProcessor(imports({load: (name) => files[name]})).processSync(page('::include[a.md]')))
    ).toBe(expected)
    expect(
      String(
        await htmlProcessor(imports({load: async (name) => files[name]})).process(page('::include[a.md]'))
      )
    ).toBe(expected)
  })

  test('is confined, and its failures are messages', async () => {
    const load = async (name) =>
      name.endsWith('bad.md') ? Promise.reject(new Error('Offline')) : files[name]
    const file = await htmlProcessor(imports({load})).process(
      page('::include[../s.md]\n::include[bad.md]\n::include[gone.md]')
    )
    expect(file.messages.map(({ruleId}) => ruleId)).toEqual([
      'file-outside-root',
      'file-unreadable',
      'file-missing'
    ])
  })

  test('takes Windows paths', () => {
    const load = (name) => ({'C:/site/d/a.md': '![](i.png)'})[name]
    const input = {cwd: 'C:\\site', path: 'C:\\site\\docs\\page.md', value: '::include{file="..\\d\\a.md"}'}
    expect(run(imports({load}), input).tree.children[0].children[0].url).toBe('../d/i.png')
  })
})

describe('limits', () => {
  const chain = (length, line) =>
    Object.fromEntries(
      Array.from({length}, (_, n) => [`${n + 1}.md`, n + 1 < length ? line(`${n + 2}.md`) : 'End'])
    )
  const once = (name) => `::include[${name}]\n`

  test('a cycle shows its chain and imports nothing', () => {
    const {messages, reasons, html} = site('::include[a.md]', {
      'a.md': 'A\n\n::include[b.md#x]',
      'b.md': '# X\n::include[a.md]'
    })
    expect(messages).toEqual(['1:1 error import-cycle'])
    expect(reasons[0]).toContain('page.md → a.md → b.md#x → a.md')
    expect(html).toBe('<p>::include[a.md]</p>')
    expect(site('# A\n::include[#a]').messages).toEqual(['2:1 error import-cycle'])
    expect(site('::include[a.md]', {'a.md': '::include[page.md]'}).reasons[0]).toContain(
      'page.md → a.md → page.md'
    )
  })

  test('using a file twice is no cycle', () => {
    expect(
      site(
        '::include[1.md]',
        chain(3, (name) => once(name).repeat(2))
      ).html
    ).toBe('<p>End</p>'.repeat(4))
  })

  test('depth', () => {
    expect(site('::include[1.md]', chain(32, once)).messages).toEqual([])
    expect(site('::include[1.md]', chain(33, once)).messages).toEqual(['1:1 error import-depth'])
    expect(site('::include[1.md]', chain(3, once), imports({maxDepth: 2})).reasons[0]).toContain(
      'limit of 2 (`maxDepth`)'
    )
    expect(site('::include[a.md]', {'a.md': '>'.repeat(600)}).messages).toEqual(['1:1 error import-depth'])
  })

  test('file size', () => {
    expect(site('::include[a.txt]', {'a.txt': 'a'.repeat(10_000_001)}).messages).toEqual([
      '1:1 error file-too-large'
    ])
    expect(site('::include[a.txt]', {}, imports({maxFileSize: 3, load: () => 'éé'})).reasons[0]).toContain(
      '`maxFileSize`'
    )
  })

  test('page size', () => {
    const {messages, reasons} = site(
      once('a.txt').repeat(2),
      {'a.txt': 'a'.repeat(1000)},
      imports({maxPageSize: 2000})
    )
    expect(messages).toEqual(['2:1 error import-size'])
    expect(reasons[0]).toContain('`maxPageSize`')
  })

  test('a value that doubles at each level is refused', () => {
    const {reasons} = site(
      '::include[1.md]{var-a=xx}',
      chain(32, (name) => `::include[${name}]{var-a="{{a}}{{a}}"}`)
    )
    expect(reasons).toEqual([expect.stringContaining('Unexpected value of over')])
  })

  test('thirty files that each include the next twice are refused in a small heap', () => {
    const cwd = withFiles(chain(30, (name) => `Text\n\n${once(name).repeat(2)}`))
    const script = `
      import {run} from ${JSON.stringify(new URL('../support/pipeline.js', import.meta.url))}
      import remarkImports from 'remark-quilt/imports'
      console.log(run([remarkImports], {cwd: process.argv[1], value: '::include[1.md]'}).messages.join())`
    const output = execFileSync(process.execPath, [
      '--max-old-space-size=256',
      '--input-type=module',
      '-e',
      script,
      cwd
    ])
    expect(String(output)).toBe('1:1 error import-size\n')
  }, 60_000)

  test('a wrong limit throws at once', () => {
    expect(() => remark([[remarkImports, {maxDepth: -1}]]).freeze()).toThrow('`maxDepth`')
  })
})

describe('the cache', () => {
  function counting(options) {
    const parsed = []
    function spy() {
      const {parser} = this
      this.parser = (text, file) => {
        parsed.push(text)
        return parser(text, file)
      }
    }
    const processor = remark([spy, ...imports(options)])
    const build = (cwd, value) => processor.runSync(processor.parse(value), {cwd, value})
    return {build, count: (text) => parsed.filter((other) => other === text).length}
  }

  test('parses a file once, and notices a change of the same size', () => {
    const {build, count} = counting()
    const cwd = withFiles({'a.md': '# A\none'})
    for (const target of ['a.md', './a.md#a', '/a.md']) build(cwd, `::include[${target}]`)
    expect(count('# A\none')).toBe(1)
    writeFileSync(path.join(cwd, 'a.md'), '# A\ntwo')
    expect(build(cwd, '::include[a.md]').children[1].children[0].value).toBe('two')
  })

  test('shares nothing between pages', () => {
    const {build} = counting()
    const cwd = withFiles({'a.md': '| a |\n| :- |\n\n[b]\n\n[b]: c'})
    const first = build(cwd, '::include[a.md]')
    const before = structuredClone(first)
    visit(first, (node) => {
      node.align?.pop()
      if (node.data) node.data.origin.position.start.line = 0
      node.value = 'changed'
    })
    expect(build(cwd, '::include[a.md]')).toEqual(before)
  })

  test('is bounded', () => {
    const {build, count} = counting({
      load: (name) => (name.endsWith('.md') ? 'small' : name.padEnd(1_000_000))
    })
    for (const name of ['a.md', ...Array.from({length: 6}, (_, n) => `${n}.txt`), 'a.md'])
      build('/site', `::include[${name}]`)
    expect(count('small')).toBe(2)
  })
})
