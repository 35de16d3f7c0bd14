/** The headings of docs/troubleshooting.md. */
export const TOPICS = {
  red: 'Red on a line I did not write',
  green: 'Green though it should be red',
  base: 'No base value',
  pending: 'The check stays pending',
  laptop: 'It differs from my laptop',
  slow: 'It is slow',
} as const

export type Topic = keyof typeof TOPICS

export function helpUrl(topic: Topic): string {
  const anchor = TOPICS[topic].toLowerCase().replaceAll(' ', '-')
  return `https://github.com/org/ratchet-action/blob/v1/docs/troubleshooting.md#${anchor}`
}
