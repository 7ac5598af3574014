import {type Check, damaged, inLines} from '../../markers/damage.js'
import {quote} from '../../messages/wording.js'
import {regionsIn} from '../../tree/walk.js'

/** A name may hold spaces, so a marker that was joined with its text is still one. */
const swallowedBodies: Check = ({tree}) =>
  regionsIn(tree).flatMap((region) => {
    const open = region.data?.marker?.open ?? ''
    const isEmpty = region.type === 'rawBlock' ? region.value.trim() === '' : region.children.length === 0
    if (!isEmpty || !/^---![^\s[]+ +[^\s[]/.test(open)) return []
    return damaged(`${quote(open)} with no text under it`, 'a line break after the marker', region.position)
  })

export const blockdownChecks = [inLines(/(?<!\S)\\?---![\w-]+/), swallowedBodies]

export const multidocChecks = [inLines(/^\\?--- \w+|(?<=\s)--- \w+(?=$| \w+:)/)]
