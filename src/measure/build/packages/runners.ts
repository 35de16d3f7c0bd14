import { availableParallelism } from 'node:os'
import { anyOf } from '../formats/log.js'
import { allOf, nameOf, type Runner, type ShownTask } from './runner.js'
import { TURBO } from './turbo.js'

/** npm and pnpm announce a script so. Where the package has no version, npm leaves its name out. */
const SCRIPT_HEADING = /^> (?:(?<name>\S+)@\S* )?(?<script>\S+)(?: \S.*)?$/
/** pnpm shows these as tasks when it installs. */
const INSTALLING = /^(?:pre|post)?(?:install|prepare)$/

const NX: Runner = {
  name: 'nx',
  mark: /^ *>? NX {2}|^(?:::group::\S+ )?> nx run /m,
  prefix: /^(?<name>[^\s:]+):(?: |$)/,
  heading: /^(?:::group::\S+ )?[>✔✖] +nx run (?<name>[^\s:]+):(?<script>\S+)/,
  own: anyOf(
    /^ *>? NX {2}(?! Successfully)|^ *- \S+$|^::endgroup::|^ *(?:Tasks (?:not run|stopped) .*|Failed tasks):$/,
    /^ *(?:Output of \d+ |Nx read the output |Re-run with |Hint: |With additional flags)/,
    /^ {2}(?:Run duration|Cache|Critical path|Recoverable time|full log): /,
  ),
  end: /^::endgroup::|^ *>? NX {2}/,
  account({ said, tasks, workspace }) {
    const listed = (title: string): string[] =>
      allOf(said, new RegExp(`${title}.*:\\n((?: *- .*\\n)+)`, 'g')).flatMap((list) =>
        allOf(list, /- (\S+)/g),
      )
    const targets = allOf(said, /Running targets? (.+?) for /g).flatMap((list) => list.split(', '))
    // A configuration may follow the target's name, and a name with a colon is quoted.
    const isAsked = ({ script }: ShownTask): boolean =>
      targets.length === 0 || targets.some((name) => `${script.replaceAll('"', '')}:`.startsWith(`${name}:`))
    const ran = tasks.filter(isAsked)
    const isUnshown = (name: string): boolean =>
      workspace.named(name) !== undefined && !ran.some(({ member }) => member.names.includes(name))
    const failures = listed('Failed tasks')
    const isSummary = /NX +[1-9]\d* tasks?: /.test(said)
    const quiet = ran.filter((task) => task.said.startsWith('✔')).map(({ member }) => nameOf(member))
    return {
      ran: isSummary ? undefined : ran,
      unfinished: [
        ...listed('Tasks (?:not run|stopped)').map((task) => task.replace(/:.*/, '')),
        ...listed('Running targets?').filter(isUnshown),
      ],
      hidden: isSummary ? ['every package'] : quiet,
      failed: ran.filter(
        ({ member, script, said }) =>
          /[✖❌]/.test(said) || member.names.some((name) => failures.includes(`${name}:${script}`)),
      ),
    }
  },
  advice: {
    goOn: 'drop --nxBail, and take the tasks that can fail out of the target\'s "dependsOn"',
    show: 'add --output-style=static',
    runAll: 'use "nx run-many" in place of "nx affected"',
  },
}

const PNPM: Runner = {
  name: 'pnpm',
  mark: /ERR_PNPM_RECURSIVE|^Scope: |^No projects matched|^\S+ (?:[a-z][\w:-]*|\(exec\))[$:] /m,
  prefix: /^(?<name>\S+) (?<script>[^\s$]+?)(?::(?: |$)|(?=\$ ))/,
  heading: SCRIPT_HEADING,
  own: /^(?:\$ |Done$|Failed$|Scope: |Summary: \d+ fails|No projects matched|undefined$)|^\W*ERR_PNPM_RECURSIVE/,
  end: /^(?:Done|Failed)$|^\W*ERR_PNPM_RECURSIVE/,
  account({ said, tasks, workspace, command = '' }) {
    if (said.includes('EXEC_FIRST_FAIL') && /\s(?:-r|--recursive)\s/.test(command))
      return { unfinished: ['the packages after the one that failed'] }
    const ran = tasks.filter(({ script, said }) => said !== '' && !INSTALLING.test(script))
    if (ran.length === 0) return /^No projects|_NO_SCRIPT/m.test(said) ? { ran } : {}
    const failed = ran.filter((task) => /^Failed$/m.test(task.said))
    const [, script] = /RUN_FIRST_FAIL\W+\S+ (\S+):/.exec(said) ?? []
    const finished = ran.filter((task) => !/^\$ /.test(task.said) || /^(?:Done|Failed)$/m.test(task.said))
    const done = new Set(finished.filter((task) => task.script === script).map(({ member }) => member))
    // The last package gives that error too. A filter that selects a single package prints no scope.
    const scope = Number(allOf(said, /^Scope: (?:all )?(\d+)/gm).at(-1) ?? 1)
    const left = script === undefined || done.size >= scope ? [] : workspace.having(script)
    return { ran, failed, unfinished: left.filter((member) => !done.has(member)).map(nameOf) }
  },
  advice: {
    goOn: 'add --no-bail',
    show: 'drop --silent and --reporter-hide-prefix',
    runAll: 'run "pnpm -r" without --filter',
  },
}

const YARN: Runner = {
  name: 'Yarn',
  mark: /^(?:➤ YN0000: )?(?:\[[^\s\]]+\]: |The command failed in workspace )/m,
  prefix: /^(?:➤ YN0000: )?\[(?<name>[^\s\]]+)\]:(?: |$)/,
  own: /^Process (?:started|exited)|^(?:➤ YN0000: )?(?:The command failed |Failed with errors|Done in )/,
  end: /^Process exited/,
  account({ said, tasks, workspace, command = '' }) {
    const started = tasks.filter((task) => task.said.includes('Process started'))
    const failed = started.filter((task) => /exit code [1-9]/.test(task.said))
    const ran = started.length > 0 ? started : undefined
    const culprits = allOf(said, /failed in workspace (\S+)@workspace/g).map((name) => workspace.named(name))
    const words = /\bforeach\s(.*)/.exec(command)?.[1]?.split(/\s+/) ?? []
    const wentOn = isParallel(words) || (ran && started.at(-1) !== failed[0])
    if (culprits.length === 0 || (wentOn && !said.includes("can't satisfy"))) return { ran, failed }
    // The log does not name the script.
    const scripts = Object.keys(culprits[0]?.scripts ?? {})
    const named = scripts.filter((script) => words.includes(script))
    const left = (named.length > 0 ? named : scripts).flatMap((script) => workspace.having(script))
    const done = new Set([...culprits, ...started.map(({ member }) => member)])
    return { ran, failed, unfinished: left.filter((member) => !done.has(member)).map(nameOf) }
  },
  advice: {
    goOn: 'add --parallel --jobs 4 -vv, and drop --topological',
    show: 'add -vv',
    runAll: 'run "yarn workspaces foreach" with --all in place of --since',
  },
}

/** Yarn stops at a failure unless it has started every package at once. By default it has a job for every two cores. */
function isParallel(flags: readonly string[]): boolean {
  const [, jobs] = /(?:^| )(?:--jobs|-[A-Za-z]*j)[= ](\w+)/.exec(flags.join(' ')) ?? []
  const isAsked = flags.some((flag) => /^(?:--parallel|-[A-Za-z]*p[A-Za-z]*)$/.test(flag))
  return isAsked && (jobs === undefined ? availableParallelism() > 2 : jobs !== '1')
}

const YARN_1: Runner = {
  name: 'Yarn 1',
  mark: /^yarn workspaces v1\./m,
  heading: /^> (?<name>\S+)$/,
  own: /^yarn workspaces v|^error Command failed\.$/,
  account: ({ said, tasks, workspace }) => ({
    ran: tasks,
    unfinished: (said.includes('Command failed.') ? workspace.members : [])
      .filter((member) => !tasks.some((task) => task.member === member))
      .map(nameOf),
  }),
  advice: {
    goOn: 'it cannot go on, so use "npm run SCRIPT --workspaces --if-present"',
    show: 'drop --silent',
    runAll: 'run every workspace',
  },
}

/** It goes on after a failure, and hides nothing. */
const NPM: Runner = {
  name: 'npm',
  mark: /^> \S+@/m,
  heading: SCRIPT_HEADING,
  own: /^npm error (?:Lifecycle script|workspace )/,
  account({ said, tasks }) {
    const failures = allOf(said, /^npm error Lifecycle.*\nnpm error workspace (\S+)@/gm)
    const failed = tasks.filter(({ member }) => member.names.some((name) => failures.includes(name)))
    return tasks.length > 0 ? { ran: tasks, failed } : {}
  },
  advice: {
    goOn: 'use --workspaces',
    show: 'drop --silent',
    runAll: 'run npm with --workspaces --if-present',
  },
}

/** One that may start another comes before it. */
export const RUNNERS: readonly Runner[] = [TURBO, NX, PNPM, YARN, YARN_1, NPM]
