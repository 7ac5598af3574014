import type {Properties} from 'hast'
import type {} from 'remark-rehype'
import {toJson} from '../schemas/json.js'
import type {Region} from './nodes.js'
import {showAsCode} from './raw-code.js'

/** Tells remark-rehype which element a region is. `place` counts a part among its siblings, from 1. */
export function asElement(region: Region, name: string | undefined, place: number): void {
  const data = region.data ?? {}
  region.data = data
  data.hName =
    name ??
    data.hName ??
    {section: 'section', rawBlock: 'pre', part: 'div', block: 'div', segment: 'div'}[region.type]
  data.hProperties = {...dataAttributes(region), ...identity(region, place), ...data.hProperties}
  if (region.type === 'rawBlock') showAsCode(region, data)
}

function identity(region: Region, place: number): Properties {
  if (region.type === 'part') return {dataPart: String(place)}
  if (region.type === 'segment') return {dataSegment: region.id ?? ''}
  if (region.type === 'section') return region.id === undefined ? {} : {id: region.id}
  return region.type === 'block' || region.id !== undefined ? {dataBlock: region.id ?? ''} : {}
}

/** Every plain attribute gets the `data-` prefix, so none can become `onclick` or `style`. */
function dataAttributes({attributes}: Region): Properties {
  const properties: Properties = {}
  for (const [key, value] of Object.entries(toJson(attributes))) {
    if (key === 'id' || typeof value === 'object' || !/^[a-z][\w-]*$/i.test(key)) continue
    properties[`data${key.replace(/(?:^|[_-]+)([a-z\d]?)/gi, (_, letter: string) => letter.toUpperCase())}`] =
      String(value)
  }
  return properties
}
