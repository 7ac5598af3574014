import {readFileSync} from 'node:fs'
import path from 'node:path'
import {globSync} from 'tinyglobby'
import {expect, test} from 'vitest'
import {manifest, sources} from './sources.js'

const imports = sources.flatMap(({name, text}) =>
  [
    ...text.matchAll(/(?:\bfrom |\bimport ?\(?|\bload(?:\.resolve)?\(|import\.meta\.url\)\()'([^'\s]+)'/g)
  ].map(([, specifier]) => ({
    name,
    target: specifier.startsWith('.') ? path.posix.join(name, '..', specifier) : specifier,
    isLocal: specifier.startsWith('.')
  }))
)
const breaking = (isWrong) => imports.filter(isWrong).map(({name, target}) => `${name} → ${target}`)

test('imports run from bin to plugins to lib', () => {
  const level = (name) => ['bin', 'plugins', 'lib'].indexOf(name.split('/')[0])
  expect(imports.length).toBeGreaterThan(sources.length)
  expect(breaking(({name, target, isLocal}) => isLocal && level(target) < level(name))).toEqual([])
})

/** A folder imports only from the groups above it. */
const layers = [
  'platform patch text messages',
  'values',
  'yaml files tree',
  'schemas markers',
  'parse',
  'suite',
  'expand',
  'syntax',
  'overlay flat lint readers',
  'translate'
].map((group) => group.split(' '))

const folderOf = (name, parent = 'lib/') =>
  name.startsWith(parent) ? /^([^/]+)\//.exec(name.slice(parent.length))?.[1] : undefined
const layerOf = (folder) => layers.findIndex((group) => group.includes(folder))

test('every folder of lib has a layer, and imports only from the layers above it', () => {
  const folders = new Set(sources.map(({name}) => folderOf(name)).filter(Boolean))
  expect([...folders].sort()).toEqual(layers.flat().sort())
  const pointsWrong = ({name, target}) => {
    const [from, to] = [folderOf(name), target.startsWith('#') ? 'platform' : folderOf(target)]
    return from && to && from !== to && layerOf(to) >= layerOf(from)
  }
  expect(breaking(pointsWrong)).toEqual([])
})

test('no syntax imports another or the catalog, except that sections import parts', () => {
  const crosses = ({name, target}) => {
    const [from, to] = [name, target].map((file) => folderOf(file, 'lib/syntax/'))
    return from && target.startsWith('lib/syntax/') && from !== to && `${from} ${to}` !== 'sections parts'
  }
  expect(breaking(crosses)).toEqual([])
})

test('other folders import the overlays through their index', () => {
  const reachesIn = ({name, target}) =>
    folderOf(target) === 'overlay' && folderOf(name) !== 'overlay' && target !== 'lib/overlay/index.js'
  // Every entry declares `conflicts`, and the index would bring all other types with it.
  expect(breaking(reachesIn)).toEqual(['plugins/attach.ts → lib/overlay/conflict.js'])
})

test('no code outside plugins/hosts knows a host', () => {
  const withoutComments = (text) => text.replace(/\/\*[\s\S]*?\*\/|(?<!\S)\/\/.*/g, '')
  const knowing = sources.filter(({text}) =>
    /compilerName|astro\b|docusaurus|remarkMarkAndUnravel/i.test(withoutComments(text))
  )
  expect(knowing.length).toBeGreaterThan(0)
  expect(knowing.map(({name}) => name).filter((name) => !name.startsWith('plugins/hosts/'))).toEqual([])
})

test('only the platform layer imports the libraries that load on first use', () => {
  const eager = /^import (?!type)[^']*'(?:yaml|ajv|parse5|nunjucks|gettext-parser)'/m
  const importers = sources.filter(({text}) => eager.test(text)).map(({name}) => name)
  expect(importers).toContain('lib/platform/yaml-bundled.ts')
  expect(importers.filter((name) => !name.startsWith('lib/platform/'))).toEqual([])
})

test('the patch engine stands alone', () => {
  expect(
    breaking(({name, target}) => name.startsWith('lib/patch/') && !target.startsWith('lib/patch/'))
  ).toEqual([])
})

test('only the command line, the integrations and the platform layer know Node', () => {
  expect(
    breaking(
      ({name, target}) => target.startsWith('node:') && !/^(?:bin|plugins\/hosts|lib\/platform)\//.test(name)
    )
  ).toEqual([])
})

test('the dependencies are what the source imports', () => {
  const declared = Object.keys({
    ...manifest.dependencies,
    ...manifest.peerDependencies,
    ...manifest.optionalDependencies
  })
  const used = imports
    .filter(({target, isLocal}) => !isLocal && !/^(?:node:|#|remark-quilt\/)/.test(target))
    .map(({target}) => /^(?:@[^/]+\/)?[^/]+/.exec(target)[0])
    .map((name) => (declared.includes(`@types/${name}`) ? `@types/${name}` : name))
  expect([...new Set(used)].sort()).toEqual(declared.sort())
})

test('lock files name no registry', () => {
  const locks = globSync('**/package-lock.json', {ignore: '**/node_modules/**'})
  expect(locks).toContain('examples/astro/package-lock.json')
  for (const lock of locks) expect(readFileSync(lock, 'utf8')).not.toMatch(/"resolved": "http/)
})
