/** The first choice is the default. A misspelt one must not pass for it. */
export function chooseOption<const Choice extends string>(
  name: string,
  value: Choice | undefined,
  choices: readonly [Choice, ...Choice[]]
): Choice {
  if (value === undefined) return choices[0]
  if (choices.includes(value)) return value
  throw new TypeError(
    `Unexpected \`${name}\` option \`${String(value)}\`, expected \`${choices.join('` or `')}\``
  )
}
