import type { Finding } from '../model/finding.js'
import type { RatchetResult, Result } from '../model/result.js'

// Programs are written against these fields: add to them, and never rename or remove one.

export function findingJson(finding: Finding): object {
  const { path, line, endLine, column, text, rule, allowed, size, baseSize, key } = finding
  return { path, line, endLine, column, text, rule, key, reason: allowed, size, baseSize }
}

function ratchetJson(ratchet: RatchetResult, withFindings: boolean): object {
  const { name, outcome, value, base, delta, unit, baseFrom, kind, goal, baseCommit, excuse, error } = ratchet
  const findings = {
    new: ratchet.shown.map(findingJson),
    fixed: ratchet.fixed.map(findingJson),
    likely: ratchet.likely,
    allowances: ratchet.allowances.map(findingJson),
    parts: ratchet.parts?.map((part) => ({ name: part.name, value: part.value, base: part.base })),
  }
  return {
    name,
    outcome,
    value,
    base,
    delta,
    unit,
    baseFrom,
    ...(withFindings ? findings : {}),
    kind,
    goal,
    baseCommit,
    excuse,
    error,
    reasons: ratchet.reasons.map((breach) => ({ kind: breach.kind, text: breach.text })),
    message: ratchet.message,
    suggest: ratchet.suggest,
    warnings: ratchet.warnings,
    notes: ratchet.remarks,
  }
}

export function resultJson(result: Result, withFindings = true): object {
  const { outcome, base, head, edited, errors, warnings, remarks } = result
  const ratchets = result.ratchets.map((ratchet) => ratchetJson(ratchet, withFindings))
  const commits = { base: base && { sha: base.sha }, head }
  return { version: 1, outcome, ...commits, ratchets, rules: edited, errors, warnings, notes: remarks }
}
