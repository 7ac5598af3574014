/** Replaces the control characters that could steer a terminal. Tabs and line breaks stay. */
export function printable(text: string): string {
  return text.replace(/(?!\r\n)[^\P{Cc}\n\t]/gu, '\uFFFD')
}
