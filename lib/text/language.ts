let names: Intl.DisplayNames | undefined

/** Whether a language has this code of two or three letters. */
export function isLanguageCode(code: string): boolean {
  names ??= new Intl.DisplayNames('en', {type: 'language', fallback: 'none'})
  return names.of(code) !== undefined
}
