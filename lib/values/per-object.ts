/** Remembers what `derive` gives for each object. */
export function perObject<Key extends object, Value>(derive: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>()
  return (key) => {
    if (!known.has(key)) known.set(key, derive(key))
    return known.get(key) as Value
  }
}
