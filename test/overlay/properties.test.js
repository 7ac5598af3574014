import fc from 'fast-check'
import remarkGfm from 'remark-gfm'
import remarkQuilt from 'remark-quilt'
import {applyOverlay, diffMarkdown, rebaseOverlay} from 'remark-quilt/overlay'
import {VFile} from 'vfile'
import {expect, test} from 'vitest'
import {mergeCopy} from '../../dist/lib/overlay/index.js'
import {noise, runs} from '../support/documents.js'
import {remark} from '../support/pipeline.js'
import {changes, edit, pages, write} from './documents.js'

const parser = remark([remarkGfm, remarkQuilt]).freeze()

function meaningOf(tree) {
  const text = JSON.stringify(tree, function (key, value) {
    if (key === 'position' || key === 'data') return undefined
    if (key === 'value' && this.type === 'yaml') return value.replace(/\s*[\r\n]/g, '\n').trim()
    if (key === 'children') return value.filter((child) => child.type !== 'text' || child.value !== '')
    return typeof value === 'string'
      ? value.replace(this.type === 'text' ? /[ \t\r\n]+/g : /\r\n?/g, this.type === 'text' ? ' ' : '\n')
      : value
  })
  return JSON.parse(text)
}

const builder = remark([
  remarkGfm,
  [remarkQuilt, {errors: 'report', overlay: {overlays: ({data}) => data.overlay}}]
]).freeze()

function build(value, overlay) {
  const file = new VFile({value, data: {overlay}})
  return meaningOf(builder.runSync(builder.parse(file), file))
}

const meaning = (text) => meaningOf(parser.parse(text))
const versions = fc
  .tuple(pages, changes, changes)
  .map(([page, ours, theirs]) => [page, edit(page, ours), edit(page, theirs)].map(write))
const letters = (text) => text.replace(/[^\p{L}]/gu, '')

test('applying the diff of a and b to a means b, block by block, as text and as a tree', () => {
  const property = fc.property(versions, ([base, edited]) => {
    const overlay = JSON.parse(JSON.stringify(diffMarkdown(base, edited)))
    const {markdown, conflicts} = applyOverlay(base, overlay)
    expect([meaning(markdown), conflicts]).toEqual([meaning(edited), []])
    expect(overlay.ops.map(({nodeId}) => nodeId)).not.toContain('root')
    expect(build(base, overlay)).toEqual(build(edited))
  })
  fc.assert(property, runs(100))
})

test('whatever becomes of the source, every text is in the page or in a conflict, also after a rebase', () => {
  const property = fc.property(versions, ([base, edited, now]) => {
    const overlay = diffMarkdown(base, edited)
    for (const {markdown, conflicts} of [overlay, rebaseOverlay(now, overlay).overlay].map((each) =>
      applyOverlay(now, each)
    )) {
      const present = letters(markdown + conflicts.map(({local}) => local))
      for (const op of overlay.ops)
        expect(present).toContain(
          letters(op.node?.attrs.markdown ?? (op.path === '/markdown' ? op.value : ''))
        )
    }
  })
  fc.assert(property, runs(50))
})

test('apply, edit elsewhere and diff again keeps every conflict', () => {
  const property = fc.property(
    versions,
    fc.constantFrom('base', 'local'),
    ([base, edited, now], onConflict) => {
      const previous = diffMarkdown(base, edited)
      const {markdown, conflicts} = applyOverlay(now, previous, {onConflict})
      const waiting = conflicts
        .filter(({local}) => local || onConflict === 'base')
        .map(({id, local}) => ({id, local}))
      if (waiting.length === 0) return
      const overlay = diffMarkdown(now, `${markdown}\n[^new]: Note.\n`, {previous})
      expect(applyOverlay(now, overlay).conflicts.map(({id, local}) => ({id, local}))).toEqual(
        expect.arrayContaining(waiting)
      )
    }
  )
  fc.assert(property, runs(50))
})

test('a merge keeps every text of the copy or says that it carried it, and marks each conflict', () => {
  const property = fc.property(versions, ([base, edited, now]) => {
    const {text, conflicts, carried} = mergeCopy(base, edited, now, {syntax: {}, carry: true, markerSize: 7})
    const present = letters(text + carried.map(({local}) => local))
    for (const op of diffMarkdown(base, edited).ops)
      expect(present).toContain(letters(op.node?.attrs.markdown ?? (op.path === '/markdown' ? op.value : '')))
    expect(text.match(/^<{7} translation$/gm) ?? []).toHaveLength(conflicts.length)
  })
  fc.assert(property, runs(50))
})

test('any text can be diffed, and comes back', () => {
  const property = fc.property(noise, noise, noise, (start, was, local) => {
    // This judge knows no containers or maths, so it would count the blank lines beside a stray fence.
    fc.pre(!/:::|\$\$/.test(start + was + local))
    const {markdown, conflicts} = applyOverlay(start + was, diffMarkdown(start + was, start + local))
    expect([meaning(markdown), conflicts]).toEqual([meaning(start + local), []])
  })
  fc.assert(property, runs(50))
})

test('any hand-written overlay applies, or is refused as damaged', () => {
  const address = fc.constantFrom('#a', '#b', '#tea', '#title', '#none')
  const directive = fc
    .tuple(fc.constantFrom('after', 'before', 'into'), address, address, noise)
    .chain(([side, target, other, text]) =>
      fc.constantFrom(
        `:::replace{target="${target}"}\n${text}\n:::`,
        `:::insert{${side}="${target}"}\nNew\n:::`,
        `::hide{target="${target}"}`,
        `::show{target="${target}" was="x"}`,
        `::move{target="${target}" ${side}="${other}"}`,
        `::set{target="${target}" title=x}`,
        '::set{lang=fr}'
      )
    )
  const property = fc.property(
    pages,
    fc.array(directive, {maxLength: 5}),
    fc.constantFrom('base', 'local'),
    (page, list, onConflict) => {
      try {
        applyOverlay(write(page), list.join('\n\n'), {onConflict})
      } catch (error) {
        expect(error.code, error.stack).toBe('overlay-damaged')
      }
    }
  )
  fc.assert(property, runs(50))
})

test('a stored overlay with any one value spoiled applies, or is refused as damaged', () => {
  const junk = fc.constantFrom(
    undefined,
    null,
    1,
    '',
    'root',
    'matter',
    '__proto__',
    '(',
    [],
    {},
    ['('],
    true
  )
  const slots = (value) =>
    value && typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [[value, key], ...slots(value[key])])
      : []
  const property = fc.property(versions, fc.nat(), junk, ([base, edited, now], at, value) => {
    const overlay = JSON.parse(JSON.stringify(diffMarkdown(base, edited)))
    const [owner, key] = slots(overlay)[at % slots(overlay).length]
    owner[key] = value
    try {
      applyOverlay(now, JSON.stringify(overlay), {onConflict: 'local'})
    } catch (error) {
      expect(error.code, error.stack).toBe('overlay-damaged')
    }
  })
  fc.assert(property, runs(50))
})
