import { rules, source } from './repo.js'
import { complexities, COMPLEXITY, lcov } from './reports.js'

export const BOTH = { store: ['statuses', 'notes'] }
export const COVERAGE = { file: 'out/lcov.info', format: 'lcov' }
export const NEW_CODE = { ...COVERAGE, metric: 'changed-lines', min: '80%' }
export const LINT = { file: 'out/eslint.json', format: 'eslint' }

export const RATCHETS = {
  coverage: COVERAGE,
  'new-code': NEW_CODE,
  bundle: { size: 'out/dist' },
  complexity: { ...LINT, ...COMPLEXITY },
  long: { files: '*.ts', 'min-lines': 4, count: 'excess' },
}

/** The ones that the first release could be given. */
export const RELEASED = { coverage: COVERAGE, bundle: RATCHETS.bundle, lint: { ...LINT, strict: true } }

export function project(ratchets = RATCHETS, settings = BOTH) {
  return {
    ...rules(ratchets, settings),
    '.gitignore': 'out',
    'src/a.ts': source(4),
    'src/b.ts': source(6, [], 'b'),
  }
}

/** What the project's build leaves. */
export function built({ marks = '1110', bytes = 60_000, hash = '3f9a0c1b', complexity = 12 } = {}) {
  return {
    'out/lcov.info': lcov({ 'src/a.ts': marks, 'src/b.ts': '111100' }),
    'out/eslint.json': complexities(['src/a.ts', 1, 'f', complexity], ['src/b.ts', 1, 'g', 14]),
    [`out/dist/app-${hash}.js`]: 'x'.repeat(bytes),
  }
}

/** A change that makes every ratchet worse, and its build. */
export const GROWN = { 'src/a.ts': source(7) }
export const WORSE = built({ marks: '1110100', bytes: 63_600, hash: '77e01d2c', complexity: 15 })

/** Every kind of stored value: sums, parts, sizes, a reader's version, rows, and a preset's packed totals. */
export function fullProject() {
  const ratchets = {
    ...RATCHETS,
    complexity: { ...RATCHETS.complexity, strict: true },
    coverage: { ...COVERAGE, per: 'file' },
    log: { file: 'out/lint.log', format: 'gnu', strict: true },
    times: { file: 'out/times.csv', format: 'csv' },
  }
  return { ...project(ratchets, { ...BOTH, extends: 'go' }), 'main.go': 'package main //nolint\n' }
}

export function fullyBuilt(options?) {
  return {
    ...built(options),
    'out/lint.log': 'src/a.ts:2:6: note: Quote this. [SC2086]\n',
    'out/times.csv': 'parse,12 ms\n',
  }
}
