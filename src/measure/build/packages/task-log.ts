import { firstFew } from '../../../support/plain.js'
import type { Problem } from '../../../support/problem.js'
import { keptIn } from '../../../support/remembered.js'
import type { Workspace } from '../../workspace.js'
import type { Report } from '../formats/format.js'
import { eachLine, SIGN_LENGTH, withLineFeeds } from '../formats/log.js'
import { withoutPrefix } from '../formats/prefixes.js'
import { refusal } from '../formats/refusal.js'
import { type Account, nameOf, type Runner, type ShownTask, type Task } from './runner.js'
import { RUNNERS } from './runners.js'

const NAMED = 5

/** A log that a task runner wrote, taken apart into its own words and each package's. */
export class TaskLog {
  /** The tools' lines, at their old numbers. */
  readonly text: string
  readonly account: Account
  private readonly tasks = new Map<string, ShownTask>()
  /** Those that only start the runner again, as a script at the root does. */
  private readonly starters = new Set<ShownTask>()
  private readonly speakers: (ShownTask | undefined)[] = []
  /** The packages that gave a finding. Undefined stands for a finding outside any task. */
  private readonly finders = new Set<string | undefined>()

  /** Undefined where no runner that we know wrote it. */
  static read(report: Report, workspace: Workspace, command: string | undefined): TaskLog | undefined {
    const scripts = Object.entries(workspace.root.scripts).filter(([name]) =>
      command?.split(/\s+/).includes(name),
    )
    const whole = command && [command, ...scripts.map(([, line]) => String(line))].join('\n')
    for (const runner of RUNNERS.filter(({ mark }) => mark.test(report.text))) {
      const log = new TaskLog(runner, report, workspace, whole)
      if (log.tasks.size > 0 || Object.values(log.account).some(Boolean)) return log
    }
    return undefined
  }

  private constructor(
    readonly runner: Runner,
    private readonly report: Report,
    private readonly workspace: Workspace,
    command: string | undefined,
  ) {
    const { heading, own, end } = runner
    const said: string[] = []
    const lines: string[] = []
    let speaker: ShownTask | undefined
    let previous = ''
    // Standard error comes after all of standard output, so the last heading says nothing about it.
    const lastOfOutput = withLineFeeds(report.text.slice(0, report.stderrAt)).split('\n').length
    eachLine(report.text, (line, number) => {
      if (number === lastOfOutput + 1 && this.tasks.size > 1) speaker = undefined
      const headed = heading?.exec(line.slice(0, SIGN_LENGTH))
      const above = this.taskOf(headed, true)
      const { task: before, rest } = above ? { task: undefined, rest: line } : this.afterPrefix(line)
      // A script's heading ends the task above it, even where it names no package.
      const isNameless = headed && line.startsWith('> ') && previous === ''
      speaker = above ?? before ?? (isNameless ? undefined : speaker)
      const isOwn = above !== undefined || own?.test(rest.slice(0, SIGN_LENGTH)) === true
      const isEnd = end?.test(rest.slice(0, SIGN_LENGTH)) === true
      if (isOwn || isEnd) said.push(`${rest}\n`)
      if (speaker && isOwn) speaker.said += `${rest}\n`
      else if (speaker && rest !== '' && !isEnd) speaker.hasOutput = true
      if (isEnd) speaker = undefined
      previous = line
      this.speakers[number] = speaker
      // The readers take off a prefix that they know by themselves, and remember how older releases read it.
      lines.push(isOwn ? '' : withoutPrefix(line) === withoutPrefix(rest) ? line : rest)
    })
    this.text = lines.join('\n') + (report.text.endsWith('\n') ? '\n' : '')
    this.account = runner.account({
      said: said.join(''),
      tasks: [...this.tasks.values()].filter((task) => !this.starters.has(task)),
      workspace,
      command,
    })
  }

  /** The package whose task printed a finding on this line. */
  readonly packageOfFinding = (line: number): string | undefined => {
    const folder = this.speakers[line]?.member.folder
    this.finders.add(folder)
    return folder
  }

  /** `findingsFail` says that the tool fails on any finding, so that a task which succeeded has none to hide. */
  requireWhole(findingsFail: boolean): void {
    const { name, advice } = this.runner
    const { unfinished = [], hidden = [], failed = [] } = this.account
    if (unfinished.length > 0)
      throw this.refusal(`${name} stopped early, so it may not have checked`, unfinished, advice.goOn)
    const mute = failed.filter((task) => !this.tasks.get(keyOf(task))?.hasOutput)
    const unread = [...mute.map(({ member }) => nameOf(member)), ...(findingsFail ? [] : hidden)]
    if (unread.length > 0) throw this.refusal(`${name} does not show the output of`, unread, advice.show)
  }

  /** Like a command, a task that failed is believed only if it lists a finding. Call it when the log has been read. */
  requireFindingsOfFailures(): void {
    const barren = (this.account.failed ?? []).filter(({ member }) => !this.finders.has(member.folder))
    if (barren.length === 0 || this.finders.has(undefined)) return
    const names = barren.map(({ member }) => nameOf(member))
    const mend = 'run it there by hand to see why, or list the code under "exit-codes"'
    throw this.refusal('the task failed, and lists no finding, in', names, mend)
  }

  private refusal(cause: string, names: readonly string[], mend: string): Problem {
    return refusal(this.report, `${cause} ${firstFew([...new Set(names)], NAMED)}`, mend)
  }

  private afterPrefix(line: string, outer?: ShownTask): { task: ShownTask | undefined; rest: string } {
    const prefixed = this.runner.prefix?.exec(line.slice(0, SIGN_LENGTH))
    const task = this.taskOf(prefixed, false)
    if (!prefixed || !task) return { task: outer, rest: line }
    if (outer) this.starters.add(outer)
    const rest = line.slice(prefixed[0].length)
    return task.member === this.workspace.root ? this.afterPrefix(rest, task) : { task, rest }
  }

  private taskOf(match: RegExpExecArray | null | undefined, isHeading: boolean): ShownTask | undefined {
    const { name, script } = match?.groups ?? {}
    const member = name === undefined ? undefined : this.workspace.named(name)
    // That is the script which starts the runner.
    if (!member || (isHeading && member === this.workspace.root && match?.[0].startsWith(`> ${name}@`)))
      return undefined
    const latest = script === undefined && this.speakers.findLast((task) => task?.member === member)
    const task = { member, script: script ?? '' }
    return latest || keptIn(this.tasks, keyOf(task), () => ({ ...task, said: '', hasOutput: false }))
  }
}

function keyOf({ member, script }: Task): string {
  return `${member.folder}\n${script}`
}
