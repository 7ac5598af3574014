import {readdirSync, readFileSync} from 'node:fs'

export const manifest = JSON.parse(readFileSync('package.json', 'utf8'))

/** Every source file, as `{name, text}`. */
export const sources = ['bin', 'plugins', 'lib'].flatMap((folder) =>
  readdirSync(folder, {recursive: true})
    .filter((name) => /\.c?ts$/.test(name))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .map((name) => ({name, text: readFileSync(name, 'utf8')}))
)
