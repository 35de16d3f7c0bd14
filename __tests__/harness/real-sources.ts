import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'

/** The paths of real JavaScript and TypeScript. The lock file pins them, so a seed gives the same cases at every commit. */
export const REAL_SOURCES = ['node_modules/eslint/lib', 'node_modules/zod/src']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => /\.[jt]s$/.test(path) && !/\b(?:rules|locales|tests|benchmarks)\b|\.d\.ts$/.test(path))
  .filter((path) => statSync(path).size < 25_000)
  .sort()
