import type { Finding } from '../model/finding.js'
import { EXIT_CODES, type RatchetResult, type Result } from '../model/result.js'
import { plainJson, plainLines } from '../support/plain.js'
import { type Diagnostic, diagnosticsOf } from './diagnostics.js'
import { urlPath } from './markdown-text.js'
import { place } from './wording.js'

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json'
/** Code scanning rejects a run with more. */
const MOST_RESULTS = 25_000

/** SARIF 2.1.0. Many readers look at nothing but `results`, so what could not be done is a result too. */
export function renderSarif(result: Result): string {
  const ran = result.ratchets.filter(({ outcome }) => outcome !== 'skipped')
  const errors = [...result.errors, ...ran.flatMap(({ name, error }) => (error ? `${name}: ${error}` : []))]
  const run = {
    tool: { driver: { name: 'ratchet', rules: ran.map(ruleOf) } },
    invocations: [
      {
        executionSuccessful: result.outcome !== 'error',
        exitCode: EXIT_CODES[result.outcome],
        toolExecutionNotifications: errors.map((error) => ({ level: 'error', message: messageOf(error) })),
      },
    ],
    columnKind: 'utf16CodeUnits',
    results: withinLimit(diagnosticsOf(result)).map(({ level, name, message, finding }) => ({
      ruleId: name ?? undefined,
      level,
      message: messageOf(finding?.path && finding.foreign ? `${place(finding)}: ${message}` : message),
      locations: [
        {
          physicalLocation:
            finding?.path && !finding.foreign ? locationOf(finding.path, finding) : anchorOf(name, result),
        },
      ],
    })),
  }
  return `${plainJson({ $schema: SCHEMA, version: '2.1.0', runs: [run] })}\n`
}

/** Past the limit, the most severe results are kept, and among them first those that are about no single finding. */
function withinLimit(all: readonly Diagnostic[]): readonly Diagnostic[] {
  if (all.length <= MOST_RESULTS) return all
  const rank = ({ level, finding }: Diagnostic): number =>
    2 * ['error', 'warning', 'note'].indexOf(level) + Number(finding !== undefined)
  const kept = all.toSorted((a, b) => rank(a) - rank(b)).slice(0, MOST_RESULTS - 1)
  const message = `${all.length - kept.length} more results are left out, because code scanning takes at most ${MOST_RESULTS}. "--format compact" lists them all.`
  return [...kept, { level: 'warning', name: null, message }]
}

function ruleOf({ name, message, suggest }: RatchetResult): object {
  return {
    id: name,
    shortDescription: messageOf(message ?? name),
    help: suggest ? messageOf(suggest) : undefined,
  }
}

/** In SARIF, `[text](target)` is a link, and a single brace starts or ends a placeholder. */
function messageOf(text: string): { text: string } {
  return { text: plainLines(text).replaceAll('](', '] (').replace(/[{}]/g, '$&$&') }
}

/** Code scanning rejects a whole file for one result with no location, so such a result points at its ratchet. */
function anchorOf(name: string | null, { ratchets, config }: Result): object {
  const { file = config ?? 'ratchet.yml', line = 1 } =
    ratchets.find((ratchet) => ratchet.name === name)?.place ?? {}
  return { artifactLocation: { uri: urlPath(file) }, region: { startLine: line } }
}

function locationOf(path: string, { line, endLine, column, match }: Finding): object {
  const endColumn = column && match ? column + match[1] - match[0] : undefined
  return {
    artifactLocation: { uri: urlPath(path) },
    region: { startLine: line ?? 1, endLine, startColumn: column ?? undefined, endColumn },
  }
}
