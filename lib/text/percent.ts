/** A path or fragment from a URL, without its `%20`s. Text that is not validly encoded is meant as it stands. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}
