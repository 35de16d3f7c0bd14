import { posix } from 'node:path'
import * as v from 'valibot'
import { Problem } from '../../support/problem.js'
import type { Convert, Source } from './conversion.js'
import { eslintRatchets, type Tolerated } from './eslint.js'

const rowSchema = v.strictTuple([
  v.string(),
  v.pipe(v.string(), v.trim(), v.nonEmpty()),
  v.pipe(v.number(), v.integer()),
])

export const convert: Convert = async (source) => {
  const rows = source.text
    .split(/\r|\n/)
    .flatMap((line, index) => (/^\s*(?:#|$)/.test(line) ? [] : readRow(line, `${source.path}:${index + 1}`)))
  return eslintRatchets(source, rows, {
    folder: await lintedFolder(source),
    command: 'SEATBELT_DISABLE=1 npx eslint',
    advice: `Take eslint-seatbelt out of ESLint's configuration, and delete ${source.path}.`,
  })
}

function readRow(line: string, at: string): Tolerated {
  try {
    const cells = line.trim().split('\t')
    const [, rule, count] = v.parse(
      rowSchema,
      cells.map((cell): unknown => JSON.parse(cell)),
    )
    return { rule, count }
  } catch {
    throw new Problem(
      `${at}: expected "FILE", "RULE" and a count, with tabs between them; mend the row and import again`,
    )
  }
}

/** The file may be kept in a folder of settings, below the one that ESLint is configured in. */
async function lintedFolder({ path, tree }: Source): Promise<string> {
  const configured = (await tree.list())
    .filter((entry) => /(?:^|\/)(?:eslint\.config\.\w+|\.eslintrc(?:\.\w+)?)$/.test(entry.path))
    .map((entry) => posix.dirname(entry.path))
  const around = configured.filter((folder) => folder === '.' || path.startsWith(`${folder}/`))
  return around.sort((a, b) => b.length - a.length)[0] ?? posix.dirname(path)
}
