import { execFileSync } from 'node:child_process'
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { stringify } from 'yaml'
import { hasRef, initialise, looseRef, section, writeRef } from './git-files.js'
import { byName, cleanEnv, cli, scratch } from './process.js'

const IDENTITY = {
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
}

/** A `ratchet.yml` as a file for `write`. */
export function rules(ratchets, settings = {}) {
  return { 'ratchet.yml': stringify({ ...settings, ratchets }) }
}

/** Lines of distinct code; those whose numbers are listed call `legacy`. */
export function source(length, calls = [], name = 'v') {
  const line = (n) => `const ${name}${n} = ${calls.includes(n) ? 'legacy' : 'modern'}(${name}Input${n})\n`
  return Array.from({ length }, (_, index) => line(index + 1)).join('')
}

export const LEGACY = { legacy: { text: 'legacy(', message: 'Use modern, which retries.' } }

/** A real repository in a scratch folder. */
export class Repo {
  constructor(readonly dir = scratch()) {}

  /** With `files`, it has them as its first commit on main. */
  static create(files?, ...flags) {
    const repo = new Repo().init('-b', 'main', ...flags)
    if (files) repo.commit(files, 'Start')
    return repo
  }

  init(...flags) {
    initialise(this.dir, flags, () => this.git('init', '-q', ...flags))
    return this
  }

  get gitDir() {
    return existsSync(join(this.dir, '.git')) ? join(this.dir, '.git') : this.dir
  }

  configure(name, settings) {
    appendFileSync(join(this.gitDir, 'config'), section(name, settings))
  }

  addOrigin(url) {
    this.configure('remote "origin"', { url, fetch: '+refs/heads/*:refs/remotes/origin/*' })
  }

  git(...args) {
    return this.gitWith({}, ...args)
  }

  gitWith(env, ...args) {
    return this.runGit(args, { env })
  }

  gitReading(input, ...args) {
    return this.runGit(args, { input })
  }

  private runGit(args, { env, input }) {
    const options = {
      input,
      cwd: this.dir,
      env: { ...cleanEnv, ...IDENTITY, ...env },
      stdio: 'pipe',
      maxBuffer: 1e9,
    }
    return execFileSync('git', args, options).toString().trim()
  }

  /** Takes `HEAD` or a ref's full name. */
  resolve(ref) {
    return looseRef(this.gitDir, ref) ?? this.git('rev-parse', ref)
  }

  get head() {
    return this.resolve('HEAD')
  }

  read(path) {
    return readFileSync(join(this.dir, path), 'utf8')
  }

  /** Null deletes a file. */
  write(files) {
    for (const [path, content] of Object.entries(files)) {
      const full = join(this.dir, path)
      if (content === null) rmSync(full, { recursive: true })
      else {
        mkdirSync(dirname(full), { recursive: true })
        writeFileSync(full, content)
      }
    }
    return this
  }

  commit(files = {}, message = 'Change', env = {}) {
    this.write(files).git('add', '-A')
    this.gitWith(env, 'commit', '-q', '--allow-empty', '-m', message)
    return this.head
  }

  /** Switches to a branch, making it at `from` if it is new. */
  on(branch, from = 'HEAD') {
    const ref = `refs/heads/${branch}`
    const headFile = join(this.gitDir, 'HEAD')
    const onto =
      existsSync(headFile) &&
      (looseRef(this.gitDir, ref) ?? (from === 'HEAD' ? looseRef(this.gitDir, from) : from))
    const exists = hasRef(this.gitDir, ref) ?? this.git('for-each-ref', ref) !== ''
    // No file changes when the branch is at HEAD's commit, which spares a process.
    if (onto && onto === looseRef(this.gitDir, 'HEAD') && (!exists || onto === looseRef(this.gitDir, ref))) {
      writeRef(this.gitDir, ref, onto)
      writeFileSync(headFile, `ref: ${ref}\n`)
    } else this.git('switch', '-q', ...(exists ? [branch] : ['-c', branch, from]))
    return this
  }

  cli(args, { cwd = '.', ...options } = {}) {
    return cli(args, { ...options, cwd: join(this.dir, cwd) })
  }

  /** `ratchet check` with its JSON parsed; `of` has the ratchets by name. */
  async check(args = [], options = {}) {
    const run = await this.cli(['check', '--format', 'json', ...args], options)
    const json = JSON.parse(run.stdout)
    return { ...run, json, of: byName(json) }
  }
}
