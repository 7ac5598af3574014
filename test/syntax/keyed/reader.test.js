import {execFileSync} from 'node:child_process'
import {symlinkSync} from 'node:fs'
import path from 'node:path'
import {runInNewContext} from 'node:vm'
import {build} from 'esbuild'
import fc from 'fast-check'
import {parseKeyedBlocks, renderKeyedBlocks} from 'remark-quilt/readers'
import {describe, expect, test} from 'vitest'
import {noise, runs} from '../../support/documents.js'
import {withFiles} from '../../support/files.js'

const p = (...texts) => texts.map((text) => text && `<p>${text}</p>\n`)
const blocks = (text, options) => parseKeyedBlocks(text, options).content
const fault = (ruleId, line) => expect.objectContaining({ruleId, line})

describe('parseKeyedBlocks', () => {
  test('a lesson is its blocks, beside the keys of the first', () => {
    const text =
      '@title "Knots"\n@minutes 10\nStart.\n\n- reef\n---\n@refs ["A.1", "B–2"]\nTie.\n---\n> [A](b) *c*\n'
    const expected = {
      title: 'Knots',
      minutes: 10,
      content: [
        {title: 'Knots', minutes: 10, content: ['<p>Start.</p>\n<ul>\n<li>reef</li>\n</ul>\n']},
        {refs: ['A.1', 'B–2'], content: p('Tie.')},
        {content: ['<blockquote>\n<p><a href="b">A</a> <em>c</em></p>\n</blockquote>\n']}
      ]
    }
    expect(parseKeyedBlocks(text)).toStrictEqual(expected)
    expect(parseKeyedBlocks(`\uFEFF${text.replaceAll('\n', '\r\n')}`)).toStrictEqual(expected)
    expect(renderKeyedBlocks(text)).toStrictEqual(expected)
  })

  test.each([
    ['a\n---\nb\n---\nc', [p('a'), p('b'), p('c')]],
    ['a\n---\n---\n \n---\nb\n---\n', [p('a'), p('b')]],
    ['a\n---', [p('a')]],
    ['---\na\n\n---', [['<hr>\n<p>a</p>\n<hr>\n']]],
    ['a\n----\nb\n ---\n', [['<h2 id="a">a</h2>\n<h2 id="b">b</h2>\n']]],
    ['a\n+++\n \n+++\nb', [p('a', '', 'b')]],
    ['~~~\n---\n+++\n~~~', [['<pre><code>---\n+++\n</code></pre>\n']]],
    ['a\n@b 1', [p('a\n@b 1')]],
    ['@-a 1', [p('@-a 1')]],
    ['<iframe></iframe>\n\n~~a~~', [['<iframe></iframe>\n<p><del>a</del></p>\n']]]
  ])('the blocks and parts of %j', (text, parts) => {
    expect(blocks(text)).toEqual(parts.map((content) => ({content})))
  })

  test.each([
    ['@a\n@b.c-d 0 ', {a: true, 'b.c-d': 0}],
    ['\n      @a 1\n\n\t@b\u00A0"c"', {a: 1, b: 'c'}],
    ['@a null\n@b 1\n@b null', {b: 1}],
    ['@a 0\n@a false\n@a [1]', {a: [0, false, [1]]}],
    ['@a [1]\n@a [2]', {a: [1, [2]]}],
    ['@constructor 1\n@__proto__ {"b": 1}', JSON.parse('{"constructor": 1, "__proto__": {"b": 1}}')]
  ])('the keys of %j', (text, keys) => {
    expect(JSON.stringify(parseKeyedBlocks(text))).toBe(JSON.stringify({...keys, content: [keys]}))
  })

  test('headings have ids, void tags have no slash, and the HTML that was written stays as it is', () => {
    const own = `<h2>Own</h2><img alt='a' />`
    expect(blocks(`# It's *a* <b>"b"</b>\n---\n# Its a b\n![c](d)\\\n\0 0\0\n+++\n${own}\n\n#`)).toEqual([
      {content: ['<h1 id="its-a-b">It&#39;s <em>a</em> <b>&quot;b&quot;</b></h1>\n']},
      {
        content: [
          '<h1 id="its-a-b-1">Its a b</h1>\n<p><img src="d" alt="c"><br>\n\uFFFD 0\uFFFD</p>\n',
          `${own}\n<h1></h1>\n`
        ]
      }
    ])
  })

  test('nothing is copied up from below a blank first block', () => {
    expect(parseKeyedBlocks('\n---\n@a 1')).toStrictEqual({content: [{a: 1}]})
  })

  test('a value that is not JSON is a file', () => {
    const dir = withFiles({'a b.txt': '1\n', 'c.json': '\uFEFF[1]', 'bad.json': '{'})
    const text = `@a a b.txt\n@c ${path.join(dir, 'c.json')}\n@c c.json\n@bad bad.json`
    expect(blocks(text, {dir})).toEqual([{a: '1\n', c: [1, [1]]}])
    expect(() => blocks('a\n---\n@title Two words', {dir})).toThrow(fault('file-missing', 3))
    expect(() => blocks('@title Two words', {dir})).toThrow(/needs double quotes/)
    expect(() => blocks('@a a b.txt', {dir, maxFileSize: 1})).toThrow(fault('file-too-large', 1))
  })

  test('no file outside `root` is read', () => {
    const root = withFiles({'other.txt': 'other', 'site/a.txt': ''})
    const dir = path.join(root, 'site')
    symlinkSync(path.join(root, 'other.txt'), path.join(dir, 'link.txt'))
    for (const name of ['../other.txt', path.join(root, 'other.txt'), 'link.txt']) {
      expect(() => blocks(`@a ${name}`, {dir})).toThrow(fault('file-outside-root', 1))
      expect(blocks(`@a ${name}`, {dir, root})).toEqual([{a: 'other'}])
    }
  })

  test('`load` replaces the file system, and must not wait', () => {
    expect(blocks('@a b', {dir: '/site', load: (name) => name})).toEqual([{a: '/site/b'}])
    expect(() => blocks('@a b', {load: async () => ''})).toThrow(/synchronous/)
  })

  test('refuses `@content`, endless nesting, wrong options and what is not a string', () => {
    expect(() => blocks('@a\n@content 1')).toThrow(fault('reserved-key', 2))
    expect(() => blocks(`@a ${'['.repeat(500)}${']'.repeat(500)}`)).toThrow(fault('keyed-value', 1))
    expect(() => blocks('', {dri: '.'})).toThrow(/did you mean `dir`/)
    expect(() => blocks(1)).toThrow(/expected a string/)
  })

  test('any string gives blocks or a message of ours', () => {
    const pieces = fc.oneof(noise, fc.constantFrom('\n---\n', '\n+++\n', '@a ', '@a 1\n', '"'))
    fc.assert(
      fc.property(fc.array(pieces, {maxLength: 6}), (list) => {
        let outcome
        try {
          outcome = Array.isArray(blocks(list.join(''), {load: () => undefined}))
        } catch (error) {
          outcome = error.source === 'remark-quilt' || error
        }
        expect(outcome).toBe(true)
      }),
      runs(200)
    )
  })
})

describe('renderKeyedBlocks', () => {
  test('escapes all that is not marked safe, and never takes the document for a template', () => {
    const template = '{{ title }}|{{ content[0].content[0] }}|{{ content[0].content[0] | safe }}'
    expect(renderKeyedBlocks('@title "<b>"\n{{ 1 }}', {template})).toBe(
      '&lt;b&gt;|&lt;p&gt;{{ 1 }}&lt;/p&gt;\n|<p>{{ 1 }}</p>\n'
    )
    expect(renderKeyedBlocks('a', {template: ''})).toBe('')
  })

  test('extends, includes and imports files in `dir`', () => {
    const dir = withFiles({
      'base.njk': '[{% block a %}{% endblock %}]',
      'bits/one.njk': '{% include "./two.njk" %}{% include "none.njk" ignore missing %}',
      'bits/two.njk': '{% from "macro.njk" import twice %}{{ twice(title) }}',
      'macro.njk': '{% macro twice(x) %}{{ x }}{{ x }}{% endmacro %}'
    })
    const template = '{% extends "base.njk" %}{% block a %}{% include "bits/one.njk" %}{% endblock %}'
    expect(renderKeyedBlocks('@title "&"', {dir, template})).toBe('[&amp;&amp;]')
  })

  test.each([
    ['{% include "../other.njk" %}', /outside `root`/],
    ['{% extends "../other.njk" %}', /outside `root`/],
    ['{% include "none.njk" %}', /not found/],
    ['{% include "bad.njk" %}', /bad\.njk/],
    ['{% include "throws.njk" %}', /Unable to call/],
    ['{% if %}', /unexpected token/]
  ])('%s throws at once', (template, reason) => {
    const root = withFiles({
      'other.njk': 'other',
      'site/bad.njk': '{% if %}',
      'site/throws.njk': '{{ nothing() }}'
    })
    expect(() => renderKeyedBlocks('', {dir: path.join(root, 'site'), template})).toThrow(reason)
  })

  test.each([
    '{% include "self" %}',
    '{% for i in [1, 2] %}{% include "self" %}{% endfor %}{% include "self" %}',
    '{% extends "self" %}',
    '{% import "self" as self %}'
  ])('a template that is %s meets the limit', (template) => {
    expect(() => renderKeyedBlocks('', {template, load: () => template})).toThrow(
      /^Unexpected template `self` inside 50 others/
    )
  })

  test('a template may include itself until it is done, and others any number of times', () => {
    const load = () => '{% if n < 40 %}.{% set n = n + 1 %}{% include "a" %}{% endif %}'
    const template = '{% for i in range(3) %}{% include "a" %}{% endfor %}'
    expect(renderKeyedBlocks('@n 0', {template, load})).toBe('.'.repeat(120))
    expect(renderKeyedBlocks('', {template: '{% include "a" %}'.repeat(60), load: () => '.'})).toHaveLength(
      60
    )
  })

  test('loads Nunjucks with the first template', () => {
    const script = `
      import {createRequire} from 'node:module'
      import {renderKeyedBlocks} from 'remark-quilt/readers'
      const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((name) => name.includes('nunjucks'))
      renderKeyedBlocks('a')
      console.log(isLoaded(), renderKeyedBlocks('a', {template: 'b'}), isLoaded())`
    const output = execFileSync(process.execPath, ['--input-type=module', '--eval', script], {
      env: {NO_COLOR: '1'}
    })
    expect(String(output)).toBe('false b true\n')
  })

  test('runs in a bundle without Node, which has Nunjucks only if it is used', async () => {
    const bundle = async (contents) => {
      const stdin = {contents, resolveDir: process.cwd()}
      const {outputFiles} = await build({stdin, bundle: true, write: false, conditions: ['worker']})
      return outputFiles[0].text
    }
    const code = await bundle(`
      import {renderKeyedBlocks} from 'remark-quilt/readers'
      result.html = renderKeyedBlocks('@a 1', {template: '{% include "a" %}', load: () => '{{ a }}'})`)
    const result = {}
    const context = {
      result,
      structuredClone,
      TextDecoder,
      TextEncoder,
      setTimeout,
      setInterval,
      AbortController
    }
    runInNewContext(`var self = globalThis; ${code}`, context)
    expect(result.html).toBe('1')
    const lean = await bundle(`export {parseKeyedBlocks} from 'remark-quilt/readers'`)
    expect([code, lean].map((text) => text.includes('autoescape'))).toEqual([true, false])
  })
})
