// All that other folders may import of the overlays.
export {type Conflict, conflictProblem, isOnConflict, type OnConflict} from './conflict.js'
export {Pairing} from './diff/pair.js'
export {diffPage} from './diff-page.js'
export type {Edit} from './edits/edit.js'
export {OverlayError, refuseConflictMarkers} from './errors.js'
export {
  type Applied,
  type ApplyOptions,
  applyOverlay,
  applyToText,
  type DiffOptions,
  diffMarkdown,
  type Rebased,
  type RebaseOptions,
  rebaseLayer,
  rebaseOverlay
} from './functions.js'
export {type Layer, type OverlayInput, parseShared, readLayer, syntaxOf} from './layer.js'
export {type Merged, mergeCopy} from './merge.js'
export {
  type BlockPage,
  blocksBelow,
  isHeading,
  isInPage,
  looseBlock,
  type PageBlock,
  textOf,
  textOfRun
} from './page/block.js'
export {splitTitle} from './page/fences.js'
export {findLiterals, nameOfTag} from './page/literals.js'
export {parseAlone} from './page/meaning.js'
export {parsePage} from './page/read-page.js'
export type {PageSyntax} from './page/syntax.js'
export {overlayFeature} from './pipeline/feature.js'
export {isOverlayPath, namesakeOf, overlayNames} from './pipeline/folder.js'
export type {OverlayOptions} from './pipeline/options.js'
export * from './po/index.js'
export {type Decision, resolveConflicts} from './resolve.js'
export type {StackResult} from './stack.js'
export type {Overlay} from './stored/format.js'
export {sourceOffsetOf, toSource} from './text/pieces.js'
