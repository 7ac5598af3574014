import {gzipSync} from 'node:zlib'
import {compile} from '@mdx-js/mdx'
import remarkDirective from 'remark-directive'
import remarkGfm from 'remark-gfm'
import remarkQuilt from 'remark-quilt'
import {readSegments} from 'remark-quilt/readers'
import remarkSegments from 'remark-quilt/segments'
import {describe, expect, test} from 'vitest'
import {withFiles} from '../../support/files.js'
import {brief, htmlProcessor, run, toHtml, toMarkdown} from '../../support/pipeline.js'
import {redirect, withServer} from './server.js'

const api = (address, name = 'more') => `±api_${name}\n${address}\n±api_${name}\n`

async function build(text, options) {
  const file = await htmlProcessor([remarkGfm, [remarkSegments, {errors: 'report', ...options}]]).process(
    text
  )
  return {
    html: String(file).replace(/>\n+</g, '><'),
    messages: file.messages.map(brief),
    reason: file.messages[0]?.reason,
    file
  }
}

describe('from a server', () => {
  test('loads recursively, through redirects, and asks for an address once', async () => {
    const {origin, requests} = await withServer({
      '/old': redirect('/docs/a.md'),
      '/docs/a.md': `---\nv: 1\n---\n![i](i.png)\n\n${api('__b__.md', 'b')}${api('__b__.md', 'c')}`,
      '/docs/__b__.md': Buffer.from('\uFEFF*Dé*\r\n', 'utf16le')
    })
    const options = {allowOrigins: [`${origin}/`]}
    const {html, messages, file} = await build(api(`${origin}/old`), options)
    const inner = (name) => `<div data-segment="${name}"><p><em>Dé</em></p></div>`
    expect(html).toBe(
      `<div data-segment="more"><p><img src="${origin}/docs/i.png" alt="i"></p>${inner('b')}${inner('c')}</div>`
    )
    expect(messages).toEqual([])
    expect(file.data.quilt.regions).toMatchObject([
      {id: 'more', attributes: {vars: {v: 1}}, regions: [{id: 'b'}, {id: 'c'}]}
    ])
    expect(requests).toEqual(['/old', '/docs/a.md', '/docs/__b__.md'])
    expect(await readSegments(api(`${origin}/old`), options)).toEqual({
      more: {vars: {v: 1}, b: '*Dé*', c: '*Dé*'}
    })
  })

  test('no request reaches an origin that is not allowed', async () => {
    const other = await withServer({'/': 'secret'})
    const {origin} = await withServer({
      '/hop': redirect(other.origin),
      '/inner': api(other.origin),
      '/data': redirect('data:,x')
    })
    const options = {allowOrigins: [origin]}
    const disguised = other.origin.replace('//', `//${origin.slice(7)}@`)
    for (const address of [
      other.origin,
      disguised,
      `${origin}/hop`,
      `${origin}/inner`,
      `${origin}/data`,
      'a.md'
    ]) {
      expect((await build(api(address), options)).messages).toEqual(['1:1 error remote-origin'])
      await expect(readSegments(api(address), options)).rejects.toMatchObject({ruleId: 'remote-origin'})
    }
    expect(other.requests).toEqual([])
  })

  test('with neither option nothing is loaded, and the run stays synchronous', async () => {
    const {origin, requests} = await withServer({'/': 'x'})
    const {messages, file} = run([remarkSegments], api(origin))
    expect(messages).toEqual(['1:1 warning remote-disabled'])
    expect(file.messages[0].reason).toMatch(/`load` or `allowOrigins`/)
    await expect(readSegments(api(origin))).rejects.toThrow(/`load` or `allowOrigins`/)
    expect(requests).toEqual([])
  })

  test.each([
    ['a bad status', undefined, /status 404/],
    ['no answer', () => {}, /limit of 300 ms/],
    ['half an answer', (response) => response.write('a'), /limit of 300 ms/],
    ['a dropped connection', (response) => response.destroy(), /closed|reset/i],
    ['endless redirects', redirect('/'), /more than 10 times/],
    ['a legacy code page', Buffer.from('caf\xE9', 'latin1'), /Windows-1252/]
  ])('%s leaves the address', async (_, route, reason) => {
    const {origin} = await withServer({'/': route})
    const options = {allowOrigins: [origin], timeout: String(reason).includes('ms') ? 300 : undefined}
    expect(await build(api(origin), options)).toMatchObject({
      html: expect.stringContaining(origin),
      messages: ['1:1 error remote-failed'],
      reason: expect.stringMatching(reason)
    })
    expect(await readSegments(api(origin), options)).toEqual({more: origin})
  })

  test('reading stops at the size limit, also for compressed bytes', async () => {
    const {origin} = await withServer({
      '/open': (response) => response.write('é'.repeat(600)),
      '/zip': (response) =>
        response.writeHead(200, {'content-encoding': 'gzip'}).end(gzipSync('a'.repeat(99_999)))
    })
    for (const path of ['/open', '/zip'])
      expect((await build(api(origin + path), {allowOrigins: [origin], maxSize: 1000})).reason).toMatch(
        /1000 bytes/
      )
  })

  test('a cycle through a redirect shows its chain, and no message shows a password', async () => {
    const {origin} = await withServer({'/a': api('b'), '/b': redirect('/a')})
    const options = {allowOrigins: [origin]}
    expect(await build(`\n${api(`${origin}/a`)}`, options)).toMatchObject({
      messages: ['2:1 error remote-cycle'],
      reason: `In ${origin}/a:1:1: Cannot load \`${origin}/a\`: it loads itself: ${origin}/a → ${origin}/a`
    })
    expect((await build(api(origin.replace('//', '//me:hush@')), options)).reason).toMatch(
      /^(?!.*hush).*password/
    )
  })
})

describe('through `load`', () => {
  const from = (text, options) => [[remarkSegments, {load: () => text, ...options}]]

  test('works with processSync, and writes flat Markdown', () => {
    expect(toMarkdown(from('# Hi'), api('a'))).toBe('±more\n\n# Hi\n\n±more\n')
  })

  test.each([
    [{maxDepth: 3}, 3, /3 levels/],
    [{maxDocuments: 5}, 5, /5 documents/],
    [{maxSize: 100}, 3, /100 bytes/],
    [{}, 32, /32 levels/]
  ])('documents that each load two more stop at %j', async (limits, calls, reason) => {
    let count = 0
    const load = () => api(`${++count}a`, 'a') + api(`${count}b`, 'b')
    expect(await build(api('a'), {load, ...limits})).toMatchObject({
      messages: ['1:1 error remote-limit'],
      reason: expect.stringMatching(reason)
    })
    expect(count).toBe(calls)
    await expect(readSegments(api('a'), {load, ...limits})).rejects.toThrow(reason)
  })

  test('is aborted when the time is up, and is held to `allowOrigins`', async () => {
    let signal
    const load = (_, options) => {
      signal = options.signal
      return new Promise(() => {})
    }
    expect((await build(api('a'), {load, allowOrigins: []})).messages).toEqual(['1:1 error remote-origin'])
    expect(signal).toBeUndefined()
    expect((await build(api('a'), {load, timeout: 5})).reason).toMatch(/5 ms/)
    expect(signal.aborted).toBe(true)
  })

  test('labels stay apart from the page’s', async () => {
    const {html} = await build(`${api('a')}\n[x] [^1]\n\n[x]: /page\n[^1]: Page`, {
      load: () => '[x] [^1]\n\n[x]: /far\n[^1]: Far'
    })
    expect(html).toMatch(/href="\/far".*href="\/page".*Far.*Page/s)
  })

  test('HTML is text unless it is allowed, and script addresses are emptied', () => {
    const text = '<script>a()</script>\n\n<!-- note -->\n\n[x](<java\tscript:a()>)'
    expect(toHtml(from(text), api('a'))).toBe(
      '<div data-segment="more"><p>&#x3C;script>a()&#x3C;/script></p><p><a href="">x</a></p></div>'
    )
    expect(run(from(text), api('a')).messages).toEqual(Array(2).fill('1:1 warning remote-inert'))
    expect(toHtml(from('<b>x</b>', {allowHtml: true}), api('a'))).toContain('<b>x</b>')
  })

  test('in MDX, loaded text is Markdown', async () => {
    const remarkPlugins = from('export const a = run()\n\n{run()} <Run />', {allowHtml: true})
    const code = String(await compile(api('a'), {remarkPlugins}))
    expect(code).toContain('"export const a = run()"')
    expect(code).toContain('"{run()} "')
    expect(code).not.toContain('_jsx(Run')
  })

  test.each([[[]], [[remarkDirective]]])('loaded text reads no file and runs no code %#', async (plugins) => {
    const cwd = withFiles({'secret.md': '# S\n\n--- meta\nuuid: s\n---\n\nHUSH', 'secret.json': '"HUSH"'})
    const text = [
      '::include{file="/secret.md"}',
      'See :include[/secret.md#s]{heading=drop}.',
      "```js ::import('secret.md')\nglobalThis.ran = true\n```",
      '@[snippet](s)',
      '±j\n{"a": "${import:/secret.json}"}\n±j',
      '---\nid: "${import:/secret.json}"\n---',
      '---\n@key secret.json\n'
    ].join('\n\n')
    const options = {imports: {allowCode: true}, snippets: {files: ['*.md']}, keyedBlocks: true}
    const processor = htmlProcessor([...plugins, [remarkQuilt, {...options, segments: {load: () => text}}]])
    const file = await processor.process({cwd, path: 'page.md', value: api('a.md')})
    expect(String(file) + JSON.stringify(file.data)).not.toContain('HUSH')
    expect(globalThis.ran).toBeUndefined()
    expect(file.messages.map(brief)).toEqual(['1:1 warning remote-inert'])
  })

  test('a body that is not one address, and origins with paths, are refused', () => {
    expect(run(from('x'), api('a\nb')).messages).toEqual(['1:1 error remote-failed'])
    for (const origin of ['https://a.invalid/docs', 'a.invalid', 'https://*.invalid', 'file:///'])
      expect(() => run(from('', {allowOrigins: [origin]}), '')).toThrow(/list of origins/)
  })
})
