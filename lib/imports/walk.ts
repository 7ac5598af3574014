import type {RootContent} from 'mdast'
import {descendants} from '../blocks/descendants.js'

/** `descendants`, for nodes of which none is a root. */
export const nodesIn = descendants as (nodes: readonly RootContent[]) => RootContent[]
