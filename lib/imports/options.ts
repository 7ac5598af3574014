import {type FileOptions, fileRules, isLimit} from '../files/options.js'
import {type CommonOptions, commonRules, type Rules} from '../suite/options.js'
import type {Limits} from './importer.js'

/** What every plugin that imports Markdown takes. */
export interface ImportOptions extends CommonOptions, FileOptions, Limits {}

export const importRules: Rules<ImportOptions> = {
  ...commonRules,
  ...fileRules,
  maxDepth: isLimit,
  maxPageSize: isLimit
}
