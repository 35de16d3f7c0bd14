import type { Member, Workspace } from '../../workspace.js'

/** One script in one package. */
export interface Task {
  member: Member
  /** Empty where the runner does not name it. */
  script: string
}

/** A task that a log shows. */
export interface ShownTask extends Task {
  /** The runner's own lines about it. */
  said: string
  /** Whether the script itself printed anything. */
  hasOutput: boolean
}

export interface RunnerLog {
  /** The runner's own lines. */
  said: string
  tasks: readonly ShownTask[]
  workspace: Workspace
  /** The ratchet's command, with the root's scripts that it names. Undefined for a log in a file. */
  command: string | undefined
}

/** What became of the tasks that were asked for. */
export interface Account {
  /** Undefined where the log does not list the tasks that ran. */
  ran?: readonly Task[]
  /** The names of the packages that it did not get to, or may not have. */
  unfinished?: readonly string[]
  /** The names of those whose task succeeded, and whose output it left out. */
  hidden?: readonly string[]
  failed?: readonly Task[]
}

/** How to read one task runner's log. In `prefix` and `heading`, the groups `name` and `script` say whose task it is. */
export interface Runner {
  name: string
  /** A log without this is not this runner's. */
  mark: RegExp
  /** What it puts before each line of a task. */
  prefix?: RegExp
  /** What it puts above a task's lines. */
  heading?: RegExp
  /** Its own lines, once the prefix is off. */
  own?: RegExp
  /** The lines after which no task is speaking. */
  end?: RegExp
  account: (log: RunnerLog) => Account
  /** What makes it go on after a failure, show all output, and run every package. */
  advice: { goOn: string; show: string; runAll: string }
}

export function nameOf({ names, folder }: Member): string {
  return names[0] ?? folder
}

/** The first group of each match. */
export function allOf(text: string, expression: RegExp): string[] {
  return Array.from(text.matchAll(expression), ([, first = '']) => first)
}

export function isAmong(tasks: readonly Task[], { member, script }: Task): boolean {
  return tasks.some((task) => task.member === member && task.script === script)
}
