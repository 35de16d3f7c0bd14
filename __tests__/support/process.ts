import { spawn, spawnSync } from 'node:child_process'
import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { devNull, tmpdir } from 'node:os'
import { join } from 'node:path'
import { inject, onTestFinished } from 'vitest'

export const isWindows = process.platform === 'win32'

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'ratchet-test-')))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))
  return folder
}

const INHERITED = /^(?:path|pathext|home|userprofile|systemroot|comspec|programfiles|te?mp|tmpdir)$/i

/** No token, proxy, CI variable or git setting of the machine reaches a test. */
export const cleanEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
  GIT_CONFIG_GLOBAL: isWindows ? 'NUL' : devNull,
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

export function cli(args, options) {
  return node([bundle('cli', 'index.js'), ...args], options)
}

/** Gives a JSON result a look-up of its ratchets by name. */
export function byName(json) {
  return Object.fromEntries((json?.ratchets ?? []).map((ratchet) => [ratchet.name, ratchet]))
}

/** `path:line` of each finding. */
export function places(findings) {
  return findings.map(({ path, file, line }) => `${path ?? file}:${line}`)
}
