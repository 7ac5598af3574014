/** In a layer, `undefined` marks a removal. */
type Layer<Value> = ReadonlyMap<string, Value | undefined>

/** An immutable map that shares its contents with the maps derived from it. */
export class LayeredMap<Value> {
  /** Newest first. */
  #layers: readonly Layer<Value>[]

  constructor(layers: readonly Layer<Value>[]) {
    this.#layers = layers
  }

  get(key: string): Value | undefined {
    const layers = this.#layers
    const last = layers.length - 1
    for (let index = 0; index < last; index++) {
      const layer = layers[index] as Layer<Value>
      if (layer.has(key)) return layer.get(key)
    }
    return layers[last]?.get(key)
  }

  /** Takes `changes` over: the caller must not change it again. */
  with(changes: Layer<Value>): LayeredMap<Value> {
    if (changes.size === 0) return this
    this.#compact()
    return new LayeredMap([changes, ...this.#layers])
  }

  /**
   * Keeps each layer under half the size of the next, so there are few. It is the
   * parent that is compacted, so that all maps derived from it pay for that once.
   */
  #compact(): void {
    for (;;) {
      const [newer, older, ...rest] = this.#layers
      if (!newer || !older || newer.size * 2 < older.size) return
      const merged = new Map(older)
      for (const [key, value] of newer) {
        if (value === undefined && rest.length === 0) merged.delete(key)
        else merged.set(key, value)
      }
      this.#layers = [merged, ...rest]
    }
  }
}
