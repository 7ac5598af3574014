import type {Definition, Image, ImageReference, Nodes} from 'mdast'
import {blocksIn} from '../../tree/walk.js'
import type {Tag} from './html.js'
import type {MediaItem} from './types.js'

export type Medium = Pick<MediaItem, 'type' | 'url' | 'alt' | 'title' | 'syntax'>

export type Definitions = (identifier: string) => Definition | undefined

/** Looks for definitions only once a reference asks. The first of a label wins, as in CommonMark. */
export function definitionsIn(tree: Nodes): Definitions {
  let known: Map<string, Definition> | undefined
  return (identifier) => {
    known ??= new Map(
      blocksIn(tree)
        .filter((node) => node.type === 'definition')
        .reverse()
        .map((node) => [node.identifier, node])
    )
    return known.get(identifier)
  }
}

export function markdownImage(node: Image | ImageReference, definitions: Definitions): Medium | undefined {
  const target = node.type === 'image' ? node : definitions(node.identifier)
  return target && medium('image', 'markdown', target.url, node.alt, target.title)
}

/** Makes a function to call on each tag in turn. A `video` and its `source` may be in different nodes. */
export function htmlMediaFinder(): (tag: Tag) => Medium | undefined {
  let video: Tag['attributes']
  return ({name, attributes}) => {
    if (name === 'video') video = attributes
    else if (name === 'audio' || name === 'picture') video = undefined
    const url = attributes?.get('src')
    const owner = name === 'img' ? attributes : name === 'video' || name === 'source' ? video : undefined
    if (!url || !owner) return undefined
    return medium(name === 'img' ? 'image' : 'video', 'html', url, owner.get('alt'), owner.get('title'))
  }
}

function medium(
  type: Medium['type'],
  syntax: Medium['syntax'],
  url: string,
  alt: string | null | undefined,
  title: string | null | undefined
): Medium {
  return {type, url, ...(typeof alt === 'string' && {alt}), ...(typeof title === 'string' && {title}), syntax}
}
