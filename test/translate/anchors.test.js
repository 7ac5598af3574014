import {expect, test} from 'vitest'
import {inProcess} from '../support/in-process.js'
import {project} from './project.js'

const entry = (source, text) => `msgid "${source}"\nmsgstr "${text}"\n`

function build(name, files) {
  const {cwd} = project({'es.json': '{"overlay": {"root": "docs", "directory": "es"}}', ...files})
  return inProcess(['build', `docs/${name}`, '--config', 'es.json', '--to', 'markdown'], {cwd})
}

test.each([
  ['md', '## Instala Paddle Pro {#install-paddle-pro}'],
  ['mdx', '## Instala Paddle Pro {/* #install-paddle-pro */}']
])('a translated heading keeps the anchor that its variables give it in %s', async (extension, heading) => {
  const {stdout} = await build(`a.${extension}`, {
    [`docs/a.${extension}`]: `::include{file="./_b.${extension}#install-product" var-product="Paddle Pro"}\n`,
    [`docs/_b.${extension}`]: '## Install {{product}}\n',
    'es/_b.po': entry('Install {{product}}', 'Instala {{product}}')
  })
  expect(stdout.trim()).toBe(heading)
})

test.each([
  ['', true],
  [' {#about}', false]
])('a translated heading with an include warns unless it has an id: "%s"', async (id, warns) => {
  const {stdout, stderr} = await build('a.md', {
    'docs/a.md': `## About :include[./_name.md]${id}\n`,
    'docs/_name.md': 'Paddle\n',
    'es/a.po': entry('About :include[./_name.md]', 'Sobre :include[./_name.md]')
  })
  expect([stdout.trim(), stderr.includes('overlay-dead-link')]).toEqual([`## Sobre Paddle${id}`, warns])
})
