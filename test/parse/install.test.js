import {spawnSync} from 'node:child_process'
import {cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {build} from 'esbuild'
import {expect, test} from 'vitest'
import {manifest} from '../package/sources.js'
import {withFiles} from '../support/files.js'

const root = fileURLToPath(new URL('../..', import.meta.url))
const pinned = manifest.optionalDependencies.satteri

const program = `
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-quilt/parse'
import remarkParts from 'remark-quilt/parts'
import {unified} from 'unified'
import {VFile} from 'vfile'

const file = new VFile('Left\\n|||\\nRight')
const tree = unified().use(remarkParse).use(remarkGfm).use(remarkParts).parse(file)
console.log(file.data.quilt.parser, tree.children.map(({type}) => type).join())
`

/** A copy of the package with all that is installed here but Sätteri. `put` writes files in its place. */
function install() {
  const cwd = withFiles({
    'main.js': program,
    'page.md': '# Title\n',
    'package.json': JSON.stringify(manifest)
  })
  cpSync(path.join(root, 'dist'), path.join(cwd, 'dist'), {
    recursive: true,
    filter: (name) => !name.endsWith('.ts')
  })
  mkdirSync(path.join(cwd, 'node_modules'))
  for (const name of readdirSync(path.join(root, 'node_modules'))) {
    if (name !== 'satteri' && name !== '@bruits')
      symlinkSync(path.join(root, 'node_modules', name), path.join(cwd, 'node_modules', name), 'junction')
  }
  const put = (files) => {
    mkdirSync(path.join(cwd, 'node_modules/satteri/dist'), {recursive: true})
    for (const [name, text] of Object.entries(files))
      writeFileSync(path.join(cwd, 'node_modules/satteri', name), text)
  }
  return {cwd, put}
}

function node(args, cwd, env) {
  const {stdout, stderr} = spawnSync(process.execPath, args, {
    cwd,
    encoding: 'utf8',
    env: {...process.env, NODE_PATH: '', ...env}
  })
  return stdout + stderr
}

const satteri = (version, code) => ({
  'package.json': JSON.stringify({version, main: 'dist/index.js'}),
  'dist/index.js': '',
  'index.js': code
})

test('everything works where the native parser is missing, is broken or has another version', () => {
  const {cwd, put} = install()
  expect(node(['main.js'], cwd)).toBe('remark part,part\n')
  expect(node(['dist/bin/remark-quilt.js', 'build', 'page.md'], cwd)).toMatch(/^<h1[^>]*>Title<\/h1>\n$/)

  put(satteri(pinned, "throw new Error('Cannot find native binding')"))
  expect(node(['main.js'], cwd)).toBe('remark part,part\n')
  put(satteri('9.9.9', "console.log('loaded')"))
  expect(node(['main.js'], cwd)).toBe('remark part,part\n')

  // A failure inside it is survived, and a page past the limits does not reach it.
  put(satteri(pinned, "exports.parseMdastWire = () => { console.log('called'); throw new Error('panic') }"))
  expect(node(['main.js'], cwd)).toBe('called\nremark part,part\n')
  writeFileSync(path.join(cwd, 'deep.js'), program.replace("'Left", `'${'> '.repeat(101)}Left`))
  expect(node(['deep.js'], cwd)).toBe('remark part,part\n')
})

test('the pinned version is used, unless the environment turns it off', () => {
  const args = ['--input-type=module', '--eval', program]
  expect(pinned).toMatch(/^\d+\.\d+\.\d+$/)
  expect(node(args, root, {REMARK_QUILT_NATIVE: ''})).toBe('native part,part\n')
  expect(node(args, root, {REMARK_QUILT_NATIVE: '0'})).toBe('remark part,part\n')
})

test('a bundle for browsers holds no native parser, and works', async () => {
  const {outputFiles, metafile} = await build({
    stdin: {contents: program, resolveDir: root},
    bundle: true,
    platform: 'browser',
    // This picks the decoder of entities that needs no `document`.
    conditions: ['worker'],
    write: false,
    metafile: true
  })
  expect(
    Object.keys(metafile.inputs).filter((name) => /node_modules\/satteri|satteri-node/.test(name))
  ).toEqual([])
  expect(node(['bundle.cjs'], withFiles({'bundle.cjs': outputFiles[0].text}))).toBe('remark part,part\n')
})
