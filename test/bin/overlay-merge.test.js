import {spawnSync} from 'node:child_process'
import {readFileSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {describe, expect, test} from 'vitest'
import {bin} from '../support/cli.js'
import {withFiles} from '../support/files.js'
import {inProcess} from '../support/in-process.js'

const page = (...blocks) => `${blocks.join('\n\n')}\n`
const conflict = (local, was, now) =>
  ['<<<<<<< translation', local, '||||||| old source', was, '=======', now, '>>>>>>> new source']
    .filter(Boolean)
    .join('\n')

async function merge(base, copy, next, ...flags) {
  const cwd = withFiles({base, copy, next})
  const result = await inProcess(['overlay', 'merge', 'base', 'copy', 'next', ...flags], {cwd})
  return {...result, text: readFileSync(path.join(cwd, 'copy'), 'utf8')}
}

test('carries what it can, and lists new blocks by their lines', async () => {
  const texts = [
    page('See [a](/a).', 'Gone.', '# Dig'),
    page('Mira [a](/a).', 'Ido.', '# Cava'),
    page('See [a](/b).', '# Dig', 'Rest.')
  ]
  expect(await merge(...texts)).toMatchObject({
    status: 0,
    text: page('Mira [a](/b).', '# Cava', 'Rest.'),
    stderr:
      'copy: 0 conflicts, 2 carried, 1 new block\n  carried `Mira [a](/b).`\n  removed `Ido.`\n  5 new `Rest.`\n'
  })
  expect(await merge(...texts, '--no-carry')).toMatchObject({
    status: 1,
    text: page(
      conflict('Mira [a](/a).', 'See [a](/a).', 'See [a](/b).'),
      conflict('Ido.', 'Gone.'),
      '# Cava',
      'Rest.'
    ),
    stderr: expect.stringContaining('18 new `Rest.`')
  })
})

describe('conflict markers stand around whole lines', () => {
  test.each([
    [
      'in a quoted list',
      '> - A\n> - Dig\n>   here\n',
      '> - A\n> - Cava\n>   aquí\n',
      '> - A\n> - Dig\n>   there\n',
      `> - A\n${conflict('> - Cava\n>   aquí', '> - Dig\n>   here', '> - Dig\n>   there')}\n`
    ],
    [
      'in a table',
      '| A |\n| - |\n| One |\n',
      '| A |\n| - |\n| Uno |\n',
      '| A |\n| - |\n| One more |\n',
      `| A |\n| - |\n${conflict('| Uno |', '| One |', '| One more |')}\n`
    ],
    [
      'in front matter',
      '---\ntitle: A pot\n---\n',
      '---\ntitle: Olla\n---\n',
      '---\ntitle: A pan\n---\n',
      `---\n${conflict('title: Olla', 'title: A pot', 'title: A pan')}\n---\n`
    ],
    [
      'for a block that the copy leaves out',
      page('# A', 'Old one.'),
      page('# A'),
      page('# A', 'New one.'),
      page('# A', conflict('', 'Old one.', 'New one.'))
    ],
    [
      'for text with no place left',
      page(':::tip Hot\nA\n:::'),
      page(':::tip Calor\nA\n:::'),
      page('# B', 'A'),
      page('# B', 'A', conflict(':::tip Calor', ':::tip Hot'))
    ]
  ])('%s', async (_, base, copy, next, text) => {
    expect(await merge(base, copy, next)).toMatchObject({status: 1, text})
  })
})

test('a block that both sides added stands once', async () => {
  expect(await merge(page('# A'), page('# Á', 'New.'), page('# A', 'New.'))).toMatchObject({
    status: 0,
    text: page('# Á', 'New.')
  })
})

test('the copy keeps its byte order mark and line ends', async () => {
  const {text} = await merge(page('Dig.'), '\uFEFFCava.\r\n', page('Dig.', '# Rest'))
  expect(text).toBe('\uFEFFCava.\r\n\r\n# Rest\r\n')
})

test('MDX that does not parse is merged as Markdown', async () => {
  const {status, text} = await merge(page('Dig.'), page('Cava {.'), page('Dig.', '# Rest'), '--path', 'a.mdx')
  expect([status, text]).toEqual([0, page('Cava {.', '# Rest')])
})

test('a copy with an unfinished merge is left alone', async () => {
  const copy = page(conflict('Cava.', 'Dig.', 'Dig on.'))
  expect(await merge(page('Dig.'), copy, page('Rest.'))).toMatchObject({
    status: 1,
    text: copy,
    stderr: expect.stringContaining('unfinished merge')
  })
})

test('git merge calls it as a driver', () => {
  const source = {'a.md': page('# Pots', 'See [pots](/a).'), 'b.md': page('# Water', 'Water daily.')}
  const cwd = withFiles({...source, '.gitattributes': '*.md merge=quilt\n'})
  const git = (...args) =>
    spawnSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args], {
      cwd,
      encoding: 'utf8'
    })
  const commit = (files) => {
    for (const [name, text] of Object.entries(files)) writeFileSync(path.join(cwd, name), text)
    git('add', '-A')
    expect(git('commit', '-m', 'Change').status).toBe(0)
  }
  git('init', '-b', 'source')
  git(
    'config',
    'merge.quilt.driver',
    `"${process.execPath}" "${bin}" overlay merge %O %A %B --path %P --marker-size %L`
  )
  commit({})
  git('branch', 'spanish')
  commit({'a.md': page('# Pots', 'See [pots](/b).'), 'b.md': page('# Water', 'Water weekly.')})
  git('checkout', 'spanish')
  commit({'a.md': page('# Macetas', 'Mira [macetas](/a).'), 'b.md': page('# Riego', 'Riega a diario.')})

  const {status, stderr} = git('merge', 'source')
  expect([status, git('diff', '--name-only', '--diff-filter=U').stdout]).toEqual([1, 'b.md\n'])
  expect(stderr).toContain('a.md: 0 conflicts, 1 carried')
  expect(['a.md', 'b.md'].map((name) => readFileSync(path.join(cwd, name), 'utf8'))).toEqual([
    page('# Macetas', 'Mira [macetas](/b).'),
    page('# Riego', conflict('Riega a diario.', 'Water daily.', 'Water weekly.'))
  ])
})
