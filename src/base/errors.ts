/**
 * Why a call failed. A code keeps its meaning in every release; messages may
 * be reworded, and later releases may add codes.
 */
export type ErrorCode =
  | "INVALID_OPTION"
  | "INVALID_SOURCE"
  | "UNKNOWN_COLUMN"
  | "NO_FEATURES"
  | "NO_ROWS"
  | "MISSING_VALUE"
  | "INVALID_VALUE"
  | "INVALID_WEIGHT"
  | "MALFORMED_INPUT"
  | "AMBIGUOUS_INPUT"
  | "UNSUPPORTED_INPUT"
  | "SCHEMA_CHANGED"
  | "SOURCE_CHANGED"
  | "INVALID_MODEL"
  | "INVALID_SUMMARY"
  | "INVALID_CERTIFICATE"
  | "SIZES_NOT_MET"
  | "LIMIT_EXCEEDED"
  | "IO_FAILED"
  | "WORKER_FAILED"
  | "POOL_CLOSED";

/**
 * Every failure that dualmeans itself detects. An error thrown by the caller's
 * source, and the reason of an abort, pass through unchanged.
 */
export class DualmeansError extends Error {
  /** Always `"DualmeansError"`. */
  override readonly name = "DualmeansError";
  /** The stable cause, for programs to branch on. */
  readonly code: ErrorCode;

  /** Creates an error whose message names the cause and the remedy. */
  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
