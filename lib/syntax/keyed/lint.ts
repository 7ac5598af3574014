import {type Check, damaged, inLines, isRule, isSubheading} from '../../markers/damage.js'
import {quote} from '../../messages/wording.js'

const keyedAsText: Check = ({prose}) =>
  prose.flatMap(({node, previous, lines: [first]}) => {
    const text = first?.text ?? ''
    const isCutOff =
      isSubheading(node) || isRule(previous) || (isSubheading(previous) && /^\S+ \\?["\d[{]/.test(text))
    if (!isCutOff || !/^@\w/.test(text)) return []
    return damaged(`${node.type} ${quote(text)}`, 'the keys of a block under a `---` line', node.position)
  })

export const keyedChecks = [keyedAsText, inLines(/(?<!\S)\\?\+\+\+(?!\S)/)]
