// The last step of the build: joins the command line and the packages that it imports into a few files.
//
// Node takes longer to find and load the 800 small modules of the command line than to build a page with them. The
// plugins are not bundled, as they must share unified and micromark with their host, and their files stay in `dist`.
import {readdirSync, readFileSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {build} from 'esbuild'

const {metafile} = await build({
  entryPoints: ['dist/bin/remark-quilt.js'],
  outdir: 'dist/bin',
  chunkNames: 'bundle/[name]-[hash]',
  allowOverwrite: true,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Most sites need the YAML library, so it is bundled here although the plugins load it on first use.
  conditions: ['remark-quilt-command-line'],
  charset: 'utf8',
  // Few runs need these, and a config file may bring schemas that were made with the installed Zod.
  external: ['zod', 'remark-mdx'],
  // Bundled CommonJS packages need `require` for Node's own modules.
  banner: {
    js: "import {createRequire as requireAt} from 'node:module'; const require = requireAt(import.meta.url);"
  },
  metafile: true,
  logLevel: 'warning'
})

const folders = Object.keys(metafile.inputs).flatMap(
  (file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []
)
writeFileSync('dist/bin/bundle/LICENSES.md', [...new Set(folders)].sort().map(licenseOf).join('\n'))

function licenseOf(folder) {
  const {name, version, license, licenses} = JSON.parse(
    readFileSync(path.join(folder, 'package.json'), 'utf8')
  )
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry))
  const text = file
    ? readFileSync(path.join(folder, file), 'utf8').trim()
    : `License: ${license ?? licenses?.[0]?.type}`
  return `## ${name} ${version}\n\n${text}\n`
}
