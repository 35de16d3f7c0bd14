import { paragraphs } from '../output/paragraphs.js'
import { plainLines } from '../support/plain.js'

export function say(...blocks: readonly (readonly string[])[]): void {
  process.stdout.write(plainLines(paragraphs(blocks)))
}

export function warn(text: string): void {
  process.stderr.write(`${plainLines(text)}\n`)
}
