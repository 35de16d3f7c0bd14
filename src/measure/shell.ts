import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import { stripVTControlCharacters } from 'node:util'
import { gitBash } from '../repo/git/bash.js'
import { killAfterUs, onInterrupt } from '../support/interrupts.js'
import { LIMITS, megabytes } from '../support/limits.js'
import { clip } from '../support/plain.js'
import { Problem, quietly } from '../support/problem.js'
import { decode } from '../support/source/decode.js'

export interface Command {
  line: string
  cwd: string
  env: Record<string, string>
  seconds: number
  /** What to advise after a time-out, besides making it quicker. */
  otherwise: string
  input?: string
}

export interface Output {
  code: number
  stdout: string
  stderr: string
}

/** From here up, a shell's exit code means that the command never ran or was killed. */
export const FIRST_FATAL_CODE = 126
/** How long a finished command's background children may keep its output open. */
const LINGER_MILLISECONDS = 2000
/**
 * The command travels in a variable, since Git's bash may halve the backslashes of an argument from Windows.
 * It waits for a first line of input, which says that an interrupt would now stop it.
 */
const START = 'read -r _ && set -- "$RATCHET_COMMAND" && unset RATCHET_COMMAND && exec "$0" -c "$1"'

/** The environment for commands, without the action's inputs or anything that holds one of the tokens. */
export function commandEnvironment(
  env: NodeJS.ProcessEnv,
  tokens: readonly (string | undefined)[],
): Record<string, string> {
  // A stand-in as short as "x" is found inside most variables, PATH among them.
  const holds = (value: string, token: string): boolean =>
    token.length < 8 ? value === token : value.includes(token)
  const kept = Object.entries(env).filter(
    (entry): entry is [string, string] =>
      entry[1] !== undefined &&
      !entry[0].startsWith('INPUT_') &&
      !tokens.some((token) => token && holds(entry[1] ?? '', token)),
  )
  return Object.fromEntries(kept)
}

/** A colour code that was cut in two stays, since stripping it would take the XML mark after it too. */
// eslint-disable-next-line no-control-regex -- it is about that character
const HALF_CODE = /(\x1b[[\d;]*(?:<|\]\]>))/

/** Text as a tool wrote it, without its colours. */
export function readable(bytes: Buffer): string {
  const text = decode(bytes)
  if (!text.includes('\x1b')) return text
  return text
    .split(HALF_CODE)
    .map((piece, index) => (index % 2 === 0 ? stripVTControlCharacters(piece) : piece))
    .join('')
}

export function quoted(line: string): string {
  return `"${clip(line.trim().replace(/\s*\n\s*/g, '; '), 80)}"`
}

/** The end of what a command said, for an error message. */
export function lastWords({ stdout, stderr }: Output): string {
  const lines = (stderr.trim() || stdout.trim()).slice(-4000).split('\n').filter(Boolean).slice(-10)
  return lines.map((line) => `\n  | ${clip(line, 200)}`).join('')
}

/** Runs a shell line to its end. A signal, the time limit and the size limit are each a `Problem`. */
export function runShell({ line, cwd, env, seconds, otherwise, input }: Command): Promise<Output> {
  return new Promise((done, fail) => {
    // A process group of its own lets a time-out stop the command's children too.
    const child = spawn(START, {
      cwd,
      env: { ...env, RATCHET_COMMAND: line },
      // Git's own bash, so that one configuration means the same on every system.
      shell: process.platform === 'win32' ? gitBash() : true,
      detached: process.platform !== 'win32',
      windowsHide: true,
    })
    const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] }
    let size = 0
    const forget =
      child.pid && process.platform !== 'win32' ? killAfterUs(child.pid) : onInterrupt(() => kill(child))
    const release = (): void => {
      clearTimeout(timer)
      forget()
      child.stdout.destroy()
      child.stderr.destroy()
    }
    const stop = (cause: string): void => {
      kill(child)
      release()
      fail(new Problem(`${quoted(line)} ${cause}`))
    }
    const finish = (code: number | null, signal: string | null): void => {
      if (code === null)
        return stop(`was killed by ${signal ?? 'a signal'}, so its output is not complete; run it again`)
      release()
      done({
        code,
        stdout: readable(Buffer.concat(chunks.stdout)),
        stderr: readable(Buffer.concat(chunks.stderr)),
      })
    }
    const late = `did not finish within its timeout of ${seconds} s; make it quicker, or ${otherwise}`
    let timer = setTimeout(() => stop(late), Math.min(seconds * 1000, 2 ** 31 - 1))
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].on('data', (chunk: Buffer) => {
        chunks[stream].push(chunk)
        size += chunk.length
        if (size > LIMITS.reportBytes)
          stop(`printed more than the limit of ${megabytes(LIMITS.reportBytes)}; make it print less`)
      })
    }
    child.on('error', (error) =>
      stop(`could not start in ${cwd} (${error.message}); check that the folder exists`),
    )
    child.on('exit', (code, signal) => {
      clearTimeout(timer)
      timer = setTimeout(() => finish(code, signal), LINGER_MILLISECONDS)
    })
    child.on('close', finish)
    child.stdin.on('error', () => undefined).end(`\n${input ?? ''}`)
  })
}

function kill({ pid }: ChildProcess): void {
  if (pid === undefined) return
  if (process.platform === 'win32')
    spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore' })
  // It may have ended already.
  else quietly(() => process.kill(-pid, 'SIGKILL'))
}
