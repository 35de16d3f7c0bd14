import { spawn, spawnSync } from 'node:child_process'
import { constants } from 'node:os'
import type { Writable } from 'node:stream'

// A listener for a signal runs only between computations, and never for SIGKILL. So a signal is left to end this
// process at once, and another process tidies up after it.

/** Its input ends when we do. It then runs the last whole line, which undoes all that was still pending. */
const WATCHER = `newline='\n'; while IFS= read -r line; do last=$line; done; eval "$last" 2>/dev/null`

const chores: { script: string }[] = []
let watcher: Writable | undefined

/** Has a process group killed if this process ends before the returned function is called. Not on Windows. */
export function killAfterUs(group: number): () => void {
  return afterUs(`kill -9 -${group}`)
}

/** The same for removing a file or a folder. */
export function removeAfterUs(path: string): () => void {
  const word = `'${path.replaceAll("'", `'\\''`).replaceAll('\n', `'"$newline"'`)}'`
  // A folder may be locked, or still be written by a process that is on its way out.
  return afterUs(`for try in 1 2 3 4 5; do rm -rf ${word} && break; chmod -R u+rwx ${word}; sleep 0.2; done`)
}

function afterUs(script: string): () => void {
  if (process.platform === 'win32') return () => undefined
  // A container's first process gets only the signals that it listens for, and no watcher outlives it.
  if (process.pid === 1)
    return onInterrupt(() => spawnSync('/bin/sh', ['-c', script], { env: bareEnvironment() }))
  // The latest goes first, so a command is stopped before the folder that it writes in is removed.
  const chore = { script }
  chores.unshift(chore)
  tellWatcher()
  return () => {
    if (chores.includes(chore)) chores.splice(chores.indexOf(chore), 1)
    tellWatcher()
  }
}

function tellWatcher(): void {
  watcher ??= startWatcher()
  watcher?.write(`${chores.map(({ script }) => script).join('; ')}\n`)
}

function startWatcher(): Writable | undefined {
  // A session of its own keeps Ctrl-C from it. Whoever reads our errors to their end also waits for the tidying.
  const child = spawn('/bin/sh', ['-c', WATCHER], {
    cwd: '/',
    env: bareEnvironment(),
    detached: true,
    stdio: ['pipe', 'ignore', 'inherit'],
  })
  // Without a watcher the work can still be done, and a later run removes what this one leaves.
  child.on('error', () => undefined).unref()
  if (child.pid === undefined) return undefined
  process.once('beforeExit', () => {
    child.stdin.destroy()
    watcher = undefined
  })
  return child.stdin.on('error', () => undefined)
}

function bareEnvironment(): NodeJS.ProcessEnv {
  return { PATH: `/usr/bin:/bin:${process.env.PATH ?? ''}` }
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

const pending: (() => void)[] = []

/**
 * Has `stop` run if a signal ends the process before the returned function is called. It is only for the time spent
 * waiting on a child that no watcher can stop, since any computation meanwhile holds the signal up.
 */
export function onInterrupt(stop: () => void): () => void {
  if (pending.push(stop) === 1) for (const signal of SIGNALS) process.on(signal, interrupted)
  return () => {
    if (pending.includes(stop)) pending.splice(pending.indexOf(stop), 1)
    if (pending.length === 0) stopListening()
  }
}

function interrupted(signal: NodeJS.Signals): void {
  for (const stop of pending.splice(0).reverse()) stop()
  stopListening()
  if (process.pid === 1) process.exit(128 + constants.signals[signal])
  process.kill(process.pid, signal)
}

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, interrupted)
}
