import {inLines} from '../../markers/damage.js'

export const includeChecks = [inLines(/^\\::include\\?[[{]\S*/)]
