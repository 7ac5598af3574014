import {spawn} from 'node:child_process'
import {once} from 'node:events'
import {cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {stripVTControlCharacters} from 'node:util'
import {expect, inject, onTestFinished} from 'vitest'

export const repository = fileURLToPath(new URL('../../..', import.meta.url))

// Hosts act differently under a test runner, and npm's variables would point at this repository.
const inherited = Object.entries(process.env).filter(
  ([name]) =>
    !/^(?:VITEST.*|NODE_ENV|TEST|MODE|DEV|PROD|SSR|BASE_URL|npm_package_.*|npm_config_local_prefix)$/.test(
      name
    )
)
const env = {
  ...Object.fromEntries(inherited),
  NO_COLOR: '1',
  ASTRO_TELEMETRY_DISABLED: '1',
  ASTRO_DISABLE_UPDATE_CHECK: 'true',
  NEXT_TELEMETRY_DISABLED: '1',
  NO_UPDATE_NOTIFIER: '1',
  npm_config_update_notifier: 'false',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true'
}

const isSource = (file) =>
  !/^(?:node_modules|dist|build|\.astro|\.docusaurus|\.next|\.source)$/.test(path.basename(file))

/** A user's project in a folder of its own, with the packed package installed. */
export class Project {
  /** `sources` are folders of this repository, copied over each other. */
  static async install(name, ...sources) {
    const project = new Project(path.join(inject('folder'), name))
    mkdirSync(project.folder, {recursive: true})
    const stale = readdirSync(project.folder).filter((entry) => entry !== 'node_modules')
    for (const entry of [
      ...stale,
      ...['.astro', '.cache', '.vite', 'remark-quilt'].map((name) => `node_modules/${name}`)
    ])
      project.remove(entry)
    project.write({'package.json': '{"private": true, "type": "module"}'})
    for (const source of sources)
      cpSync(path.join(repository, source), project.folder, {recursive: true, filter: isSource})
    if (project.has('package-lock.json') && !project.has('node_modules')) await project.succeed('npm ci')
    await project.succeed(`npm install --no-save "${inject('tarball')}"`)
    return project
  }

  constructor(folder) {
    this.folder = folder
  }

  path(name) {
    return path.join(this.folder, name)
  }

  has(name) {
    return existsSync(this.path(name))
  }

  read(name) {
    return readFileSync(this.path(name), 'utf8')
  }

  remove(name) {
    rmSync(this.path(name), {recursive: true, force: true})
  }

  write(files, below = '.') {
    for (const [name, text] of Object.entries(files)) {
      const file = this.path(path.join(below, name))
      mkdirSync(path.dirname(file), {recursive: true})
      writeFileSync(file, text)
    }
  }

  replace(name, old, fresh) {
    expect(this.read(name)).toContain(old)
    this.write({[name]: this.read(name).replace(old, fresh)})
  }

  /** Writes files for the length of this test. */
  writeForNow(files) {
    const before = Object.keys(files).map((name) => [name, this.has(name) ? this.read(name) : undefined])
    onTestFinished(() => {
      for (const [name, text] of before) text === undefined ? this.remove(name) : this.write({[name]: text})
    })
    this.write(files)
  }

  async run(command, variables) {
    const {closed, output} = this.#spawn(command, variables, false)
    const [status] = await closed
    return {status, output: output()}
  }

  async succeed(command, variables) {
    const {status, output} = await this.run(command, variables)
    expect(status, `${command}\n${output}`).toBe(0)
    return output
  }

  async checkTypes(name) {
    const tsc = path.join(repository, 'node_modules/.bin/tsc')
    await this.succeed(`"${tsc}" --noEmit --strict --skipLibCheck --ignoreConfig --module nodenext ${name}`)
  }

  /** Runs a server for the length of this test, and gives a function for what it has printed. */
  serve(command) {
    const {child, closed, output} = this.#spawn(command, {}, true)
    onTestFinished(async ({task}) => {
      if (task.result?.state === 'fail') console.error(output().replace(/(?:.*\b200\b.*\n){3,}/g, '…\n'))
      // A server that is interrupted removes its lock file. One that is killed would keep the next from starting.
      signalGroup(child, 'SIGINT')
      const timer = setTimeout(() => signalGroup(child, 'SIGKILL'), 15_000)
      await closed
      clearTimeout(timer)
    })
    return output
  }

  #spawn(command, variables, detached) {
    const child = spawn(command, {cwd: this.folder, env: {...env, ...variables}, shell: true, detached})
    let printed = ''
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (chunk) => {
        printed += chunk
      })
    }
    return {child, closed: once(child, 'close'), output: () => stripVTControlCharacters(printed)}
  }
}

/** Signals the whole group, because npm and a shell stand between this process and the server. */
function signalGroup(child, signal) {
  try {
    process.kill(-child.pid, signal)
  } catch (error) {
    if (error.code !== 'ESRCH') throw error
  }
}

export const occurrences = (text, part) => text.split(part).length - 1
