import { position } from './findings.js'
import type { Reader } from './format.js'
import { stoppedEarly } from './refusal.js'
import { type TestMetric, type TestOutcome, testsReader } from './tests.js'
import { type Attributes, streamXml } from './xml.js'

const OUTCOMES: ReadonlyMap<string, TestOutcome> = new Map([
  ['skipped', 'skipped'],
  ['failure', 'failures'],
  ['error', 'errors'],
])

/** GoogleTest and CTest mark a disabled test with an attribute alone. */
const NOT_RUN = /^(?:notrun|disabled|skipped)$/

interface OpenCase {
  attributes: Attributes
  name: string
  metrics: Set<TestMetric>
  /** Those under which only version 1 of the reader counted it. */
  former: TestMetric[]
  repeats: boolean
  isTodo?: boolean
  message?: string
}

/** Suites' own totals are not used: nested suites repeat them, and some runners leave them out. */
export const read: Reader = testsReader((report, take, metric, remarks) => {
  const suites: string[] = []
  const counts = { tests: 0, skipped: 0, uncollected: 0, wanted: 0, stated: 0 }
  let test: OpenCase | undefined
  streamXml(report, {
    expected: 'a JUnit XML report',
    roots: ['testsuites', 'testsuite'],
    cannotRecount: remarks.cannotRecount,
    open(element, attributes, parents) {
      const { status = '', message, type } = attributes
      const outcome = OUTCOMES.get(element)
      if (element === 'testcase') {
        const name = fullName(suites, attributes)
        const metrics = new Set<TestMetric>(NOT_RUN.test(status) ? ['tests', 'skipped'] : ['tests'])
        test = { attributes, name, metrics, former: [], repeats: name === test?.name }
      } else if (outcome && test && parents.at(-1) === 'testcase') {
        test.metrics.add(outcome)
        if (outcome === metric) test.message ??= message
        if (outcome === 'errors' && message === 'collection failure') counts.uncollected++
        test.isTodo ||= outcome === 'skipped' && type === 'todo'
        // pytest lists a failed test again when its teardown fails too.
        const isTeardown = /^(?:failed on teardown|test teardown failure)/.test(message ?? '')
        if (test.repeats && isTeardown && test.metrics.delete('tests')) test.former.push('tests')
      } else if (outcome && outcome !== 'skipped' && parents.at(-1) === 'testsuite') {
        take({ name: suites.join(' > '), metrics: [outcome], message })
        counts.wanted += Number(outcome === metric)
      } else if (element.startsWith('testsuite')) {
        if (element === 'testsuite') suites.push(attributes.name ?? '')
        counts.stated += Number(attributes[metric]) || 0
      }
    },
    close(element) {
      if (element === 'testsuite') suites.pop()
      if (element !== 'testcase' || !test) return
      const { attributes, name, metrics, former, message } = test
      // Node's runner expects a test that is still to do to throw.
      if (test.isTodo && metrics.delete('failures')) former.push('failures')
      counts.tests += Number(metrics.has('tests'))
      counts.skipped += Number(metrics.has('skipped'))
      counts.wanted += Number(metrics.has(metric))
      // pytest counts lines from 0.
      const line = position(Number(attributes.line) + Number(suites[0] === 'pytest'))
      const path = attributes.file ?? /^[^\s]+\.[cm]?[jt]sx?$/.exec(attributes.classname ?? '')?.[0]
      take({ name, metrics: [...metrics], path, line, message, former: { metrics: former, until: 2 } })
    },
  })
  // pytest runs nothing once a module fails to import.
  if (counts.uncollected > 0 && counts.uncollected + counts.skipped >= counts.tests)
    throw stoppedEarly(report, 'collection failure')
  if (metric !== 'tests' && counts.wanted === 0 && counts.stated > 0)
    remarks.warn(
      `its suites count some under "${metric}", but no test case is marked so, and only those count. Have the reporter list every test.`,
    )
})

/**
 * The outermost suite may be named after a shard or a browser's version, so it is left out where a class says more.
 * Node's runner gives every test the class `test`.
 */
function fullName(suites: readonly string[], { classname = '', name = '' }: Attributes): string {
  const above = classname === '' || classname === 'test' ? suites : [...suites.slice(1), classname]
  const parts = [...above, name]
  const isRepeated = (part: string, at: number): boolean =>
    parts.slice(at + 1).some((later) => later === part || later.startsWith(`${part} `))
  return parts.filter((part, at) => part !== '' && !isRepeated(part, at)).join(' > ')
}
