/** A function that works out each key's answer once. A promise is kept as it is, so callers share one request. */
export function remembered<Key, Answer>(answer: (key: Key) => Answer): (key: Key) => Answer {
  const answers = new Map<Key, Answer>()
  return (key) => {
    if (!answers.has(key)) answers.set(key, answer(key))
    return answers.get(key) as Answer
  }
}
