/** A function that works out each key's answer once. A promise is kept as it is, so callers share one request. */
export function remembered<Key, Answer>(answer: (key: Key) => Answer): (key: Key) => Answer {
  const answers = new Map<Key, Answer>()
  return (key) => keptIn(answers, key, answer)
}

/** The same for work that has only one answer. */
export function once<Answer>(answer: () => Answer): () => Answer {
  let known: { answer: Answer } | undefined
  return () => (known ??= { answer: answer() }).answer
}

/** A map's entry for a key, which is made if there is none yet. */
export function keptIn<Key, Value>(
  map: Pick<Map<Key, Value>, 'get' | 'has'> & { set: (key: Key, value: Value) => unknown },
  key: Key,
  make: (key: Key) => Value,
): Value {
  const known = map.get(key)
  if (known !== undefined || map.has(key)) return known as Value
  const made = make(key)
  map.set(key, made)
  return made
}
