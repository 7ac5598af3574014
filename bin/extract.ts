import {existsSync} from 'node:fs'
import path from 'node:path'
import type {Root, RootContent} from 'mdast'
import type {VFile} from 'vfile'
import {error, record} from '../lib/messages/problem.js'
import {quote} from '../lib/messages/wording.js'
import {blockDescriber} from '../lib/syntax/comments/describe.js'
import {addresses, describeAddresses, findAddress, nodesAt} from '../lib/tree/address.js'
import {commentRegionsIn, nodesInCommentRegion} from '../lib/tree/comment-regions.js'
import type {Region} from '../lib/tree/nodes.js'
import {Outliner} from '../lib/tree/outline.js'
import {span} from '../lib/tree/positions.js'
import {isRecord} from '../lib/values/json.js'
import type {Options} from '../plugins/quilt.js'
import {loadOptions, type SuiteFlags} from './config.js'
import {UsageError} from './exit.js'
import {createProcessor, isMdx, type MarkdownProcessor, withDefaultRoot} from './processor.js'
import {requireStandardInput, standardInput, withPage} from './read-page.js'
import {report} from './report.js'
import {printJson} from './terminal.js'

export async function extract(argument: string | undefined, flags: SuiteFlags): Promise<void> {
  if (argument === undefined) requireStandardInput()
  const {input, address} = splitAddress(argument ?? standardInput)
  if (input !== standardInput && !existsSync(input)) throw new UsageError(`Cannot find \`${input}\``)
  const options = withDefaultRoot(unrendered(await loadOptions(flags)), path.dirname(path.resolve(input)))
  const processor = await createProcessor(options, isMdx(input))

  const {file, result} = await withPage(input, async (file) => {
    const tree = await processor.run(processor.parse(file), file)
    return {matter: file.data.quilt?.matter, regions: describe(tree, address, file, processor)}
  })
  if (result) printJson(result)
  report([file])
}

/** Both a file's name and an address may hold a `#`, so the longest name that exists is the file. */
function splitAddress(argument: string): {input: string; address?: string} {
  if (existsSync(argument) || !argument.includes('#')) return {input: argument}
  const cuts = [...argument.matchAll(/#/g)].map(({index}) => index)
  const cut = cuts.findLast((index) => existsSync(argument.slice(0, index))) ?? cuts[0] ?? 0
  return {input: argument.slice(0, cut) || standardInput, address: argument.slice(cut + 1)}
}

/** `render` and `unwrap` take regions out of the tree. */
function unrendered(options: Options): Options {
  const strip = (value: object): object =>
    Object.fromEntries(Object.entries(value).filter(([key]) => key !== 'render' && key !== 'unwrap'))
  return Object.fromEntries(
    Object.entries(strip(options)).map(([key, value]) => [key, isRecord(value) ? strip(value) : value])
  )
}

function describe(
  tree: Root,
  address: string | undefined,
  file: VFile,
  processor: MarkdownProcessor
): object[] {
  const markdownOf = (nodes: RootContent[]): string => toMarkdown(nodes, String(file), processor)
  const factsOf = blockDescriber(tree, String(file))
  const regionsOf = (children: RootContent[]): object[] =>
    new Outliner().update({type: 'root', children}, (region) => ({
      ...factsOf(region),
      markdown:
        region.type !== 'rawBlock' && region.children.length > 0
          ? markdownOf(region.children)
          : bodyOf(region)
    }))
  if (address === undefined) return regionsOf(tree.children)

  const known = addresses(tree)
  const target = findAddress(known, address)
  const comment = address.normalize()
  if (!target && !(comment && commentRegionsIn(tree).spans.has(comment))) {
    throw record(
      file,
      error(
        'unknown-address',
        `Cannot find ${quote(`#${address}`)} in this file${describeAddresses(known, address)}`
      )
    )
  }
  if (target && target.type !== 'heading') return regionsOf([target])
  const nodes = target ? nodesAt(tree, target) : nodesInCommentRegion(tree, comment)
  return [
    {
      type: target ? 'heading' : 'comments',
      id: address,
      attributes: {},
      ...span(nodes),
      markdown: markdownOf(nodes),
      regions: regionsOf(nodes)
    }
  ]
}

function bodyOf(region: Region): string {
  if ('value' in region) return region.value
  return region.data?.value === undefined ? '' : JSON.stringify(region.data.value, undefined, 2)
}

/** The author's own text where it says the same alone; not so after an import or an overlay, or inside a quote. */
function toMarkdown(children: RootContent[], source: string, processor: MarkdownProcessor): string {
  const write = (tree: Root): string => processor.stringify(tree).replace(/^\n+|\n$/g, '')
  const written = write({type: 'root', children})
  const {position} = span(children)
  const own = position && source.slice(position.start.offset, position.end.offset).replace(/\r\n?/g, '\n')
  try {
    return own && write(processor.parse(`\n${own}`)) === written ? own : written.replace(/\r\n?/g, '\n')
  } catch {
    return written
  }
}
