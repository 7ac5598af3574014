import type {Root} from 'mdast'
import type {VFile} from 'vfile'
import type {Attributes} from '../values/attributes.js'
import {toJsonText} from '../values/json.js'

/** What the tool around the processor does to a page. Imported and overlaid text needs the same treatment. */
export interface Host {
  /** Files that were parsed for one host are not reused for another. */
  name: string
  /** The objects in which the host keeps a page's front matter as data. Changes to it are written to all of them. */
  matter(file: VFile): Attributes[]
  /** The front matter that the host took off before parsing. With `yaml`, its text, messages get their lines. */
  removedMatter?(file: VFile): {value: Attributes; yaml?: string | undefined} | undefined
  /** Rewrites one line outside code as the host rewrites the lines of a page before parsing. */
  respell?(line: string): string
  /** The host compiles `.md` files as MDX, so authors write MDX in them. */
  readsMarkdownAsMdx?: boolean
  /** Changes a tree as the host has changed the page's tree before our plugins run. */
  afterParse?: ((tree: Root) => void) | undefined
  /** The front matter as the host has read it. It stands in if the YAML is broken for us but not for the host. */
  parsedMatter?(file: VFile): Attributes | undefined
  /** The absolute path under which the overlays of a file are looked for, if the host has copied that file. */
  overlayPath?(path: string): string
  /** Another absolute path to try if a file that the page reads is missing. */
  fallbackPath?(path: string, file: VFile): string | undefined
  /** Is called after each pass over a page, also if the pass is about to throw. */
  afterPass?(pass: FinishedPass): void
}

export interface FinishedPass {
  tree: Root
  file: VFile
  hasFailed: boolean
  /** An import or an overlay has changed the text. */
  hasNewText: boolean
  /** Parses a text with the processor's syntax, but without markers and front matter. */
  parsePlain(text: string): Root
}

/** Only the keys that changed are written: the host may have read the others in its own way. */
export function updateHolders(holders: Attributes[], before: Attributes, after: Attributes): void {
  for (const key of Object.keys({...before, ...after})) {
    if (
      Object.hasOwn(before, key) &&
      Object.hasOwn(after, key) &&
      toJsonText(before[key]) === toJsonText(after[key])
    )
      continue
    for (const holder of holders) {
      if (Object.hasOwn(after, key))
        Object.defineProperty(holder, key, {
          value: after[key],
          enumerable: true,
          writable: true,
          configurable: true
        })
      else delete holder[key]
    }
  }
}
