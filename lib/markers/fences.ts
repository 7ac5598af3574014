import type {MarkerSite} from './grammar.js'

export const fence = '---'

export function isFence(line: string): boolean {
  return line.startsWith(fence) && line.trimEnd() === fence
}

export function linesToFence(site: MarkerSite): string[] | undefined {
  const lines: string[] = []
  for (let line = site.below(1); line !== undefined; line = site.below(lines.length + 1)) {
    if (isFence(line)) return lines
    lines.push(line)
  }
  return undefined
}
