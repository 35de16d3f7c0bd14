import { readFileSync } from 'node:fs'

/** The fenced blocks of one language in a page, or in the section under one heading. */
export function blocksIn(page, language, heading?) {
  const whole = readFileSync(page, 'utf8')
  const text = heading ? whole.split(/^#{2,} /m).find((section) => section.startsWith(`${heading}\n`)) : whole
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, block]) => block)
}
