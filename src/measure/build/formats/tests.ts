import { isAbsolute } from '../locate.js'
import { findingsReader, type Remarks } from './findings.js'
import type { Reader, Recount, Report } from './format.js'
import { namesOf, refusal, stoppedEarly } from './refusal.js'

export type TestOutcome = 'skipped' | 'failures' | 'errors'
export type TestMetric = TestOutcome | 'tests'

export interface TestCase {
  /** Its full name, which is its key. */
  name: string
  /** The metrics that count it. */
  metrics: readonly TestMetric[]
  path?: string | null
  line?: number | null
  /** Why it failed, or was skipped. */
  message?: string
  /** It is an error that kept tests from running, so the other metrics are not known. */
  hidesOthers?: boolean
  /** The metrics under which only an older version of the reader counted it. */
  former?: { metrics: readonly TestMetric[]; until: number }
}

/** A reader of test reports. The tests that the metric counts are its findings. */
export function testsReader(
  parse: (report: Report, take: (test: TestCase) => void, metric: TestMetric, remarks: Remarks) => void,
): Reader {
  return (reports, options) => {
    const metric =
      (['failures', 'errors', 'tests'] as const).find((each) => each === options.metric) ?? 'skipped'
    let tests = 0
    let stop: Error | undefined
    const contents = findingsReader((report, add, _, remarks) => {
      const take = (test: TestCase): void => {
        const { name: own, metrics, path = null, line = null, message, former } = test
        if (test.hidesOthers) stop ??= stoppedEarly(report, `${own}: ${message ?? ''}`)
        if (metrics.includes('tests')) tests++
        const isDropped = !metrics.includes(metric)
        if (isDropped && !former?.metrics.includes(metric)) return
        // Node's runner names a file that does not load by its full path, which differs between checkouts.
        const inRepository = (isAbsolute(own) && options.locate(own, report.name)) || own
        const name = report.package === undefined ? inRepository : `${report.package} > ${inRepository}`
        const said = metric === 'tests' || !message?.trim() ? name : `${name}: ${message.trim()}`
        const finding = {
          path,
          line,
          column: null,
          rule: null,
          level: 'error',
          message: said,
          key: name,
        } as const
        const recount: Recount | undefined = former && { since: former.until, before: () => finding }
        add(isDropped ? { ...finding, isDropped, recount } : finding)
      }
      parse(report, take, metric, remarks)
    })(reports, options)
    if (stop && (metric !== 'errors' || tests === 0)) throw stop
    if (tests === 0) throw refusal(namesOf(reports), 'no test case is recorded', 'check that the tests ran')
    return contents
  }
}
