import { isMapping, type Mapping } from '../../../support/mapping.js'
import { isAbsolute } from '../locate.js'
import { describe, findingsReader, levelOf, position } from './findings.js'
import type { Reader, ReportFinding } from './format.js'
import { eachJsonObject, listOf, objectOf, stringOf } from './json-document.js'
import { FINISH_WRITING, refusal, wrongFormat } from './refusal.js'

const EXPECTED = 'the output of "cargo --message-format json"'
const MEND =
  'fix the errors first, and leave lints as warnings (no -D warnings; for clippy, add -- --cap-lints warn)'

export const read: Reader = findingsReader((report, add, _options, remarks) => {
  const build = { started: false, finished: false, failed: false }
  const errors: ReportFinding[] = []
  const seen = new Set<string>()
  eachJsonObject(report, ({ reason, message, success }) => {
    // A test or a build script may print JSON of its own.
    if (typeof reason !== 'string') return
    build.started = true
    build.finished = reason === 'build-finished'
    build.failed ||= success === false
    const finding = reason === 'compiler-message' ? findingOf(objectOf(message)) : null
    if (!finding) return
    // A file that is built for several targets gives each finding once for each. Cargo itself shows one.
    const key = stringOf(objectOf(message).rendered) ?? `${finding.column} ${describe(finding)}`
    if (seen.has(key)) return
    seen.add(key)
    if (finding.level === 'error') errors.push(finding)
    add(finding)
  })
  if (!build.started) throw wrongFormat(report, EXPECTED)
  if (!build.finished)
    throw refusal(report, 'the report is cut short: it lacks the closing "build-finished"', FINISH_WRITING)
  if (!build.failed) return
  // An error keeps the later lints from running, and the crates that depend on this one from being built.
  for (const error of errors)
    remarks.gaveUp({ path: error.path, sign: describe(error), mend: MEND, hidesOthers: true })
  if (errors.length === 0)
    remarks.gaveUp({ path: null, sign: 'the build failed', mend: 'run it by hand to see why' })
})

/** Null for what has neither a place nor a code, such as "2 warnings emitted". */
function findingOf({ message, level, code, spans }: Mapping): ReportFinding | null {
  const primary = listOf(spans)
    .map(objectOf)
    .find((span) => span.is_primary === true)
  const rule = stringOf(objectOf(code).code) ?? null
  if (!primary && rule === null) return null
  const span = ownSpan(primary ?? {})
  return {
    path: stringOf(span.file_name) ?? null,
    line: position(span.line_start),
    column: position(span.column_start),
    rule,
    level: level === 'help' ? 'note' : levelOf(stringOf(level) ?? 'error'),
    message: stringOf(message) ?? '',
  }
}

/** A finding inside another crate's macro belongs where the macro is called. Only the workspace's paths are relative. */
function ownSpan(primary: Mapping): Mapping {
  for (let span: unknown = primary; isMapping(span); span = objectOf(span.expansion).span) {
    const file = stringOf(span.file_name) ?? '<'
    if (!isAbsolute(file) && !file.startsWith('<')) return span
  }
  return primary
}
