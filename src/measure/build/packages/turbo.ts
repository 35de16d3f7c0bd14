import type { Member, Workspace } from '../../workspace.js'
import { anyOf } from '../formats/log.js'
import { type Account, allOf, isAmong, nameOf, type Runner, type RunnerLog, type Task } from './runner.js'

export const TURBO: Runner = {
  name: 'turbo',
  mark: /^ *• Packages in scope:|^[^\s:]+:[a-z][\w:-]*: /m,
  prefix: /^(?<name>[^\s:]+):(?<script>\S+?):(?: |$)/,
  // On GitHub Actions. A task that failed has no group.
  heading: /^(?:::group::)?(?<name>[^\s:]+):(?<script>\S*[^\s:])$/,
  own: anyOf(
    /^ *• |^turbo \d|^ *(?:Cached|Time|Failed): |^::(?:endgroup::|error::command )/,
    /^cache (?:hit|miss|bypass)\b|^(?:\S+#\S+: )? (?:WARNING|ERROR) {2}|^ERROR: command finished with error/,
  ),
  end: /^::endgroup::|^ *Tasks: +\d+ successful/,
  account,
  advice: {
    goOn: 'add --continue, with no value',
    show: 'add --output-logs=full',
    runAll: 'run turbo without --affected and --filter',
  },
}

function account(log: RunnerLog): Account {
  const { said, workspace } = log
  const plans = [...said.matchAll(/Packages in scope:(.*)\n.*Running (.+) in \d+ packages?$/gm)]
  if (plans.length === 0) return {}
  const scriptsIn = (list = ''): string[] => list.split(', ').map((task) => task.replace(/.*#/, ''))
  const asked = new Set(plans.flatMap(([, , scripts]) => scriptsIn(scripts)))
  const shown = log.tasks.filter(({ script }) => asked.has(script))
  const unshown = plans
    .flatMap(([, names = '', scripts]) =>
      plannedTasks(names.trim().split(', '), scriptsIn(scripts), workspace),
    )
    .filter((task) => !isAmong(shown, task))

  // The total counts the tasks that started, also those that it does not show or that a failure cut short.
  const sum = (expression: RegExp): number => allOf(said, expression).reduce((all, n) => all + Number(n), 0)
  const [succeeded, started] = [sum(/Tasks: +(\d+) successful/g), sum(/ successful, (\d+) total/g)]
  const failures = allOf(said, /^ *Failed: +(.+)/gm).flatMap((list) => list.split(', '))
  const unlisted = started - log.tasks.length
  const wentOn = failures.length === 0 || (said.includes('but continuing') && unlisted >= unshown.length)
  const hasEnded = allOf(said, /Tasks: +\d/g).length >= plans.length && succeeded + failures.length >= started
  const isFailed = ({ member, script }: Task): boolean =>
    member.names.some((name) => failures.includes(`${name}#${script}`))
  const names = (tasks: readonly Task[]): string[] => tasks.map(({ member }) => nameOf(member))
  if (unshown.length > 0 && !(wentOn && hasEnded)) return { unfinished: names(unshown) }
  if (!hasEnded) return { unfinished: names(shown.filter((task) => !isFailed(task))) }

  // With --log-prefix=none each task still says how its cache served, though not which task it is.
  const isAnonymous = log.tasks.length === 0 && allOf(said, /^cache (?!hit, suppress)/gm).length === started
  const unnamed = unlisted > 0 ? unshown : []
  const quiet = shown.filter(
    (task) => task.said.includes('suppressing logs') || (!task.hasOutput && showsOnlyHash(task, log)),
  )
  return {
    ran: [...shown, ...unnamed],
    hidden: names([...quiet, ...(isAnonymous ? [] : unnamed)]),
    failed: isAnonymous ? [] : [...shown, ...unnamed].filter(isFailed),
  }
}

/** A package in scope has a task if it has the script, and turbo's settings name that. */
function plannedTasks(names: readonly string[], scripts: readonly string[], workspace: Workspace): Task[] {
  const inScope = new Set(names.map((name) => workspace.named(name)))
  const shared = settingsOf(workspace.root, workspace)
  const isTask = ({ member, script }: Task): boolean =>
    !shared.includes(`#${script}"`) ||
    [script, `${nameOf(member)}#${script}`].some((key) =>
      (shared + settingsOf(member, workspace)).includes(`"${key}"`),
    )
  return scripts
    .flatMap((script) => workspace.having(script).map((member) => ({ member, script })))
    .filter((task) => inScope.has(task.member) && isTask(task))
}

/** Under `hash-only`, a task that ran looks like one that had nothing to say. */
function showsOnlyHash({ member }: Task, { workspace, command, tasks }: RunnerLog): boolean {
  if (command?.match(/--output-logs[= ]full/)) return false
  const settings = [command, settingsOf(workspace.root, workspace), settingsOf(member, workspace)]
  if (settings.some((text) => text?.includes('hash-only'))) return true
  // A file does not say which flags wrote it. But every package manager except Yarn announces a script.
  return command === undefined && !tasks.some((task) => task.hasOutput) && workspace.text('yarn.lock') === ''
}

function settingsOf({ folder }: Member, workspace: Workspace): string {
  return workspace.text('turbo.json', folder) + workspace.text('turbo.jsonc', folder)
}
