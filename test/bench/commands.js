// The command line against that of the first release, each run in a new process.
import {spawnSync} from 'node:child_process'
import {mkdirSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {measure, median} from './measure.js'
import {ordinaryPages, translate} from './pages.js'
import {releasedCommand} from './release.js'

const current = fileURLToPath(new URL('../../dist/bin/remark-quilt.js', import.meta.url))
const cwd = mkdtempSync(path.join(tmpdir(), 'quilt-bench-'))

function save(name, text) {
  mkdirSync(path.dirname(path.join(cwd, name)), {recursive: true})
  writeFileSync(path.join(cwd, name), text)
}

/** The CPU time and the peak memory of one run, which the process reports as it exits. */
function usageOf(command, args) {
  rmSync(path.join(cwd, 'out'), {recursive: true, force: true})
  const {status, output} = spawnSync(process.execPath, ['--require', './usage.cjs', command, ...args], {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    maxBuffer: 2 ** 28
  })
  if (status !== 0) throw new Error(`\`${args.join(' ')}\` failed: ${output[2]}`)
  const {userCPUTime, systemCPUTime, maxRSS} = JSON.parse(output[3])
  return {time: userCPUTime + systemCPUTime, memory: maxRSS}
}

const againstRelease = (what, rounds, command) => () => {
  const [released, args] = [releasedCommand(), command.split(' ')]
  return median(
    Array.from({length: rounds}, () => usageOf(current, args)[what] / usageOf(released, args)[what])
  )
}

try {
  save(
    'usage.cjs',
    "process.on('exit', () => require('fs').writeSync(3, JSON.stringify(process.resourceUsage())))"
  )
  const pages = ordinaryPages()
  for (const [index, {value}] of pages.entries()) {
    save(`en/${index}.md`, value)
    save(`fr/${index}.md`, translate(value))
  }
  save(
    'one.md',
    pages.toSorted((left, right) => left.value.length - right.value.length)[pages.length >> 1].value
  )

  await measure(
    'build of all pages / the first release',
    0.3,
    againstRelease('time', 3, 'build en --out out')
  )
  await measure('build of one page / the first release', 0.55, againstRelease('time', 9, 'build one.md'))
  await measure(
    'overlay diff of all pages / the first release',
    0.35,
    againstRelease('time', 3, 'overlay diff en fr --out out')
  )
  await measure('overlay diff of a 2 MB page, peak memory / the first release', 0.5, () => {
    let [base, copy] = ['', '']
    for (let index = 0; base.length < 2_000_000; index++) {
      const body = `${pages[index % pages.length].value.replace(/^---\n[\s\S]*?\n---\n/, '')}\n\n`
      base += body
      copy += translate(body)
    }
    save('large.md', base)
    save('large.fr.md', copy)
    return againstRelease('memory', 1, 'overlay diff large.md large.fr.md')()
  })
} finally {
  rmSync(cwd, {recursive: true})
}
