const hex = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0))
const digits: number[] = new Array(32).fill(0)

/**
 * The hash of `tree-patch/v1`: each part, as `length:part|`, through the
 * public-domain cyrb128 mixer. It detects change, and is not cryptographic.
 */
export function digest(parts: readonly string[]): string {
  let h0 = 1779033703
  let h1 = 3144134277 | 0
  let h2 = 1013904242
  let h3 = 2773480762 | 0

  for (const part of parts) {
    // The frame is fed around the part, since joining them would copy every string.
    const size = String(part.length)
    for (let index = -size.length - 1; index <= part.length; index++) {
      let unit: number
      if (index >= 0) unit = index < part.length ? part.charCodeAt(index) : 124 /* `|` */
      else unit = index < -1 ? size.charCodeAt(index + size.length + 1) : 58 /* `:` */
      h0 = h1 ^ Math.imul(h0 ^ unit, 597399067)
      h1 = h2 ^ Math.imul(h1 ^ unit, 2869860233)
      h2 = h3 ^ Math.imul(h2 ^ unit, 951274213)
      h3 = h0 ^ Math.imul(h3 ^ unit, 2716044179)
    }
  }

  const f0 = Math.imul(h2 ^ (h0 >>> 18), 597399067)
  const f1 = Math.imul(h3 ^ (h1 >>> 22), 2869860233)
  const f2 = Math.imul(h0 ^ (h2 >>> 17), 951274213)
  const f3 = Math.imul(h1 ^ (h3 >>> 19), 2716044179)
  const all = f0 ^ f1 ^ f2 ^ f3
  writeWord(all, 0)
  writeWord(f1 ^ all, 8)
  writeWord(f2 ^ all, 16)
  writeWord(f3 ^ all, 24)
  return String.fromCharCode.apply(undefined, digits)
}

function writeWord(word: number, start: number): void {
  for (let index = 0; index < 8; index++)
    digits[start + index] = hex[(word >>> (28 - 4 * index)) & 15] as number
}
