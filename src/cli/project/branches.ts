import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { refusalOf, remoteDefault, shallowEdge } from '../../repo/git/fetch.js'
import type { Git } from '../../repo/git/git.js'
import type { History } from '../../repo/git/history.js'
import { type Branch, listedTrunks } from '../../repo/git/trunks.js'
import { globExpression } from '../../support/globs.js'
import { Problem } from '../../support/problem.js'
import { ciDefaultBranch, inCi } from './ci.js'

const USUAL_TRUNKS = ['main', 'master', 'trunk', 'develop']

/** Up to this many are tried one by one. */
const FEW_TRUNKS = 4

/** A branch as one remote has it, or with no `remote`, as this clone has it or the server says. */
export interface Copy extends Branch {
  remote?: string
  ref?: string
  /** The remote calls it its default branch. */
  declared?: boolean
}

/** Every branch in the clone: `origin`'s, then other remotes', then its own. */
export async function copiesIn(git: Git): Promise<Copy[]> {
  const format = '--format=%(objectname) %(refname) %(symref)'
  const listing = await git.run(['for-each-ref', format, 'refs/remotes', 'refs/heads'])
  const rows = listing.split('\n').map((row) => row.split(' '))
  const declared = new Set(rows.map(([, , target]) => target))
  const copies = rows.flatMap(([sha = '', ref = '', target]): Copy[] => {
    const [, remote, name] = /^refs\/(?:heads|remotes\/([^/]+))\/(.+)$/.exec(ref) ?? []
    return name === undefined || target ? [] : [{ name, sha, remote, ref, declared: declared.has(ref) }]
  })
  const rank = ({ remote }: Copy): number => (remote === 'origin' ? 0 : remote === undefined ? 2 : 1)
  return copies.sort((a, b) => rank(a) - rank(b))
}

/** The one that is declared the default, else the first usual name. */
function defaultAmong(copies: readonly Copy[]): Copy | undefined {
  const usual = USUAL_TRUNKS.flatMap((usualName) => copies.filter(({ name }) => name === usualName))
  return copies.find(({ declared }) => declared) ?? usual[0]
}

function defaultsOfRemotes(copies: readonly Copy[]): Copy[] {
  const remotes = new Set(copies.flatMap(({ remote }) => remote ?? []))
  return [...remotes].flatMap((name) => defaultAmong(copies.filter(({ remote }) => remote === name)) ?? [])
}

/** The default branch as the CI system or the remote names it, else the first usual name that exists. */
export async function defaultBranch(git: Git, history: History, known?: Copy[]): Promise<Copy | null> {
  const copies = known ?? (await copiesIn(git))
  const seen = defaultsOfRemotes(copies)[0] ?? defaultAmong(copies)
  const told = ciDefaultBranch() ?? (inCi() && !seen?.declared ? await remoteDefault(git) : undefined)
  if (told === undefined && !inCi()) return seen ?? null
  // A CI system's clone may hold nothing but one commit, or the branches as an earlier job fetched them.
  for (const name of [told ?? [], seen?.name ?? USUAL_TRUNKS].flat()) {
    const sha = (await history.tip(name)) ?? copies.find((copy) => copy.name === name)?.sha
    if (sha !== undefined) return { name, sha }
  }
  return null
}

/** Every trunk that the branch `own` may have been cut from, the likeliest first. */
export async function trunksOf(
  git: Git,
  history: History,
  trunks: readonly string[],
  own: string | undefined,
): Promise<Copy[]> {
  const copies = await copiesIn(git)
  const main = await defaultBranch(git, history, copies)
  const fresh = await listedTrunks(history, trunks, own)
  const defaults = defaultsOfRemotes(copies)
  const listed = globExpression(trunks)
  const isTrunk = ({ name }: Copy): boolean =>
    listed.test(name) || name === main?.name || defaults.some((other) => other.name === name)
  const shared = copies.filter((copy) => copy.remote !== undefined && isTrunk(copy))
  // Commits that no remote has are part of the change, on a trunk too, and so is a new release branch.
  const isNew = ({ name }: Copy): boolean => name === own && shared.length > 0 && !trunks.includes(name)
  const unshared = copies.filter(
    (copy) =>
      listed.test(copy.name) && !isNew(copy) && ![...fresh, ...shared].some(({ name }) => name === copy.name),
  )
  // Having asked the server, the clone's memory of it counts no more.
  const remembered = shared.filter(
    ({ name, remote }) =>
      !history.mayFetch || remote !== 'origin' || (name !== main?.name && fresh.length === 0),
  )
  const all = [...new Set([...(main ? [main] : []), ...fresh, ...remembered, ...unshared])]
  return all.sort((a, b) => Number(b.name === own) - Number(a.name === own))
}

/** Drops the trunks that cannot be the nearest, at the cost of two processes however many there are. */
export async function shortlist(git: Git, trunks: readonly Copy[], head: string): Promise<readonly Copy[]> {
  if (trunks.length <= FEW_TRUNKS || shallowEdge(git).size > 0 || trunks.some(({ ref }) => !ref))
    return trunks
  const { stdout } = await git.try(['merge-base', '--all', head, ...new Set(trunks.map(({ sha }) => sha))])
  const kept = new Set<Copy | undefined>()
  for (const sha of stdout.toString().match(/\w+/g) ?? []) {
    const holders = await git.run(['for-each-ref', '--format=%(refname)', '--contains', sha])
    const refs = new Set(holders.split('\n'))
    kept.add(trunks.find(({ ref = '' }) => refs.has(ref)))
  }
  return trunks.filter((trunk) => kept.has(trunk))
}

/** A CI system's workspace may be kept for months. */
export function mayBeOld(git: Git, name: string): string[] {
  const refusal = refusalOf(git)
  return refusal ? [`${name} was taken as this clone last saw it, which may be out of date. ${refusal}`] : []
}

/** A name is not to blame when the remote could not be asked about it. */
export function notFound(git: Git, what: string): Problem {
  const refusal = refusalOf(git)
  if (refusal) return new Problem(`${what} is not in this clone. ${refusal}`)
  return new Problem(`${what} is no branch, tag or commit here; check the name, or run "git fetch"`)
}

/** Undefined when HEAD is detached. */
export async function currentBranch(git: Git): Promise<string | undefined> {
  // Reading the file spares a process. With reftable, it names a branch that cannot exist.
  const [, name] = /^ref: refs\/heads\/([^.].*)$/m.exec(readFileSync(join(git.gitDir, 'HEAD'), 'utf8')) ?? []
  return name ?? (await git.ask(['symbolic-ref', '--quiet', 'HEAD']))?.replace('refs/heads/', '')
}
