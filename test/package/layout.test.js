import {readFileSync} from 'node:fs'
import path from 'node:path'
import {globSync} from 'tinyglobby'
import {expect, test} from 'vitest'
import {manifest, sources} from './sources.js'

const imports = sources.flatMap(({name, text}) =>
  [...text.matchAll(/(?:\bfrom |\bimport ?\(?|\bload\(|import\.meta\.url\)\()'([^'\s]+)'/g)].map(
    ([, specifier]) => ({
      name,
      target: specifier.startsWith('.') ? path.posix.join(name, '..', specifier) : specifier,
      isLocal: specifier.startsWith('.')
    })
  )
)
const breaking = (isWrong) => imports.filter(isWrong).map(({name, target}) => `${name} → ${target}`)

test('imports run from bin to plugins to lib', () => {
  const level = (name) => ['bin', 'plugins', 'lib'].indexOf(name.split('/')[0])
  expect(imports.length).toBeGreaterThan(sources.length)
  expect(breaking(({name, target, isLocal}) => isLocal && level(target) < level(name))).toEqual([])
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
  const declared = Object.keys({...manifest.dependencies, ...manifest.peerDependencies})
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
