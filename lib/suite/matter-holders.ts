import type {VFile} from 'vfile'
import type {Attributes} from '../regions/nodes.js'
import {isRecord, toJsonText} from '../schemas/json.js'
import {hostMatter} from './file-data.js'

/** Where Astro, Docusaurus and vfile-matter put front matter as data. */
export function matterHolders(file: VFile): Attributes[] {
  const {frontMatter, matter, frontmatter} = file.data
  return [hostMatter(file), frontMatter, matter, frontmatter].filter(isRecord)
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
