// The last step of the build: joins the command line, and the Astro integration, with the packages that they import.
//
// Node takes longer to find and load their hundreds of small modules than to build a page with them. Both run the suite on
// a processor of their own. The plugins are not bundled, as they must share unified and micromark with their host.
import {readdirSync, readFileSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {build} from 'esbuild'

const settings = {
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
  external: [
    // Few runs need these, and a config file may bring schemas that were made with the installed Zod.
    'zod',
    'remark-mdx',
    // What the installed remark-mdx throws is recognised by its class.
    'vfile-message',
    // This attaches the suite to the host's own processor.
    '#run-first'
  ],
  // Bundled CommonJS packages need `require` for Node's own modules.
  banner: {
    js: "import {createRequire as requireAt} from 'node:module'; const require = requireAt(import.meta.url);"
  },
  metafile: true,
  logLevel: 'warning'
}

await bundle('dist/bin', ['remark-quilt.js'])
await bundle('dist/plugins/hosts', ['astro.js', 'starlight.js'])

async function bundle(outdir, entries) {
  const {metafile} = await build({
    ...settings,
    outdir,
    entryPoints: entries.map((entry) => `${outdir}/${entry}`)
  })
  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []
  )
  writeFileSync(`${outdir}/bundle/LICENSES.md`, [...new Set(folders)].sort().map(licenseOf).join('\n'))
}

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
