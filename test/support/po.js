/** A PO file from pairs of a source and its translation. A third item is the entry's context. */
export function poFile(...entries) {
  const entry = ([source, translation, context]) =>
    `${context ? `msgctxt ${JSON.stringify(context)}\n` : ''}msgid ${JSON.stringify(source)}\nmsgstr ${JSON.stringify(translation)}\n`
  return [['', 'Content-Type: text/plain; charset=UTF-8\nX-Quilt-Version: 1\n'], ...entries]
    .map(entry)
    .join('\n')
}
