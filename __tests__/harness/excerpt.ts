import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { inject } from 'vitest'

/** What `setup/excerpts.ts` took from GitHub's published `openapi`, `graphql` or `webhooks`. */
export function excerpt(name) {
  return JSON.parse(readFileSync(join(inject('excerpts'), `${name}.json`), 'utf8'))
}
