import {inLines} from '../../markers/damage.js'

export const includeChecks = [
  inLines(/^\\::include\\?[[{]\S*/),
  inLines(/(?<![:\\]):include\\\[\.{0,2}\/\S*/)
]
