import {pathToFileURL} from 'node:url'
import {expect, test} from 'vitest'
import {manifest} from '../package/sources.js'
import {Project, repository} from './support/project.js'

const entries = Object.keys(manifest.exports).filter((entry) => !/\.(?:css|json)$/.test(entry))

test.each(['tarball', 'git'])(
  'installed from a %s, every entry loads and the command runs',
  async (source) => {
    const project = await Project.install(`from-${source}`)
    if (source === 'git') {
      project.remove('node_modules')
      await project.succeed(`npm install "git+${pathToFileURL(repository)}"`)
    }
    project.write({
      'load.js': entries.map((entry) => `import 'remark-quilt${entry.slice(1)}'`).join('\n'),
      'page.md': '---\ntitle: T\n---\n\n::include[./part.md]\n',
      'part.md': '±a\nImported.\n±a\n',
      'options.json': '{"sections": {"pageSchema": {"required": ["title"]}}}'
    })
    await project.succeed('node load.js')
    const html = await project.succeed(
      'npx --no remark-quilt build page.md --standalone --config options.json'
    )
    expect(html).toMatch(/<title>T<\/title>.*two-column.*<div data-segment="a"><p>Imported\.<\/p><\/div>/s)
  }
)
