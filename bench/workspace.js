import { commit, generated, git, write } from './corpus.js'
import { agree, run } from './timing.js'

const PACKAGES = 200
const FILES = 25
const FINDINGS = 4

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n))
const source = (p, f) => times(FINDINGS, (n) => `export const value${p}_${f}_${n} = legacy(${n})\n`).join('')
const sourcesOf = (p) => times(FILES, (f) => [`packages/p${p}/src/file${f}.ts`, source(p, f)])

const eslintReport = (p) =>
  JSON.stringify(
    sourcesOf(p).map(([filePath]) => ({
      filePath,
      messages: times(FINDINGS, (n) => ({
        ruleId: 'legacy',
        severity: 1,
        message: 'Legacy call.',
        line: n + 1,
        column: 1,
      })),
    })),
  )

const errors = (p, start) =>
  times(
    FILES * FINDINGS,
    (n) =>
      `${start}src/file${n % FILES}.ts(${Math.floor(n / FILES) + 1},1): error TS2304: Cannot find name 'legacy'.\n`,
  ).join('')

function turboLog() {
  const names = times(PACKAGES, (p) => `p${p}`)
  const tasks = names.map(
    (name, p) => `${name}:types: cache miss, executing 0\n${errors(p, `${name}:types: `)}`,
  )
  const plan = `• Packages in scope: ${names.join(', ')}\n• Running types in ${PACKAGES} packages\n`
  const failed = names.map((name) => `${name}#types`).join(', ')
  return `${plan}${tasks.join('')} Tasks:    0 successful, ${PACKAGES} total\nFailed:    ${failed}\n`
}

let made = 0

/** A workspace whose trunk has a note from `full`, on a branch that edits one package and has only `reports`. */
async function pullRequest(bench, ratchet, full, reports = full) {
  const cwd = generated(
    {
      ...Object.fromEntries(times(PACKAGES, sourcesOf).flat()),
      ...Object.fromEntries(
        times(PACKAGES, (p) => [
          `packages/p${p}/package.json`,
          JSON.stringify({ name: `p${p}`, scripts: { types: 'tsc' } }),
        ]),
      ),
      'package.json': JSON.stringify({ workspaces: ['packages/*'] }),
      'ratchet.yml': JSON.stringify({ store: 'notes', ratchets: { it: ratchet } }),
      '.gitignore': '*.report',
    },
    `workspace-${++made}`,
  )
  write(cwd, full)
  await run(bench.check('--all', '--record'), { cwd })
  git(cwd, 'clean', '-fxq')
  git(cwd, 'switch', '-qc', 'topic')
  write(cwd, { 'packages/p0/src/file0.ts': `${source(0, 0)}export const added = 1\n` })
  commit(cwd)
  write(cwd, reports)
  return { command: bench.check('--all'), cwd }
}

/** The yardstick is the same pull request with the same findings, in reports that have no packages. */
export async function workspace(bench) {
  const reports = (count, path) => Object.fromEntries(times(count, (p) => [path(p), eslintReport(p)]))
  const inPackage = (p) => `packages/p${p}/lint.report`
  const eslint = { file: 'packages/*/lint.report', format: 'eslint' }
  const tsc = { file: 'types.report', format: 'tsc' }
  const timed = await bench.race([
    await pullRequest(
      bench,
      { ...eslint, file: 'out/*.report' },
      reports(PACKAGES, (p) => `out/${p}.report`),
    ),
    await pullRequest(bench, eslint, reports(PACKAGES, inPackage)),
    await pullRequest(bench, eslint, reports(PACKAGES, inPackage), reports(3, inPackage)),
    await pullRequest(bench, tsc, {
      'types.report': times(PACKAGES, (p) => errors(p, `packages/p${p}/`)).join(''),
    }),
    await pullRequest(bench, tsc, { 'types.report': turboLog() }),
  ])
  for (const { stdout } of timed) {
    const [{ value, base }] = JSON.parse(stdout).ratchets
    for (const count of [value, base]) agree('findings in the workspace', count, PACKAGES * FILES * FINDINGS)
  }
  const [plain, all, affected, log, turbo] = timed
  bench.report(`${PACKAGES} packages, each with a report`, all, plain, { ratio: 1.2 })
  bench.report(`${PACKAGES} packages, of which 3 have a report`, affected, plain, { ratio: 1.2 })
  bench.report(`${PACKAGES} packages in one log of turbo`, turbo, log, { ratio: 1.2 })
}
