// The last step of the build: joins the command line, and the Astro integration, with the packages that they import.
//
// Node takes longer to find and load their hundreds of small modules than to build a page with them. Both run the suite on
// a processor of their own. The plugins are not bundled, as they must share unified and micromark with their host.
import {readdirSync, readFileSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {build} from 'rolldown'

const external = [
  // Few runs need these, and a config file may bring schemas that were made with the installed Zod.
  'zod',
  'remark-mdx',
  // What the installed remark-mdx throws is recognised by its class.
  'vfile-message',
  // This attaches the suite to the host's own processor.
  '#run-first'
]

// Most commands need the YAML library, so it is bundled although the plugins load it on first use.
await bundle('dist/bin', ['remark-quilt', 'overlay/status-worker'], ['remark-quilt-command-line'])
await bundle('dist/plugins/hosts', ['astro', 'astro/suite', 'starlight'])

/** Replaces the entries in a folder by their bundles. `conditions` pick among the `imports` in `package.json`. */
async function bundle(folder, entries, conditions = []) {
  const {output} = await build({
    input: Object.fromEntries(entries.map((entry) => [entry, `${folder}/${entry}.js`])),
    // No chunk may import an entry, or a worker thread would start the whole command again.
    preserveEntrySignatures: 'strict',
    external,
    platform: 'node',
    resolve: {conditionNames: [...conditions, 'node', 'default']},
    output: {
      dir: folder,
      chunkFileNames: 'bundle/[name]-[hash].js',
      comments: false,
      // Node reads ASCII faster. Names and lines are kept, so that a stack trace can be read.
      minify: {mangle: false, compress: false, codegen: {removeWhitespace: false, asciiOnly: true}}
    }
  })
  const packages = output
    .flatMap(({moduleIds = []}) => moduleIds)
    .flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file.replaceAll('\\', '/')) ?? [])
  writeFileSync(`${folder}/bundle/LICENSES.md`, [...new Set(packages)].sort().map(licenseOf).join('\n'))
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
