import {readFileSync} from 'node:fs'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import remarkGfm from 'remark-gfm'
import {globSync} from 'tinyglobby'
import {remark} from '../support/pipeline.js'

const project = fileURLToPath(new URL('../..', import.meta.url))

/** The tree of each page of the manual and of each README, by its path from the project's root. */
export const trees = new Map(
  globSync(['README.md', 'docs/**/*.md', 'examples/*/README.md'], {cwd: project})
    .sort()
    .map((name) => [name, remark([remarkGfm]).parse(readFileSync(path.join(project, name)))])
)
