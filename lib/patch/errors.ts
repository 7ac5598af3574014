export type ErrorCode =
  | 'INVALID_ROOT'
  | 'MALFORMED_TREE'
  | 'DUPLICATE_ID'
  | 'INVALID_SCHEMA'
  | 'UNSUPPORTED_RUNTIME_VALUE'
  | 'MALFORMED_PATCH'
  | 'UNSUPPORTED_PATCH_OPERATION'
  | 'AMBIGUOUS_POSITION'
  | 'INVALID_POINTER'
  | 'MISSING_CODEC'
  | 'UNSUPPORTED_TRANSFORM'
  | 'INVALID_RESOLUTION_INPUT'
  | 'MISSING_PATCH_ID'
  | 'EDITOR_NODE_MISSING'
  | 'EDITOR_NODE_TYPE_MISMATCH'

/** Where the fault is: `opId`, `opIndex`, `nodeId`, `path`, as far as they apply. */
export type ErrorDetails = Record<string, unknown>

export class TreePatchError extends Error {
  readonly code: ErrorCode
  readonly details: ErrorDetails

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}, options?: ErrorOptions) {
    super(message, options)
    // From the code, since minifiers rename classes.
    this.name = `${code.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase())}Error`
    this.code = code
    this.details = details
  }
}

type CodedError<Code> = new (
  message: string,
  details?: ErrorDetails,
  options?: ErrorOptions
) => TreePatchError & {readonly code: Code}

function coded<Code extends ErrorCode>(code: Code): CodedError<Code> {
  return class extends TreePatchError {
    declare readonly code: Code

    constructor(message: string, details?: ErrorDetails, options?: ErrorOptions) {
      super(code, message, details, options)
    }
  }
}

export class InvalidRootError extends coded('INVALID_ROOT') {}
export class MalformedTreeError extends coded('MALFORMED_TREE') {}
export class DuplicateIdError extends coded('DUPLICATE_ID') {}
export class InvalidSchemaError extends coded('INVALID_SCHEMA') {}
export class UnsupportedRuntimeValueError extends coded('UNSUPPORTED_RUNTIME_VALUE') {}
export class MalformedPatchError extends coded('MALFORMED_PATCH') {}
export class UnsupportedPatchOperationError extends coded('UNSUPPORTED_PATCH_OPERATION') {}
export class AmbiguousPositionError extends coded('AMBIGUOUS_POSITION') {}
export class InvalidPointerError extends coded('INVALID_POINTER') {}
export class MissingCodecError extends coded('MISSING_CODEC') {}
export class UnsupportedTransformError extends coded('UNSUPPORTED_TRANSFORM') {}
export class InvalidResolutionInputError extends coded('INVALID_RESOLUTION_INPUT') {}
export class MissingPatchIdError extends coded('MISSING_PATCH_ID') {}
export class EditorNodeMissingError extends coded('EDITOR_NODE_MISSING') {}
export class EditorNodeTypeMismatchError extends coded('EDITOR_NODE_TYPE_MISMATCH') {}

/** Adds the place to an error of ours that was raised by code that did not know it. */
export function locate(error: unknown, place: string, details: ErrorDetails): unknown {
  if (error instanceof TreePatchError) {
    error.message = `${place}: ${error.message}`
    Object.assign(error.details, details)
  }
  return error
}
