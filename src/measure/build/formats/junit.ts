import type { Reader, Report } from './format.js'
import { namesOf, refusal, stoppedEarly } from './refusal.js'
import { streamXml } from './xml.js'

type Outcome = 'skipped' | 'failures' | 'errors'
type Counts = Record<Outcome | 'tests', number>

const OUTCOMES: ReadonlyMap<string, Outcome> = new Map([
  ['skipped', 'skipped'],
  ['failure', 'failures'],
  ['error', 'errors'],
])

/** GoogleTest and CTest mark a disabled test with an attribute alone. */
const NOT_RUN = /^(?:notrun|disabled|skipped)$/

/** Suites' own totals are not used: nested suites repeat them, and some runners leave them out. */
function countCases(report: Report): Counts {
  const counts: Counts = { tests: 0, skipped: 0, failures: 0, errors: 0 }
  const outcomes = new Set<Outcome>()
  let uncollected = 0
  streamXml(report, {
    expected: 'a JUnit XML report',
    roots: ['testsuites', 'testsuite'],
    open(name, { status = '', message }, parents) {
      const outcome = OUTCOMES.get(name)
      if (name === 'testcase') {
        counts.tests++
        if (NOT_RUN.test(status)) outcomes.add('skipped')
      } else if (outcome && parents.at(-1) === 'testcase') {
        outcomes.add(outcome)
        if (outcome === 'errors' && message === 'collection failure') uncollected++
      } else if (outcome && outcome !== 'skipped' && parents.at(-1) === 'testsuite') counts[outcome]++
    },
    close(name) {
      if (name !== 'testcase') return
      for (const outcome of outcomes) counts[outcome]++
      outcomes.clear()
    },
  })
  // pytest runs nothing once a module fails to import.
  if (uncollected > 0 && uncollected + counts.skipped >= counts.tests)
    throw stoppedEarly(report, 'collection failure')
  return counts
}

export const read: Reader = (reports, { metric }) => {
  const all = reports.map(countCases)
  if (all.every(({ tests }) => tests === 0)) {
    throw refusal(namesOf(reports), 'no test case is recorded', 'check that the tests ran')
  }
  const key = metric === 'failures' || metric === 'errors' || metric === 'tests' ? metric : 'skipped'
  return { kind: 'number', quantity: { value: all.reduce((sum, counts) => sum + counts[key], 0), unit: '' } }
}
