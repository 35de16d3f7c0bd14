import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { bundle, cleanEnv } from './process.js'
import { LEGACY, Repo, rules, source } from './repo.js'

export const HOOKS = 'docs/hooks-and-tests.md'
export const [OLD, WORSE] = [source(4, [2]), source(4, [2, 4])]
export const BROKEN = { 'ratchet.yml': 'ratchets: { a: { txet: x } }' }

/** A project with the bundle under test where npm would put it. */
export function project(files = {}) {
  const ratchets = { ...LEGACY, todo: { text: 'TO-DO' }, tests: { run: 'exit 1', goal: 'decrease' } }
  const repo = Repo.create({
    ...rules(ratchets),
    'a.ts': OLD,
    '.gitignore': 'node_modules\n__pycache__',
    ...files,
  })
  const modules = join(repo.dir, 'node_modules')
  for (const folder of ['.bin', 'ratchet-action']) mkdirSync(join(modules, folder), { recursive: true })
  symlinkSync(bundle(), join(modules, 'ratchet-action/dist'))
  for (const [name, path] of Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).bin))
    symlinkSync(`../ratchet-action/${path}`, join(modules, '.bin', name))
  repo.git('config', 'user.name', 'Test')
  repo.git('config', 'user.email', 'test@example.com')
  return repo
}

export function shell(repo, line, { env = {}, cwd = '.', input = '' } = {}) {
  const options = { cwd: join(repo.dir, cwd), env: { ...cleanEnv, ...env }, encoding: 'utf8', input }
  const { status, stdout, stderr } = spawnSync('sh', ['-ec', line], options)
  return { code: status, stderr, output: stdout + stderr }
}

export const refused = { code: 1, output: expect.stringContaining('a.ts:4') }
