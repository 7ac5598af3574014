import type {Properties} from 'hast'
import type {} from 'remark-rehype'
import {toId} from '../values/attributes.js'
import {toJson} from '../values/json.js'
import type {Region, RegionData} from './nodes.js'
import {showAsCode} from './raw-code.js'

/** The place of each rendered part among its siblings, which an import can change. */
const places = new WeakMap<Region, number>()

/** Tells remark-rehype which element a region is. `place` counts a part among its siblings, from 1. */
export function asElement(region: Region, name: string | undefined, place: number): void {
  const isRendered = places.has(region)
  places.set(region, place)
  if (isRendered) return
  const data = region.data ?? {}
  region.data = data
  data.hName =
    name ??
    data.hName ??
    {section: 'section', rawBlock: 'pre', part: 'div', block: 'div', segment: 'div'}[region.type]
  defineLiveProperties(region, data)
  if (region.type === 'rawBlock') showAsCode(region, data)
}

/**
 * Makes `hProperties` follow the region's `id` and `attributes`, which later plugins may change. Each read brings
 * the derived properties up to date, and leaves those alone that a plugin has set or deleted itself.
 */
function defineLiveProperties(region: Region, data: RegionData): void {
  const firstId = region.id
  const firstIdKey = toId(region.attributes.id)
  const derive = (): Properties => {
    const idKey = toId(region.attributes.id)
    const id = region.id === firstId && idKey !== firstIdKey ? idKey : region.id
    return {...dataAttributes(region), ...identity(region, id)}
  }
  const derived = derive()
  const value: LiveProperties = {derive, derived, properties: {...derived, ...data.hProperties}}
  Object.defineProperty(data, liveKey, {configurable: true, value})
  Object.defineProperty(data, 'hProperties', liveAccessor)
}

interface LiveProperties {
  derive(): Properties
  derived: Properties
  properties: Properties | undefined
}

const liveKey = Symbol('liveProperties')

/** All regions share it, because V8 would keep a getter of their own, and so the tree, until a full garbage collection. */
const liveAccessor: PropertyDescriptor & ThisType<{[liveKey]: LiveProperties}> = {
  configurable: true,
  enumerable: true,
  get() {
    const live = this[liveKey]
    const {derived, properties} = live
    const now = live.derive()
    for (const key of Object.keys({...derived, ...now})) {
      if (!properties || properties[key] !== derived[key]) continue
      if (key in now) properties[key] = now[key]
      else delete properties[key]
    }
    live.derived = now
    return properties
  },
  set(value: Properties | undefined) {
    this[liveKey].properties = value
  }
}

function identity(region: Region, id: string | undefined): Properties {
  if (region.type === 'part') return {dataPart: String(places.get(region))}
  if (region.type === 'segment') return {dataSegment: id ?? ''}
  if (region.type === 'section') return id === undefined ? {} : {id}
  return region.type === 'block' || id !== undefined ? {dataBlock: id ?? ''} : {}
}

/** Every plain attribute gets the `data-` prefix, so none can become `onclick` or `style`. */
function dataAttributes({attributes}: Region): Properties {
  const properties: Properties = {}
  for (const [key, item] of Object.entries(attributes)) {
    const value = typeof item === 'string' ? item : toJson(item)
    if (key === 'id' || typeof value === 'object' || !/^[a-z][\w-]*$/i.test(key)) continue
    properties[`data${key.replace(/(?:^|[_-]+)([a-z\d]?)/gi, (_, letter: string) => letter.toUpperCase())}`] =
      String(value)
  }
  return properties
}
