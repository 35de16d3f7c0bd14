import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Problem } from '../problem.js'
import type { Git } from './git.js'

/** Objects arrive and nothing else changes: no branch, no tag, no FETCH_HEAD. */
export const FETCH = [
  'fetch',
  '--quiet',
  '--no-tags',
  '--no-write-fetch-head',
  '--no-recurse-submodules',
  '--refmap=',
]

/** The commits whose parents a shallow clone lacks. Empty for a full clone. */
export function shallowEdge(git: Git): Set<string> {
  const file = join(git.commonDir, 'shallow')
  return new Set(existsSync(file) ? readFileSync(file, 'latin1').match(/\w+/g) : [])
}

export function isPartialClone(git: Git): boolean {
  const packs = join(git.commonDir, 'objects', 'pack')
  return existsSync(packs) && readdirSync(packs).some((name) => name.endsWith('.promisor'))
}

/** `origin`, or else the only remote there is. */
export async function remoteOf(git: Git): Promise<string> {
  const [first = 'origin', ...more] = (await git.run(['remote'])).split('\n').filter(Boolean)
  return more.length === 0 ? first : 'origin'
}

export function fetchCommit(git: Git, sha: string): Promise<void> {
  // A depth would make a full clone shallow.
  return fetch(
    git,
    `the commit ${sha}`,
    [...FETCH, ...(shallowEdge(git).size > 0 ? ['--depth=1'] : [])],
    [sha],
  )
}

export function deepen(git: Git, tips: readonly string[], commits: number): Promise<void> {
  return fetch(
    git,
    'more history',
    [...FETCH, commits === Infinity ? '--unshallow' : `--deepen=${commits}`],
    tips,
  )
}

export function fetchObjects(git: Git, oids: readonly string[]): Promise<void> {
  const args = ['-c', 'fetch.negotiationAlgorithm=noop', ...FETCH, '--filter=blob:none']
  return fetch(git, 'the files that this partial clone lacks', args, oids)
}

/** Where a branch is on the remote now. Null when it has no such branch or cannot be reached. */
export async function remoteTip(git: Git, branch: string): Promise<string | null> {
  const ref = `refs/heads/${branch}`
  const { stdout } = await git.contact(['ls-remote', '--end-of-options', await remoteOf(git), ref])
  const rows = stdout.toString().split('\n')
  return rows.map((row) => row.split('\t')).find(([, name]) => name === ref)?.[0] ?? null
}

async function fetch(
  git: Git,
  what: string,
  args: readonly string[],
  wanted: readonly string[],
): Promise<void> {
  const remote = await remoteOf(git)
  const { code, stderr } = await git.contact(
    [...args, '--stdin', '--end-of-options', remote],
    `${wanted.join('\n')}\n`,
  )
  if (code === 0) return
  throw new Problem(
    `Could not fetch ${what} from ${remote}: ${stderr.trim().split('\n')[0] ?? ''}\n` +
      'Give the job "contents: read" under "permissions:", or check out the full history ("fetch-depth: 0").',
  )
}
