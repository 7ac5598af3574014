import {hasKey, inLines, keysAsText} from '../../markers/damage.js'

const metaAsText = keysAsText('meta block', (prose) => hasKey(prose, /^uuid:\s+\S+(?:$|\s+[\w-]+:)/))

export const metaChecks = [metaAsText, inLines(/(?<!\S)\\?--- meta(?=$|\s+[\w-]+:)/i)]

export const snippetChecks = [inLines(/(?<!\S)@\[(?:snippet|reference)\]\([^\s()]*\)(?!\S)/i)]
