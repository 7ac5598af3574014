export type {ApplyOptions, ApplyResult, ValidateOptions, ValidationResult} from './apply/apply.js'
export {applyPatch, applyPatch as materialize, validatePatch} from './apply/apply.js'
export type {BuilderOptions, EditorOptions} from './author/builder.js'
export {createEditor, patchBuilder} from './author/builder.js'
export type {DiffOptions} from './diff/diff.js'
export {diffTrees} from './diff/diff.js'
export type {ErrorCode} from './errors.js'
export {
  AmbiguousPositionError,
  DuplicateIdError,
  EditorNodeMissingError,
  EditorNodeTypeMismatchError,
  InvalidPointerError,
  InvalidResolutionInputError,
  InvalidRootError,
  InvalidSchemaError,
  MalformedPatchError,
  MalformedTreeError,
  MissingCodecError,
  MissingPatchIdError,
  TreePatchError,
  UnsupportedPatchOperationError,
  UnsupportedRuntimeValueError,
  UnsupportedTransformError
} from './errors.js'
export type {RebaseResult} from './rebase/rebase.js'
export {rebasePatch} from './rebase/rebase.js'
export type {ResolutionOptions, ResolutionResult, ResolutionSession} from './rebase/session.js'
export {createResolutionSession} from './rebase/session.js'
export type {DocumentOptions} from './tree/document.js'
export {createDocument} from './tree/document.js'
export type {NodeHandle, PatchBuilder} from './types/builder.js'
export type {
  ChildPosition,
  ConflictKind,
  Guard,
  PatchConflict,
  PatchNode,
  PatchOp,
  RevisionStatus,
  TreePatch
} from './types/patch.js'
export type {AttrPath, AttrValue} from './types/paths.js'
export type {
  IndexedNode,
  IndexedTree,
  JsonObject,
  JsonValue,
  MaterializedNode,
  TreeDocument,
  TreeNode,
  TreeSchema,
  ValueAdapter,
  ValueCodec
} from './types/tree.js'
export {decodePersistedValue, defaultJsonValueAdapter, encodePersistedValue} from './values/codec.js'
export {pathToPointer, pointerToPath} from './values/pointer.js'
