import type { Contents, Reader, Report } from './format.js'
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

interface Cases extends Counts {
  /** The outcomes that some suite's own totals count. */
  stated: Set<Outcome>
  /** What version 1 of the reader counted besides. Null where that cannot be told. */
  excess: Partial<Counts> | null
}

/** Suites' own totals are not used: nested suites repeat them, and some runners leave them out. */
function countCases(report: Report): Cases {
  const older = { tests: 0, failures: 0, isKnown: true }
  const counts: Counts = { tests: 0, skipped: 0, failures: 0, errors: 0 }
  const outcomes = new Set<Outcome>()
  const stated = new Set<Outcome>()
  const test = { id: '', repeats: false, isTodo: false }
  let uncollected = 0
  streamXml(report, {
    expected: 'a JUnit XML report',
    roots: ['testsuites', 'testsuite'],
    cannotRecount: () => (older.isKnown = false),
    open(name, attributes, parents) {
      const { status = '', message, type } = attributes
      const outcome = OUTCOMES.get(name)
      if (name === 'testcase') {
        counts.tests++
        const id = `${attributes.classname ?? ''} ${attributes.name ?? ''}`
        Object.assign(test, { id, repeats: id === test.id, isTodo: false })
        if (NOT_RUN.test(status)) outcomes.add('skipped')
      } else if (outcome && parents.at(-1) === 'testcase') {
        outcomes.add(outcome)
        if (outcome === 'errors' && message === 'collection failure') uncollected++
        test.isTodo ||= outcome === 'skipped' && type === 'todo'
        // pytest lists a failed test again when its teardown fails too.
        if (test.repeats && /^(?:failed on teardown|test teardown failure)/.test(message ?? '')) {
          counts.tests--
          older.tests++
          test.repeats = false
        }
      } else if (outcome && outcome !== 'skipped' && parents.at(-1) === 'testsuite') counts[outcome]++
      else if (name.startsWith('testsuite'))
        for (const each of OUTCOMES.values()) if (Number(attributes[each]) > 0) stated.add(each)
    },
    close(name) {
      if (name !== 'testcase') return
      // Node's runner expects a test that is still to do to throw.
      if (test.isTodo && outcomes.delete('failures')) older.failures++
      for (const outcome of outcomes) counts[outcome]++
      outcomes.clear()
    },
  })
  // pytest runs nothing once a module fails to import.
  if (uncollected > 0 && uncollected + counts.skipped >= counts.tests)
    throw stoppedEarly(report, 'collection failure')
  return { ...counts, stated, excess: older.isKnown ? older : null }
}

export const read: Reader = (reports, { metric }) => {
  const all = reports.map(countCases)
  if (all.every(({ tests }) => tests === 0)) {
    throw refusal(namesOf(reports), 'no test case is recorded', 'check that the tests ran')
  }
  const key = metric === 'failures' || metric === 'errors' || metric === 'tests' ? metric : 'skipped'
  const value = all.reduce((sum, counts) => sum + counts[key], 0)
  const isUnlisted = key !== 'tests' && value === 0 && all.some(({ stated }) => stated.has(key))
  const warning = `${namesOf(reports).name}: its suites count some under "${key}", but no test case is marked so, and only those count. Have the reporter list every test.`
  const excess = all.reduce((sum, counts) => sum + (counts.excess?.[key] ?? 0), 0)
  const isKnown = all.every((counts) => counts.excess)
  const byVersion1 = (): Contents | null =>
    isKnown ? { kind: 'number', quantity: { value: value + excess, unit: '' } } : null
  return {
    kind: 'number',
    quantity: { value, unit: '' },
    warnings: isUnlisted ? [warning] : undefined,
    countedBy: isKnown && excess === 0 ? undefined : byVersion1,
  }
}
