import { mkdtempSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import * as core from '@actions/core'
import type { Result } from '../model/result.js'
import { annotationsOf } from '../output/annotations.js'
import { resultJson } from '../output/json.js'
import { renderSummary } from '../output/summary.js'
import { renderTerminal } from '../output/terminal.js'
import { plainJson } from '../support/plain.js'

export function writeLog(result: Result): void {
  core.info(renderTerminal(result, { colour: false }))
  for (const { level, message, title, file, line, endLine, column, endColumn } of annotationsOf(result)) {
    core[level](message, { title, file, startLine: line, endLine, startColumn: column, endColumn })
  }
}

export async function writeSummary(result: Result, repositoryUrl: string | undefined): Promise<void> {
  if (!process.env.GITHUB_STEP_SUMMARY) return
  await core.summary.emptyBuffer().addRaw(renderSummary(result, { repositoryUrl })).write({ overwrite: true })
}

export function writeOutputs(result: Result): void {
  const file = join(mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), 'ratchet-')), 'results.json')
  writeFileSync(file, `${plainJson(resultJson(result))}\n`)
  core.setOutput('outcome', result.outcome)
  core.setOutput('results', plainJson(resultJson(result, false), 0))
  core.setOutput('results-file', file)
}
