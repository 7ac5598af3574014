import type {RootContent} from 'mdast'
import type {VFile} from 'vfile'
import {positionOf} from '../../messages/origin.js'
import {error} from '../../messages/problem.js'
import {quote, reasonOf} from '../../messages/wording.js'
import type {Page} from '../../suite/feature.js'
import {type Block, isRegion, type RawBlock, type Region} from '../../tree/nodes.js'
import {containers} from '../../tree/walk.js'
import {isRecord} from '../../values/json.js'
import {type Task, wait} from '../../values/task.js'

// biome-ignore lint/suspicious/noConfusingVoidType: a handler that only edits its block returns nothing.
type Handled = RootContent | readonly RootContent[] | null | undefined | void

/** Gives the nodes that take a block's place, or nothing to keep it. */
export type Handler = (block: Block | RawBlock, file: VFile) => Handled | PromiseLike<Handled>

export type BlockHandlers = Readonly<Record<string, Handler>>

/** Inner blocks first, so that a handler sees what became of them. */
export function* runHandlers(page: Page, handlers: BlockHandlers, owns: (region: Region) => boolean): Task {
  const isHandled = (node: RootContent): node is Block | RawBlock =>
    isRegion(node) && 'name' in node && owns(node) && Object.hasOwn(handlers, node.name) && page.isNew(node)
  for (const parent of [...containers(page.tree)].reverse()) {
    if (!parent.children.some(isHandled)) continue
    const children: RootContent[][] = []
    for (const node of parent.children) {
      children.push(isHandled(node) ? yield* handle(node, handlers[node.name] as Handler, page) : [node])
    }
    parent.children = children.flat() as never
  }
}

function* handle(block: Block | RawBlock, handler: Handler, page: Page): Task<RootContent[]> {
  try {
    const nodes = [(yield* wait(handler(block, page.file))) ?? block].flat()
    const stray = nodes.findIndex((node) => !isRecord(node) || typeof node.type !== 'string')
    if (stray >= 0)
      throw new Error(`it gave ${quote(nodes[stray])}, expected a node, a list of nodes, or nothing`)
    return nodes.flatMap((node) =>
      (node.type as string) === 'root' && 'children' in node ? node.children : node
    )
  } catch (thrown) {
    const reason = `Cannot handle the ${quote(block.name)} block: ${reasonOf(thrown)}`
    page.report(error('typed-handler', reason, positionOf(block)), block)
    return [block]
  }
}
