import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { withChange } from './judge.js'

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

function verdict(result) {
  const said = [...result.warnings, ...result.remarks].join('\n')
  return { ...result, said, why: result.reasons.map(({ text }) => text).join(' ') }
}

const piped = (text) => ({ input: { name: 'report', text } })

/** The verdict of `metric: changed-lines` on a change. */
export function judgeLines(keys, before, edits, report) {
  const all = { file: '-', format: 'lcov', metric: 'changed-lines', min: '80%', ...keys }
  return withChange(all, before, edits, async ({ head, checkAt }) =>
    verdict(await checkAt(head, piped(report))),
  )
}

/**
 * A build ratchet's verdict on two reports, or for `size` on two sets of bytes by path. The base is checked first, and
 * recorded in a note. `stored` replaces some of the facts that are recorded.
 */
export function judgeReports(keys, [old, now], { files = {}, edits = {}, stored = {} } = {}) {
  return withChange(
    keys.size ? keys : { file: '-', ...keys },
    files,
    edits,
    async ({ repo, base, head, notes, checkAt }) => {
      const build = (report) => {
        if (!keys.size) return piped(report)
        rmSync(join(repo.dir, keys.size), { recursive: true, force: true })
        repo.write(
          Object.fromEntries(Object.entries(report).map(([path, bytes]) => [path, Buffer.alloc(bytes)])),
        )
        return {}
      }
      await notes().record(base, [{ ...(await checkAt(base, build(old))), ...stored }])
      return verdict(await checkAt(head, { ...build(now), stores: [notes().ours] }))
    },
  )
}
