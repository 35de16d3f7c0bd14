/** A function that works out each key's answer once. A promise is kept as it is, so callers share one request. */
export function remembered<Key, Answer>(answer: (key: Key) => Answer): (key: Key) => Answer {
  const answers = new Map<Key, Answer>()
  return (key) => {
    const known = answers.get(key)
    if (known !== undefined || answers.has(key)) return known as Answer
    const found = answer(key)
    answers.set(key, found)
    return found
  }
}
