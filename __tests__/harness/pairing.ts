// One row of a pairing table, as a pattern, as an `ast` rule and as a linter's report.
import { places } from './process.js'
import { Repo, rules } from './repo.js'
import { judgeReports } from './reports.js'

const after = (before, edits) =>
  Object.fromEntries(Object.entries({ ...before, ...edits }).filter(([, text]) => text !== null))

/** ESLint's JSON with one finding for each match. Its message is the match, as a linter names what it found. */
export function reportOf(files, expression, rule = 'it') {
  return JSON.stringify(
    Object.entries(files).map(([filePath, text]) => ({
      filePath,
      messages: text.split('\n').flatMap((line, at) =>
        [...line.matchAll(new RegExp(expression, 'gi'))].map(({ 0: found, index }) => ({
          ruleId: rule,
          severity: 2,
          line: at + 1,
          column: index + 1,
          message: `Unexpected ${found.toLowerCase().replace(/\W+/g, ' ')}`,
        })),
      ),
    })),
  )
}

/** The places of the new findings when the base's report is in a note. */
export async function newInReport({ pattern }, before, edits) {
  const reports = [before, after(before, edits)].map((files) => reportOf(files, pattern))
  const result = await judgeReports({ format: 'eslint', strict: true }, reports, { files: before, edits })
  return places(result.new)
}

/**
 * The places of each row's new findings under its `ast` rule. The parser is only in the bundle, so the rows share one
 * run, each with a folder and a ratchet of its own.
 */
export async function newInSyntax(rows) {
  const placed = (files, n) => Object.entries(files).map(([path, text]) => [`c${n}/${path}`, text])
  const ratchets = rows.map(([, { ast }], n) => [`r${n}`, { ast, strict: true, include: `c${n}` }])
  const repo = Repo.create({
    ...rules(Object.fromEntries(ratchets)),
    ...Object.fromEntries(rows.flatMap(([, , before], n) => placed(before, n))),
  })
  const { of } = await repo
    .write(Object.fromEntries(rows.flatMap(([, , , edits], n) => placed(edits, n))))
    .check()
  return rows.map(
    (_, n) => of[`r${n}`].error ?? places(of[`r${n}`].new).map((place) => place.replace(`c${n}/`, '')),
  )
}
