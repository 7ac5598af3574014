import {execFileSync} from 'node:child_process'
import {existsSync, mkdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {expect} from 'vitest'
import {withFiles} from '../support/files.js'
import {inProcess} from '../support/in-process.js'

export const page = (...blocks) => `${blocks.join('\n\n')}\n`

export const en = ['Rake the bed.', 'Sow in rows.', 'Cover with soil.', 'Water gently.', 'Wait a week.']
export const es = [
  'Rastrilla el bancal.',
  'Siembra en hileras.',
  'Cubre con tierra.',
  'Riega con cuidado.',
  'Espera una semana.'
]

/** A folder with the source in `docs`, the PO files in `es` and copies in `copy`. */
export function project(files) {
  const cwd = withFiles(files)
  const run = (line) => inProcess(['overlay', ...line.split(' ')], {cwd})
  const read = (name) => readFileSync(path.join(cwd, name), 'utf8')
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args], {
      cwd,
      encoding: 'utf8',
      stdio: 'pipe'
    })
  const has = (name) => existsSync(path.join(cwd, name))

  /** A file without content is deleted. */
  function write(changed) {
    for (const [name, content] of Object.entries(changed)) {
      const file = path.join(cwd, name)
      mkdirSync(path.dirname(file), {recursive: true})
      if (content === undefined) rmSync(file)
      else writeFileSync(file, content)
    }
  }
  function edit(name, from, to) {
    expect(read(name)).toContain(from)
    write({[name]: read(name).replace(from, () => to)})
  }
  function commit(changed = {}) {
    if (!has('.git')) git('init', '-qb', 'main')
    write(changed)
    git('add', '-A')
    git('commit', '-qm', 'Change', '--allow-empty')
  }
  async function done(line) {
    const result = await run(line)
    expect(result.status, result.stderr).toBe(0)
    return result
  }
  return {
    cwd,
    run,
    done,
    read,
    has,
    write,
    edit,
    git,
    commit,
    fill: (name, source, text) =>
      edit(name, `msgid "${source}"\nmsgstr ""`, `msgid "${source}"\nmsgstr "${text}"`),
    status: async (folders = 'docs es') => JSON.parse((await run(`status ${folders} --json`)).stdout),
    shown: async (name = 'a') => (await done(`apply docs/${name}.md es/${name}.po`)).stdout
  }
}

/** The same, with the copies adopted as current. */
export async function adopted(files = {'docs/a.md': page(...en), 'copy/a.md': page(...es)}) {
  const own = project(files)
  await own.done('adopt docs copy --out es --lang es')
  return own
}
