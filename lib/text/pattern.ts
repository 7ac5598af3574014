/** A pattern for `literal` and nothing else. */
export function escapePattern(literal: string): string {
  return literal.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
}
