import {type BlockPage, isHeading, type PageBlock, textOf} from './block.js'

/**
 * Part of stored format 1: never change what this returns.
 * It reads source text only, so no parser or stringifier release can move it. It only proposes a match:
 * the stored old text decides whether a block is the same.
 */
export function fingerprint(kind: string, text: string): string {
  const bare = withoutMarkers(kind, text).normalize('NFC')
  let hash = 0x811c9dc5
  for (let index = 0; index < bare.length; index++) {
    const code = bare.charCodeAt(index)
    if (code <= 0x20 || code === 0xa0 || code === 0x5c /* \ */) continue
    hash = Math.imul(hash ^ (code === 0x5f /* _ */ ? 0x2a /* * */ : code), 0x01000193)
  }
  return `${kind}-${(hash >>> 0).toString(36).padStart(7, '0')}`
}

function withoutMarkers(kind: string, text: string): string {
  if (isHeading({kind})) return text.replace(/\n[ \t]*[=-]+[ \t]*$|#/g, '')
  if (kind === 'row') return text.replaceAll('|', '')
  if (kind === 'code') return text.replace(/[`~]/g, '')
  return text
}

/** An id is a fingerprint, with `-2`, `-3`… on repeats. */
export const fingerprintIn = (id: string): string => id.split('-', 2).join('-')

export const fingerprintOf = ({id}: {id: string}): string => fingerprintIn(id)

export const kindIn = (id: string): string => id.split('-', 1)[0] ?? id

/** Gives out each name once. */
export function createNamer(taken: Iterable<string> = []): (name: string) => string {
  const used = new Set(taken)
  const counts = new Map<string, number>()
  return (name) => {
    let count = counts.get(name) ?? 1
    let free = count === 1 ? name : `${name}-${count}`
    while (used.has(free)) free = `${name}-${++count}`
    counts.set(name, count)
    used.add(free)
    return free
  }
}

/** A container is named after its first unit. */
export function nameBlocks(page: BlockPage): void {
  const unique = createNamer()
  const name = (block: PageBlock): string => {
    const first = block.children.map(name)[0]
    const own = first
      ? block.kind + first.slice(first.indexOf('-'))
      : fingerprint(block.kind, textOf(page, block))
    block.id = block === page.matter ? 'matter' : unique(own)
    return own
  }
  page.root.id = 'root'
  page.root.children.forEach(name)
}

/** The id at the end of a heading's text: `{#id}`, or the same in an MDX or HTML comment. React's pages leave out the `#`. */
export const headingId = /[ \t]*(?:\\?\{:? ?#[^{}]+\}|\{\/\*\s*#?[^\s*]+\s*\*\/\}|<!--\s*#[^\s>]+?\s*-->)$/

/** What a unit calls itself, where it does: a key's name, a heading's `{#id}`, a definition's label, a tag. */
export function ownName(kind: string, text: string): string | undefined {
  if (kind === 'key' || kind === 'attr') {
    const match = /^(?:"([^"\n]*)"|'([^'\n]*)'|([^\n]*?))[ \t]?:(?:\s|$)/.exec(text)
    return (match?.[1] ?? match?.[2] ?? match?.[3])?.trim().normalize('NFC')
  }
  if (kind === 'field')
    return /^\s*(\[.*\]|[^=\n]*?(?=\s*=))/.exec(text)?.[1]?.replace(/["']/g, '').normalize('NFC')
  if (kind === 'def') return /^\[([^\]]+)\]/.exec(text)?.[1]?.toLowerCase()
  if (kind === 'marker') return /^@\w\S*/.exec(text)?.[0]
  return isHeading({kind}) ? /\{(?:\/\* *)?#([^\s{}*]+) *(?:\*\/)?\}/.exec(text)?.[1] : undefined
}
