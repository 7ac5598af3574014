/**
 * Text that is pasted from a web page or typed in French has non-breaking spaces where YAML needs plain ones, and
 * the `yaml` package takes them for letters. They are replaced in the indent, around a key's colon and at the end of
 * a line. In a block scalar or a quoted string they are content, and stay. The length of the text does not change.
 */

const anySpace = /[\u00A0\u202F]/g
const keyOrItem =
  /^[\u00A0 ]*(?:(?:-[\u00A0 ]+)+(?:[\p{L}\p{M}\p{N}_.-]+:(?:[\u00A0 ]+|$))?|[\p{L}\p{M}\p{N}_.-]+[\u00A0\u202F ]*:(?:[\u00A0 ]+|$))/u
const opensText = /^((?: *-(?= ))* *)((?:[^\s"'#|>][^#]*?|"[^"]*"|'[^']*'): +)?(?:[!&]\S+ +)*["'|>]/

export function withPlainSpaces(yaml: string): string {
  if (yaml.search(anySpace) < 0) return yaml
  /** Lines that are indented further than this belong to a string. */
  let textBelow: number | undefined

  return yaml.replace(/[^\r\n]+/g, (line) => {
    const indent = line.search(/[^\u00A0 ]|$/)
    if (textBelow !== undefined && (indent > textBelow || indent === line.length))
      return line.search(/[^ ]|$/) > textBelow ? line : plain(line.slice(0, indent)) + line.slice(indent)

    const clean = line.replace(keyOrItem, plain).replace(/(?<![\u00A0 ])[\u00A0 ]+$/, plain)
    const [opening, lead = '', key] = opensText.exec(clean) ?? []
    const owner = key ? lead.length : lead.lastIndexOf('-')
    // A quoted key opens no string, and an indicator on a line of its own has its text at the same depth.
    const isQuotedKey = !key && /^(?:"[^"]*"|'[^']*') *:/.test(clean.slice(lead.length))
    textBelow = opening === undefined || isQuotedKey ? undefined : owner < 0 ? indent - 1 : owner
    return clean
  })
}

function plain(text: string): string {
  return text.replace(anySpace, ' ')
}
