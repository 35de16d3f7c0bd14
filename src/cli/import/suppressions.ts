import { posix } from 'node:path'
import * as v from 'valibot'
import { messageOf, Problem } from '../../support/problem.js'
import { type Convert, shaped, type Source } from './conversion.js'
import { eslintRatchets } from './eslint.js'

const fileSchema = v.pipe(
  v.unknown(),
  v.check((data) => !Array.isArray(data)),
  v.record(v.string(), v.record(v.string(), v.object({ count: v.number() }))),
)

export const convert: Convert = (source) => {
  const { path } = source
  const files = shaped(fileSchema, parseJson(source), `${path}, read as ESLint's suppressions`)
  const rows = Object.values(files).flatMap((rules) =>
    Object.entries(rules).map(([rule, { count }]) => ({ rule, count })),
  )
  return eslintRatchets(source, rows, {
    folder: posix.dirname(path),
    // ESLint has no flag to ignore the file, and refuses one that does not exist.
    command:
      'none=$(git rev-parse --git-path no-suppressions) && echo {} > "$none" && npx eslint --suppressions-location "$none"',
    advice: `The command does not read ${path}. Delete it, or keep it so that editors hide the old errors.`,
  })
}

function parseJson({ path, text }: Source): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    throw new Problem(`${path}: not valid JSON (${messageOf(error)}); mend it and import again`)
  }
}
