import type { Finding } from '../model/finding.js'
import { EXIT_CODES, type RatchetResult, type Result } from '../model/result.js'
import { plainJson, plainLines } from '../support/plain.js'
import { diagnosticsOf } from './diagnostics.js'
import { urlPath } from './markdown-text.js'
import { place } from './wording.js'

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json'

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
    results: diagnosticsOf(result).map(({ level, name, message, finding }) => ({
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

function ruleOf({ name, message, suggest }: RatchetResult): object {
  return {
    id: name,
    shortDescription: messageOf(message ?? name),
    help: suggest ? messageOf(suggest) : undefined,
  }
}

/** In SARIF, `[text](target)` is a link. */
function messageOf(text: string): { text: string } {
  return { text: plainLines(text).replaceAll('](', '] (') }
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
