import type {Root} from 'mdast'
import type {Processor, Transformer} from 'unified'
import {controlByComments} from '../lib/lint/control-comments.js'
import {damagedMarkers} from '../lib/lint/damaged-markers.js'
import {keepForeignSyntax} from '../lib/lint/foreign-syntax.js'
import {applyLevels, isLevels, type Levels} from '../lib/lint/levels.js'
import {readBytesWithCare} from '../lib/lint/read-bytes.js'
import {shareAnchors} from '../lib/lint/share-anchors.js'
import {keepTextAsWritten} from '../lib/lint/text-as-written.js'
import {record} from '../lib/messages/problem.js'
import {type NamedSchemas, withNamedSchemas} from '../lib/syntax/sections/schemas/presets.js'
import {checkOptions} from '../lib/values/options.js'
import {suiteOf} from './attach.js'
import {inConfigFolder} from './hosts/remark-cli/config-folder.js'
import remarkQuilt, {type Options as QuiltOptions} from './quilt.js'

interface OwnOptions {
  /** The level of each rule, by its id: `false` or `'off'`, `'warn'`, or `'error'`. Default: each rule's own level. */
  rules?: Levels | null | undefined
}

export type Options = QuiltOptions & OwnOptions & NamedSchemas

/** Runs every check of every plugin. The tree stays as written, so `remark --output` expands nothing. */
export default function remarkQuiltLint(this: Processor, options?: Options | null): Transformer<Root> {
  const {rules, ...rest} = options ?? {}
  checkOptions<OwnOptions>('remarkQuiltLint', {rules}, {rules: isLevels})
  const suite = suiteOf(this)
  const check = suite.place(() => {
    suite.add(
      'remarkQuiltLint',
      {errors: 'report'},
      {dryRun: true, frontMatter: true, steps: {render: shareAnchors}}
    )
    remarkQuilt.call(this, withNamedSchemas('remarkQuiltLint', rest))
  })
  keepForeignSyntax(this)
  keepTextAsWritten(this)
  readBytesWithCare(this)

  return (tree, file) => {
    // An overlay is checked with its page.
    if (/\.overlay\.md$/i.test(file.path ?? '')) return undefined
    const finish = (): undefined => {
      for (const problem of damagedMarkers(tree, file, suite.grammars)) record(file, problem)
      applyLevels(file, rules ?? {})
      controlByComments(tree, file)
    }
    const pending = inConfigFolder(file, rest, () => check?.(tree, file, () => {}))
    return pending instanceof Promise ? pending.then(finish) : finish()
  }
}
