import {readFileSync} from 'node:fs'
import path from 'node:path'
import {expect, test} from 'vitest'
import {cli} from '../support/cli.js'
import {withFiles} from '../support/files.js'

test('the example site builds in French without a message', () => {
  const out = withFiles()
  const args = 'build examples/site/pages --config examples/site/quilt.fr.config.js --standalone --out'.split(
    ' '
  )
  expect(cli([...args, out])).toMatchObject({status: 0, stderr: `Wrote 2 pages to ${out}\n`})
  expect(readFileSync(path.join(out, 'index.html'), 'utf8')).toMatch(
    /<html lang="fr">.*<h2>Tarifs<\/h2>.*<td>Monoplace<\/td>/s
  )
})
