/**
 * Matches all that may be an `:include[…]{…}` inside text, also in code and after a backslash. It serves overlays,
 * whose parser must go on reading such an include as text.
 */
export const inlineInclude =
  /\\?:include(?=[[{])(?:\[(?:\\.|[^\\[\]]|\[[^[\]]*\])*\])?(?:\{(?:"[^"]*"|'[^']*'|[^"'{}])*\})?/gs
