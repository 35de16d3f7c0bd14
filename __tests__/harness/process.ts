import { spawn, spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { inject, onTestFinished } from 'vitest'
import { runWarm } from './warm.js'

export const isWindows = process.platform === 'win32'

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(inject('scratch'), 'test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))
  return folder
}

const INHERITED = /^(?:path|pathext|home|userprofile|systemroot|comspec|programfiles|te?mp|tmpdir)$/i

/** No token, proxy, CI variable or git setting of the machine reaches a test. */
export const cleanEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
  GIT_CONFIG_GLOBAL: inject('gitConfig'),
  GIT_CONFIG_NOSYSTEM: '1',
}

export function has(program) {
  return spawnSync(program, ['--version'], { env: cleanEnv }).status === 0
}

export function bundle(...parts) {
  return join(inject('bundle'), ...parts)
}

/** Never synchronous: the stand-in for GitHub answers from this same process. RATCHET_NODE names another Node. */
export function node(args, { cwd, env = {}, input = '' }) {
  return new Promise((done, fail) => {
    const child = spawn(process.env.RATCHET_NODE ?? process.execPath, args, {
      cwd,
      env: { ...cleanEnv, ...env },
    })
    const [stdout, stderr] = [[], []]
    child.stdout.on('data', (chunk) => stdout.push(chunk))
    child.stderr.on('data', (chunk) => stderr.push(chunk))
    child.on('error', fail)
    child.on('close', (code) =>
      done({ code, stdout: Buffer.concat(stdout).toString(), stderr: Buffer.concat(stderr).toString() }),
    )
    child.stdin.on('error', () => undefined).end(input)
  })
}

const LAUNCHERS = { action: 'index.js', cli: 'cli/index.js' }
/** Node reads these once, as it starts. */
const READ_AT_START = /^(?:NODE_|UV_|LC_|LANG|TZ$)/

/** Runs the `action` or the `cli`, in a warm process unless the run needs a new one or `fresh` asks for one. */
export function start(entry, args, { cwd, env = {}, input, fresh = false }) {
  const argv = [bundle(LAUNCHERS[entry]), ...args]
  const needsNew = fresh || input !== undefined || Object.keys(env).some((name) => READ_AT_START.test(name))
  if (needsNew || !inject('warm')) return node(argv, { cwd, env, input })
  return runWarm(
    { entry, argv, cwd, env: { ...cleanEnv, ...env } },
    { program: bundle('lib', 'program.js'), env: cleanEnv },
  )
}

export function cli(args, options) {
  return start('cli', args, options)
}

/** Gives a JSON result a look-up of its ratchets by name. */
export function byName(json) {
  return Object.fromEntries((json?.ratchets ?? []).map((ratchet) => [ratchet.name, ratchet]))
}

/** `path:line` of each finding. */
export function places(findings) {
  return findings.map(({ path, file, line }) => `${path ?? file}:${line}`)
}
