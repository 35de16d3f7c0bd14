import { plainLines } from '../text/plain.js'

/** Prints paragraphs of lines, leaving out the empty ones. */
export function say(...paragraphs: readonly (readonly string[])[]): void {
  const texts = paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'))
  process.stdout.write(`${plainLines(texts.join('\n\n'))}\n`)
}
