import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Problem } from '../../support/problem.js'
import { keptIn, remembered } from '../../support/remembered.js'
import type { Git } from './git.js'

/** Objects arrive and nothing else changes: no branch, no tag, no FETCH_HEAD. */
const FETCH = [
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

const remotes = new WeakMap<Git, Promise<string[]>>()

function remotesOf(git: Git): Promise<string[]> {
  return keptIn(remotes, git, async () => (await git.run(['remote'])).split('\n').filter(Boolean))
}

/** `origin`, or else the only remote there is. */
export async function remoteOf(git: Git): Promise<string> {
  const [first = 'origin', ...more] = await remotesOf(git)
  return more.length === 0 ? first : 'origin'
}

export async function hasRemote(git: Git): Promise<boolean> {
  return (await remotesOf(git)).length > 0
}

/** The branch that the remote calls its default, if it can be asked. */
export async function remoteDefault(git: Git): Promise<string | undefined> {
  const { stdout } = await git.contact([
    'ls-remote',
    '--symref',
    '--end-of-options',
    await remoteOf(git),
    'HEAD',
  ])
  return /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(stdout.toString())?.[1]
}

export function fetchCommit(git: Git, sha: string): Promise<void> {
  // A depth would make a full clone shallow. A checkout by commit id has no ref, and unless git offers
  // HEAD as something that it has, every file is sent again.
  const shallow = ['--depth=1', '--negotiation-tip=HEAD', '--negotiation-tip=refs/*']
  return fetch(git, `the commit ${sha}`, [...FETCH, ...(shallowEdge(git).size > 0 ? shallow : [])], [sha])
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

/** The objects of a commit that a partial clone lacks. What lies under an absent folder cannot be listed. */
export async function absentObjects(git: Git, commit: string, ...filters: string[]): Promise<string[]> {
  if (!isPartialClone(git)) return []
  const list = ['rev-list', '--objects', '--no-object-names', '--missing=print', '--no-walk']
  return (await git.run([...list, ...filters, commit, '--'])).match(/(?<=^\?)\w+/gm) ?? []
}

const withFolders = new WeakMap<Git, (commit: string) => Promise<void>>()

/** A treeless clone lacks a commit's folders too. Git would fetch them by itself, but without our token. */
export function obtainFolders(git: Git, commit: string): Promise<void> {
  const obtain = async (sha: string): Promise<void> => {
    const absent = await absentObjects(git, sha, '--filter=blob:none')
    if (absent.length > 0) await fetchObjects(git, absent)
  }
  return keptIn(withFolders, git, () => remembered(obtain))(commit)
}

const refusals = new WeakMap<Git, string>()

/** Why the remote did not say where its refs are, if it was asked in vain. Callers fall back on the clone's copies. */
export function refusalOf(git: Git): string | undefined {
  return refusals.get(git)
}

/** Where the remote's refs that match a pattern are now. */
export async function remoteRefs(git: Git, pattern: string): Promise<Map<string, string>> {
  const remote = await remoteOf(git)
  const { code, stdout, stderr } = await git.contact(['ls-remote', '--end-of-options', remote, pattern])
  if (code !== 0) {
    const problem = (await git.tooOld()) ?? unreachable(pattern, remote, stderr)
    if (!refusals.has(git) && (await hasRemote(git))) refusals.set(git, problem.message)
    throw problem
  }
  const rows = [...stdout.toString().matchAll(/^(\w+)\t(.+)$/gm)]
  // Git also lists refs that merely end like the pattern.
  return new Map(
    rows.flatMap(([, sha = '', ref = '']) =>
      ref.startsWith(pattern.replace(/\*$/, '')) ? [[ref, sha]] : [],
    ),
  )
}

async function fetch(
  git: Git,
  what: string,
  args: readonly string[],
  wanted: readonly string[],
): Promise<void> {
  const remote = await remoteOf(git)
  const { code, stderr } = await git.contact([...args, '--stdin', '--end-of-options', remote], {
    input: `${wanted.join('\n')}\n`,
  })
  if (code !== 0) throw (await git.tooOld()) ?? unreachable(what, remote, stderr)
}

/** How to let git fetch, by a variable that tells the CI system. */
const MENDS = {
  GITHUB_ACTIONS:
    'Give the job "contents: read" under "permissions:", or check out the full history ("fetch-depth: 0").',
  TF_BUILD:
    'Azure Pipelines leaves git no credentials unless the checkout step has "persistCredentials: true".',
  JENKINS_URL:
    'Jenkins gives a shell step no git credentials unless it is inside "withCredentials" or "sshagent".',
}

function unreachable(what: string, remote: string, stderr: string): Problem {
  // ssh warns of a new host before it gives its reason, and the user in an address may be a token.
  const words = /^(?!warning:).+/im.exec(stderr)?.[0].replace(/(?<=\/\/)[^\s/]+@/g, '') ?? ''
  const mend = Object.entries(MENDS).find(([name]) => process.env[name])?.[1]
  return new Problem(
    `Could not fetch ${what} from ${remote}: ${words}\n${mend ?? 'Check that git can reach it here, and has credentials for it.'}`,
  )
}
