import { keptIn } from '../../../support/remembered.js'
import type { Reader } from './format.js'
import { eachJsonObject, stringOf } from './json-document.js'
import { FINISH_WRITING, quote, refusal, wrongFormat } from './refusal.js'
import { type TestCase, type TestMetric, testsReader } from './tests.js'

const METRICS: ReadonlyMap<unknown, TestMetric[]> = new Map([
  ['pass', ['tests']],
  ['skip', ['tests', 'skipped']],
  ['fail', ['tests', 'failures']],
])
const LOGGED = /^\s+([^\s:]+_test\.go):(\d+): ?(.*)/
const CAUSE = /^(?:panic|fatal error|signal): |\[\w+ failed\]$/m
/** Older versions of Go say this only in plain text, amid the events. */
const NOT_BUILT = /^FAIL\s+(\S+) (\[\w+ failed\])/gm

/** One run of a package's tests. */
interface Run {
  /** The test binary printed its last word, which it does not after a panic, a time-out or an exit. */
  isFinished?: boolean
  hasFailure?: boolean
  cause?: string
}

export const read: Reader = testsReader((report, take, metric) => {
  const runs = new Map<string, Run>()
  // With `-count` a test runs several times, and is still one test.
  const tests = new Map<string, TestCase>()
  let last: string | undefined
  eachJsonObject(report, ({ Action: action, Package, Test, Output }) => {
    if (typeof action !== 'string') return
    const [pack = '', own, output = ''] = [Package, Test, Output].map(stringOf)
    const metrics = METRICS.get(action)
    last = action
    if (action.startsWith('build-')) return
    const run = keptIn(runs, pack, (): Run => ({}))
    if (CAUSE.test(output)) run.cause = own ? `${own}: ${output}` : output.replace(/^FAIL\s+\S+ /, '')
    if (own === undefined) {
      run.isFinished ||= /^(?:PASS|FAIL)\r?\n$/.test(output)
      if (metrics) runs.delete(pack)
      if (action === 'fail' && !(run.isFinished && run.hasFailure)) {
        const message = run.isFinished ? 'it failed outside its tests' : (run.cause ?? 'it exited early')
        take({ name: pack, metrics: ['errors'], message, hidesOthers: !run.isFinished })
      }
      return
    }
    const name = pack === '' ? own : `${pack} > ${own}`
    const test = keptIn(tests, name, (): TestCase => ({ name, metrics: [] }))
    run.hasFailure ||= action === 'fail'
    if (test.metrics.includes('failures')) return
    test.metrics = metrics ?? test.metrics
    // Only a test that logs has a place, so under `tests` none has, or a filter would select by chance.
    const [, file, line, message] = (metric !== 'tests' && LOGGED.exec(output)) || []
    if (file) Object.assign(test, { path: `${pack}/${file}`, line: Number(line), message })
  })
  for (const [, name = '', message] of report.text.matchAll(NOT_BUILT))
    take({ name, metrics: ['errors'], message, hidesOthers: true })
  if (last === undefined) throw wrongFormat(report, 'the output of "go test -json"')
  const [unfinished = last.startsWith('build-') ? 'the build' : undefined] = runs.keys()
  if (unfinished !== undefined)
    throw refusal(report, `the report is cut short: ${quote(unfinished)} has no result`, FINISH_WRITING)
  tests.forEach((test) => take(test))
})
