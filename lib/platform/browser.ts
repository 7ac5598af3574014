import type * as Node from './node.js'

export const readBytes: typeof Node.readBytes = () => {
  throw new Error('There is no file system here')
}

export const versionOf: typeof Node.versionOf = () => undefined

export const realPathOf: typeof Node.realPathOf = () => undefined

export const factsOf: typeof Node.factsOf = () => undefined

export const requireFrom: typeof Node.requireFrom = () => () => {
  throw new Error('There is no `require` here')
}

export const glob: typeof Node.glob = () => []

export const watchCompression: typeof Node.watchCompression = () => ({init: {}, isCutOff: () => false})

export const signalFileFor: typeof Node.signalFileFor = (path) => path
