import {symlinkSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import remarkGfm from 'remark-gfm'
import remarkQuilt from 'remark-quilt'
import remarkLint from 'remark-quilt/lint'
import {diffMarkdown} from 'remark-quilt/overlay'
import {expect, test} from 'vitest'
import {withFiles} from '../../support/files.js'
import {imports, site} from '../../support/import-site.js'
import {htmlProcessor, run, sketch} from '../../support/pipeline.js'

const named = (...names) => Object.fromEntries(names.map((name) => [name, name]))
const texts = ({tree}) => tree.children.map((node) => node.children[0].value)

test('every match is included, in natural order', () => {
  const order = ['ch/2.md', 'ch/2/a.md', 'ch/2.1.md', 'ch/10.md', 'ch/a.md', 'ch/a-b.md', 'ch/B.md']
  const others = ['ch/.draft.md', 'ch/2.overlay.md', 'ch/node_modules/x.md', 'ch/x.txt']
  const result = site('::include{glob="./ch/**/*.md"}', named(...order.toReversed(), ...others))
  expect([texts(result), result.messages]).toEqual([order, []])
})

test.each(['../ch/*.md', '/ch/*.md', '..\\ch\\*.md', '../{ch,gone}/?.md', '../*/é.md'])('%s', (glob) => {
  const name = glob.includes('é') ? 'ch/e\u0301.md' : 'ch/1.md'
  expect(site(`::include{glob="${glob}"}`, {[name]: 'One'}, imports(), 'a (b)/page.md').html).toBe(
    '<p>One</p>'
  )
})

test('the page and the including file are left out', () => {
  const files = {'page.md': 'Old', 'all.md': '::include{glob=*.md}', 'b.md': 'B'}
  expect(site('::include[all.md]', files)).toMatchObject({html: '<p>B</p>', messages: []})
})

test('each match gets the other attributes', () => {
  const files = {
    'ch/1.md': '# A\n\n## Intro\n\n{{n}} ![](i.png)\n',
    'ch/2.md': '## Intro\n\nb\n',
    'c/x.js': 'x'
  }
  expect(site('::include{glob="ch/*.md#intro" shift=1 var-n=a}', files).markdown).toBe(
    '### Intro\n\na ![](ch/i.png)\n\n### Intro\n\nb\n'
  )
  expect(site('::include{glob="c/*" lang=txt}', files).markdown).toBe('```txt\nx\n```\n')
  expect(site('::include{glob="ch/*.md#a"}', files).reasons).toEqual([
    expect.stringContaining('in `ch/2.md`')
  ])
})

test('no match is an error unless it is optional, and the folders are dependencies either way', () => {
  const missing = site('::include{glob="./ch/*.md"}')
  expect(missing.messages).toEqual(['1:1 error file-missing'])
  expect(missing.data.dependencies).toEqual([path.join(missing.cwd, 'ch')])

  const {html, messages, data, cwd} = site(
    '::include{glob="ch/**/*.md" optional}',
    named('ch/a/x.txt', 'other/y.md')
  )
  expect([html, messages]).toEqual(['', []])
  expect(data.dependencies).toEqual([path.join(cwd, 'ch'), path.join(cwd, 'ch/a')])
})

test('the folders on the way to a pattern’s first wildcard are no dependencies', () => {
  const page = '::include{glob="../../shared/ch/*.md"}\n\n::include{glob="../../later/ch/*.md" optional}'
  const {data, cwd} = site(page, named('shared/ch/a.md', 'docs/a/x.txt'), imports(), 'docs/a/page.md')
  const expected = ['shared/ch', 'shared/ch/a.md', 'later/ch']
  expect(data.dependencies).toEqual(expected.map((name) => path.join(cwd, name)))
})

test('the same processor sees a new file', () => {
  const cwd = withFiles({'ch/1.md': 'One'})
  const processor = htmlProcessor(imports())
  const build = () => String(processor.processSync({cwd, value: '::include{glob=ch/*.md}'}))
  expect(build()).toBe('<p>One</p>')
  writeFileSync(path.join(cwd, 'ch/2.md'), 'Two')
  expect(build()).toBe('<p>One</p>\n<p>Two</p>')
})

test.each(['../*/*.md', '../out/*.md', '{../out,ch}/*.md', 'folder/*.md', '**/*.md', 'ch/*.md', '/../out/*'])(
  '%s cannot leave `root`, and names no file outside it',
  (glob) => {
    const cwd = withFiles({'out/secret.md': 'SECRET', 'docs/ch/1.md': 'One'})
    symlinkSync(path.join(cwd, 'out'), path.join(cwd, 'docs/folder'), 'junction')
    symlinkSync(path.join(cwd, 'out/secret.md'), path.join(cwd, 'docs/ch/2.md'))
    const value = `::include{glob="${glob}" optional}`
    const {tree, messages, file} = run(imports({root: 'docs'}), {cwd, path: 'docs/page.md', value})
    expect([sketch(tree), messages]).toEqual([JSON.stringify(value), ['1:1 error file-outside-root']])
    expect(file.messages[0].reason).not.toContain('secret')
  }
)

test('the limits hold, and `load` cannot list', () => {
  const files = {'ch/1.md': 'x'.repeat(600), 'ch/2.md': 'x'.repeat(600)}
  const messagesWith = (options) => site('::include{glob=ch/*.md}', files, imports(options)).messages
  expect(messagesWith({maxPageSize: 1500})).toEqual(['1:1 error import-size'])
  expect(messagesWith({maxFileSize: 500})).toEqual(['1:1 error file-too-large'])
  expect(messagesWith({load: () => ''})).toEqual(['1:1 error include-attribute'])
  expect(site('::include[a.md]{glob=*.md}').reasons[0]).toContain('two files')
})

test('each match gets its own overlay, and lint keeps the directive', () => {
  const files = {
    'ch/1.md': 'One\n',
    'ch/2.md': 'Two\n',
    'fr/ch/2.overlay.json': JSON.stringify(diffMarkdown('Two\n', 'Deux\n'))
  }
  const page = '::include{glob="./ch/*.md"}\n'
  expect(site(page, files, [remarkGfm, [remarkQuilt, {overlay: {directory: 'fr'}}]]).html).toBe(
    '<p>One</p><p>Deux</p>'
  )
  expect(site(page, files, [remarkLint])).toMatchObject({markdown: page, messages: []})
})

test('a pattern that cannot be used is an error of the page', () => {
  expect(site('::include{glob=....}').messages).toEqual(['1:1 error include-attribute'])
})
