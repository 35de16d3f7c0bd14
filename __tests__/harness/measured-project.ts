import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, readlinkSync } from 'node:fs'
import { join } from 'node:path'
import { scratch } from './process.js'
import { Repo, rules } from './repo.js'

/** A linter in one line of shell: it reports each line of a tracked `.txt` file that holds one of $WORDS. */
export const LINT = 'pwd >> "$LOG"; git ls-files "*.txt" | xargs grep -HnE "${WORDS:-bad}" | sed "s/:/: /2"'

export function measuring(keys = {}, settings = {}) {
  return rules({ lint: { run: LINT, format: 'gnu', 'on-missing-base': 'measure', ...keys } }, settings)
}

export function counting(run, keys = {}) {
  return rules({ n: { run, goal: 'decrease', 'on-missing-base': 'measure', ...keys } })
}

/** A digest of each file under a folder, and the target of each link. Git's own folder is left out. */
export function filesIn(folder) {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => name !== '.git')
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name)
    if (entry.isDirectory()) return [path, ...filesIn(path)]
    const content = entry.isSymbolicLink() ? readlinkSync(path) : readFileSync(path)
    return `${path} ${createHash('sha1').update(content).digest('hex')}`
  })
}

/** Variables for a run, and what they let a test see of it. */
export function watch() {
  const [temporary, log] = [scratch(), join(new Repo().write({ log: '' }).dir, 'log')]
  return {
    env: { LOG: log, TMPDIR: temporary, RUNNER_TEMP: temporary },
    /** The folder of each command that ran. */
    runs: () => readFileSync(log, 'utf8').split('\n').filter(Boolean),
    leftovers: () => readdirSync(temporary).filter((name) => name.startsWith('ratchet-copy-')),
  }
}

/** A laptop on a branch, with `change` uncommitted. */
export function laptop(files, change = {}) {
  const repo = Repo.create(files).on('topic').write(change)
  const seen = watch()
  const check = (args = [], env = {}, options = {}) =>
    repo.check(['--all', ...args], { env: { ...seen.env, ...env }, ...options })
  return { repo, check, ...seen }
}
