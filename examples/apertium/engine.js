// An engine for `remark-quilt overlay translate --engine`, which runs Apertium on this computer.
import {execFile} from 'node:child_process'
import {mkdtemp, rm, writeFile} from 'node:fs/promises'
import {tmpdir} from 'node:os'
import path from 'node:path'
import {promisify} from 'node:util'

const pairs = {'en es': 'eng-spa', 'es en': 'spa-eng'}

export default async function apertium(units, {from, to}) {
  const pair = pairs[[from, to].map((code) => code.split('-')[0]).join(' ')]
  if (!pair) throw new Error(`This engine knows only English and Spanish, not \`${from}\` to \`${to}\``)
  const folder = await mkdtemp(path.join(tmpdir(), 'apertium-'))
  try {
    // Apertium prints nothing for the standard input that Node gives it, so it gets a file.
    const file = path.join(folder, 'units.html')
    await writeFile(file, units.map(({text}) => `<p>${text}</p>\n`).join(''))
    // Without `-u`, each unknown word gains an asterisk.
    const {stdout} = await promisify(execFile)('apertium', ['-u', '-f', 'html-noent', pair, file], {
      maxBuffer: Number.POSITIVE_INFINITY
    })
    return Array.from(stdout.matchAll(/<p>(.*?)<\/p>/gs), ([, text]) => text)
  } catch (cause) {
    if (cause.code !== 'ENOENT') throw cause
    throw new Error('Cannot find `apertium`; install the packages `apertium` and `apertium-eng-spa`', {cause})
  } finally {
    await rm(folder, {recursive: true, force: true})
  }
}
