import { evidenceOf, storedFindings } from '../../src/check/stored-base.js'
import { judgeBuild } from '../../src/compare/build.js'
import { judgeChange } from '../../src/compare/change-coverage.js'
import { configFrom } from '../../src/config/load.js'
import { Builds } from '../../src/measure/build/index.js'
import { outcomeOf } from '../../src/model/outcome.js'
import { readNote, writeNote } from '../../src/repo/store/note.js'
import { Files } from './judge.js'
import { rules } from './repo.js'

/** A report from one mark a line: `1` ran, `0` did not, and `-` is not measured. */
export function lcov(files) {
  const lines = (marks) => [...marks].map((mark, at) => (mark === '-' ? '' : `DA:${at + 1},${mark}\n`))
  return Object.entries(files)
    .map(([path, marks]) => `SF:${path}\n${lines(marks).join('')}end_of_record\n`)
    .join('')
}

/** ESLint's report on `[path, line, function, complexity]`. */
export function complexities(...rows) {
  const message = (name, size) => `Function '${name}' has a complexity of ${size}. Maximum allowed is 10.`
  return JSON.stringify(
    rows.map(([filePath, line, name, size]) => ({
      filePath,
      messages: [{ ruleId: 'complexity', severity: 2, line, column: 1, message: message(name, size) }],
    })),
  )
}

export const COMPLEXITY = { format: 'eslint', 'size-from': String.raw`complexity of (\d+)` }

/** A function of so many lines. */
export function fn(name, length, parameters = '') {
  const body = Array.from({ length: length - 2 }, (_, n) => `  ${name}Step${n}()\n`)
  return `function ${name}(${parameters}) {\n${body.join('')}}\n`
}

export function spans(findings) {
  return findings.map(({ path, file, line, endLine }) => `${path ?? file}:${line}-${endLine}`)
}

async function sides(keys, before, edits) {
  const file = rules({ it: keys.size ? keys : { file: '-', ...keys } }, { store: 'notes' })['ratchet.yml']
  const [ratchet] = (await configFrom({ path: 'ratchet.yml', bytes: Buffer.from(file) })).ratchets
  const base = new Files(before)
  const head = new Files({ ...before, ...edits }, base)
  const measure = async (tree, text) => {
    const site = { head: tree, env: {}, base: async () => base, input: { name: 'report', text } }
    return (await new Builds(site).measure(ratchet))[0]
  }
  return { ratchet, base, head, measure }
}

function verdict(facts) {
  const reasons = facts.breaches.map(({ text }) => text).join(' ')
  return {
    ...facts,
    reasons,
    outcome: outcomeOf(facts),
    said: [...facts.warnings, ...facts.remarks].join('\n'),
  }
}

/** The verdict of `metric: changed-lines` on files in memory. */
export async function judgeLines(keys, before, edits, report) {
  const all = { format: 'lcov', metric: 'changed-lines', min: '80%', ...keys }
  const { ratchet, head, measure } = await sides(all, before, edits)
  return verdict(judgeChange(ratchet, await (await measure(head, report)).ofChange()))
}

/**
 * A build ratchet's verdict on two reports, or for `size` on two sets of bytes by path. The base goes through a note.
 * `stored` replaces fields of it.
 */
export async function judgeReports(keys, [old, now], { files = {}, edits = {}, stored = {} } = {}) {
  const { ratchet, base, head, measure } = await sides(keys, files, edits)
  const read = async (tree, report) => {
    if (!keys.size) return measure(tree, report)
    const parts = Object.entries(report).map(([path, weight]) => ({ path, weight }))
    const value = parts.reduce((sum, { weight }) => sum + weight, 0)
    return { name: 'it', value, unit: 'B', parts, warnings: [] }
  }
  const { name, value, unit, ratio, parts, findings } = await read(base, old)
  const kept = {
    name,
    value,
    unit,
    best: value,
    ratio,
    parts,
    findings: findings && storedFindings(findings),
  }
  const [noted] = readNote('base', writeNote([{ ...kept, ...stored }]))
  const known = {
    measured: await read(head, now),
    fingerprint: '',
    stored: { value: noted, from: 'notes', sha: 'base', distance: 0 },
  }
  const past = { start: { sha: 'base' }, hasBase: true, head, treeAt: async () => base }
  const owners = { head: (path) => `@${path.split('/')[1]}` }
  return verdict(judgeBuild(ratchet, await evidenceOf(ratchet, known, past), owners))
}
