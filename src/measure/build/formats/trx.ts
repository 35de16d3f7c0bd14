import type { Reader } from './format.js'
import { type TestCase, type TestMetric, testsReader } from './tests.js'
import { type Attributes, streamXml } from './xml.js'

/** Any other outcome is an error, and so is none. */
const OUTCOMES: readonly [RegExp, TestMetric[]][] = [
  [/^(?:Passed|Completed|Warning)/, []],
  [/^(?:NotExecuted|Inconclusive|Pending)$/, ['skipped']],
  [/^(?:Failed|Timeout)$/, ['failures']],
]
/** The run's errors that only say that a test failed, or that a project has none. */
const ECHO = /\[FAIL\]\s*$|^Exit code indicates failure: '[28]'/
/** A fixture that fails stops no other. Its message and its stack follow, as errors of their own. */
const FIXTURE = /^\w+ failed for test fixture .*|\[Test [\w ]*Cleanup Failure .*?\]/
const ABORTED = /\btest run (?:was aborted|timeout)|Catastrophic failure/
const FRAME = /\) \S+ (.+):\S+ (\d+)\s*$/

interface Result {
  attributes: Attributes
  message?: string
  stack?: string
}

/** The counters are not used: they leave out skipped tests, and count a test beside its rows of data. */
export const read: Reader = testsReader((report, take, metric) => {
  const results: Result[] = []
  const classes = new Map<string | undefined, string>()
  const errors: string[] = []
  /** The element that those which follow are about. */
  let holder: Attributes = {}
  streamXml(report, {
    expected: 'a TRX report',
    roots: ['TestRun'],
    cannotRecount: () => undefined,
    open(element, attributes, parents) {
      if (/^(?:Inner)?Results$/.test(parents.at(-1) ?? '')) {
        // Rows of data stand for the test that holds them.
        if (results.at(-1)?.attributes === holder) results.pop()
        results.push({ attributes })
      } else if (element === 'InnerResults') holder = results.at(-1)?.attributes ?? {}
      else if (element === 'UnitTest' || element === 'RunInfo') holder = attributes
      else if (element === 'ResultSummary' && /^(?:Aborted|Timeout)$/.test(attributes.outcome ?? ''))
        errors.push('the test run was aborted')
      // Visual Studio puts the assembly and its version after the class.
      else if (element === 'TestMethod') classes.set(holder.id, attributes.className?.split(', ')[0] ?? '')
    },
    text(text, element) {
      const result = results.at(-1)
      if (result && element === 'Message') result.message ??= text.trim().replace(/\s+/g, ' ')
      // Only a test that fails has a place, so under `tests` none has, or a filter would select by chance.
      if (result && element === 'StackTrace' && metric !== 'tests') result.stack ??= text
      if (element === 'Text' && holder.outcome === 'Error' && !ECHO.test(text)) errors.push(text)
    },
  })
  // A run that broke off looks like any other but for its error, which is in the machine's language.
  const fixtures = errors.flatMap((text) => FIXTURE.exec(text) ?? [])
  const stop = errors.find((text) => fixtures.length === 0 || ABORTED.test(text))
  if (stop) take({ name: 'the test run', metrics: ['errors'], message: stop, hidesOthers: true })
  for (const name of fixtures) take({ name, metrics: ['errors'] })
  for (const result of results) take(testOf(result, classes.get(result.attributes.testId)))
})

function testOf(
  { attributes: { testName = '', outcome = '' }, message, stack }: Result,
  owner = '',
): TestCase {
  const own = testName.startsWith(`${owner}.`) ? testName.slice(owner.length + 1) : testName
  const frames = stack?.split('\n').filter((frame) => frame.includes(`${owner.replaceAll('+', '.')}.`))
  const [, path, line] = frames?.map((frame) => FRAME.exec(frame.slice(0, 2000))).findLast(Boolean) ?? []
  const metrics = OUTCOMES.find(([words]) => words.test(outcome))?.[1] ?? ['errors']
  const name = owner === '' ? own : `${owner} > ${own}`
  return { name, metrics: ['tests', ...metrics], path, line: Number(line) || null, message }
}
