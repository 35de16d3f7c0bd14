import { isMapping, type Mapping } from '../../../support/mapping.js'
import { decodePercents, isAbsolute } from '../locate.js'
import { findingsReader, levelOf, position, type Remarks } from './findings.js'
import type { Reader, Report, ReportFinding } from './format.js'
import { isList, itemsOf, listOf, numberOf, objectOf, parseJson, stringOf } from './json-document.js'
import { refusal, stoppedEarly, wrongFormat } from './refusal.js'
import { noticeUnreadFile } from './unread-files.js'

const EXPECTED = 'a SARIF 2.1 log'
const NO_PROBLEM: readonly unknown[] = ['pass', 'notApplicable', 'informational']

export const read: Reader = findingsReader((report, add, _options, remarks) => {
  const { version, runs } = objectOf(parseJson(report, EXPECTED, 'results'))
  if (!isList(runs)) throw wrongFormat(report, EXPECTED, 'it has no "runs"')
  if (stringOf(version)?.startsWith('1.')) {
    throw refusal(
      report,
      'this is SARIF 1',
      'ask the tool for version 2.1 (for .NET, ErrorLog=FILE,version=2.1)',
    )
  }
  if (runs.length === 0) throw refusal(report, 'the log holds no run', 'check that the tool ran')
  for (const run of runs.map(objectOf)) {
    refuseFailedRun(report, run, remarks)
    const findingOf = resultReader(run)
    for (const result of itemsOf(run.results) ?? []) {
      if (!isMapping(result)) throw wrongFormat(report, EXPECTED, 'a result is no object')
      if (!counts(result)) continue
      const finding = findingOf(result)
      noticeUnreadFile(finding, remarks)
      add(finding)
    }
  }
})

function refuseFailedRun(report: Report, run: Mapping, remarks: Remarks): void {
  for (const invocation of listOf(run.invocations).map(objectOf)) {
    const errors = [invocation.toolExecutionNotifications, invocation.toolConfigurationNotifications]
      .flatMap(listOf)
      .map(objectOf)
      .filter(({ level }) => level === 'error')
    for (const { message, locations } of errors) {
      const { artifactLocation } = objectOf(objectOf(listOf(locations)[0]).physicalLocation)
      const sign = stringOf(objectOf(message).text) ?? 'an error notification'
      remarks.gaveUp({ path: pathOf(objectOf(artifactLocation), run), sign })
    }
    // Errors that got this far are about excluded files, and explain the failure.
    if (invocation.executionSuccessful === false && errors.length === 0 && !onlyRulesWereIdle(invocation)) {
      throw stoppedEarly(report, 'executionSuccessful is false', "see the tool's log for why")
    }
  }
  // SARIF keeps the empty list for a clean run. No list means that nothing was analysed.
  if (!itemsOf(run.results)) throw refusal(report, 'a run has no "results"', 'check that the analysis ran')
}

/** PMD calls a finished run unsuccessful when a rule lacks its settings, as one of its stock rules does. */
function onlyRulesWereIdle(invocation: Mapping): boolean {
  const notices = listOf(invocation.toolConfigurationNotifications).map(objectOf)
  const aboutRules = notices.length > 0 && notices.every(({ associatedRule }) => isMapping(associatedRule))
  return aboutRules && listOf(invocation.toolExecutionNotifications).length === 0
}

function counts({ kind, baselineState, suppressions }: Mapping): boolean {
  const statuses = listOf(suppressions).map((suppression) => objectOf(suppression).status ?? 'accepted')
  const suppressed = statuses.length > 0 && statuses.every((status) => status === 'accepted')
  return !suppressed && baselineState !== 'absent' && !NO_PROBLEM.includes(kind)
}

function resultReader(run: Mapping): (result: Mapping) => ReportFinding {
  const { driver, extensions } = objectOf(run.tool)
  const rulesOf = (component: unknown): Mapping[] => listOf(objectOf(component).rules).map(objectOf)
  const [driverRules, extensionRules] = [rulesOf(driver), listOf(extensions).map(rulesOf)]
  const byId = new Map([...extensionRules.flat(), ...driverRules].map((rule) => [rule.id, rule]))
  const ruleOf = (id: unknown, reference: Mapping, index = reference.index): Mapping => {
    const rules = extensionRules[numberOf(objectOf(reference.toolComponent).index)] ?? driverRules
    return byId.get(id) ?? rules[numberOf(index)] ?? {}
  }
  const overrides = new Map(
    listOf(run.invocations)
      .flatMap((invocation) => listOf(objectOf(invocation).ruleConfigurationOverrides).map(objectOf))
      .map(({ descriptor, configuration }) => {
        const reference = objectOf(descriptor)
        return [ruleOf(reference.id, reference), objectOf(configuration).level]
      }),
  )
  return (result) => {
    const reference = objectOf(result.rule)
    const id = stringOf(result.ruleId) ?? stringOf(reference.id)
    const rule = ruleOf(id, reference, result.ruleIndex)
    const configured = overrides.get(rule) ?? objectOf(rule.defaultConfiguration).level
    const level = result.level ?? ((result.kind ?? 'fail') === 'fail' ? configured : 'none')
    const { artifactLocation, region } = objectOf(objectOf(listOf(result.locations)[0]).physicalLocation)
    return {
      path: pathOf(objectOf(artifactLocation), run),
      line: position(objectOf(region).startLine),
      column: position(objectOf(region).startColumn),
      rule: id ?? stringOf(rule.id) ?? null,
      level: levelOf(stringOf(level) ?? 'warning'),
      message: textOf(objectOf(result.message), rule),
    }
  }
}

function pathOf(location: Mapping, run: Mapping): string | null {
  const listed = objectOf(listOf(run.artifacts)[numberOf(location.index)]).location
  let step = location.uri === undefined ? objectOf(listed) : location
  let uri = stringOf(step.uri)
  if (uri === undefined) return null
  // A base may rest on another. The bound ends a circle of them.
  for (let depth = 0; depth < 20 && typeof step.uriBaseId === 'string' && !isAbsolute(uri); depth++) {
    step = objectOf(objectOf(run.originalUriBaseIds)[step.uriBaseId])
    const base = stringOf(step.uri)
    if (base !== undefined) uri = `${base}${base.endsWith('/') ? '' : '/'}${uri}`
  }
  return /^file:/i.test(uri) ? uri : decodePercents(uri)
}

function textOf({ text, id, arguments: values }: Mapping, rule: Mapping): string {
  const template = stringOf(text ?? objectOf(objectOf(rule.messageStrings)[stringOf(id) ?? '']).text) ?? ''
  if (!isList(values)) return template
  return template.replace(
    /\{(\d+)\}/g,
    (placeholder, index: string) => stringOf(values[numberOf(index)]) ?? placeholder,
  )
}
