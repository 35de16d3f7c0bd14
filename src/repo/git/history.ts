import { attempt, Problem } from '../../support/problem.js'
import { deepen, fetchCommit, isPartialClone, remoteOf, remoteRefs, shallowEdge } from './fetch.js'
import type { Git } from './git.js'

export interface Commit {
  sha: string
  message: string
}

/** A server that knows the history which a shallow clone lacks. */
export interface HistoryServer {
  parents: (sha: string) => Promise<string[]>
  mergeBase: (a: string, b: string) => Promise<string | null>
  commitsBetween: (base: string, head: string) => Promise<Commit[]>
}

const DEEPENING = [50, 1000, Infinity]

export function isSha(text: string): boolean {
  return /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(text) && !/^0+$/.test(text)
}

/** Questions about commits, answered truly however little of the history is on disk. */
export class History {
  constructor(
    private readonly git: Git | null,
    private readonly server: HistoryServer | null,
    /** False on a laptop, where nobody expects a check to use the network. */
    readonly mayFetch: boolean,
  ) {}

  /** The commit that a revision names here, if any. */
  async resolve(revision: string): Promise<string | null> {
    // The reader is running anyway, but an odd name would end it, and in a partial clone it fetches what it lacks.
    if (
      this.git &&
      (/^(?:HEAD|refs(?:\/[\w-]+)+)$/.test(revision) || (isSha(revision) && !isPartialClone(this.git)))
    ) {
      return (await this.git.objects.find(`${revision}^{commit}`))?.oid ?? null
    }
    const args = ['rev-parse', '--quiet', '--verify', '--end-of-options', `${revision}^{commit}`]
    const sha = await this.git?.ask(args, { env: { GIT_NO_LAZY_FETCH: '1' } })
    return sha && isSha(sha) ? sha : null
  }

  /** A branch's newest commit: on the remote when we may ask, else as last fetched, else the local branch. */
  async tip(branch: string): Promise<string | null> {
    const { git } = this
    if (!git) return null
    const ref = `refs/heads/${branch}`
    const remote = this.mayFetch ? await attempt(() => remoteRefs(git, ref)) : null
    return (
      (remote instanceof Map ? remote.get(ref) : undefined) ??
      (await this.resolve(`refs/remotes/${await remoteOf(git)}/${branch}`)) ??
      this.resolve(ref)
    )
  }

  /** The remote's branches as they are now. None where it may not or cannot be asked. */
  async remoteBranches(): Promise<{ name: string; sha: string }[]> {
    const { git } = this
    const refs = git && this.mayFetch ? await attempt(() => remoteRefs(git, 'refs/heads/*')) : null
    if (!(refs instanceof Map)) return []
    return [...refs].map(([ref, sha]) => ({ name: ref.slice('refs/heads/'.length), sha }))
  }

  /** Whether the branch holds the commit. Undefined when that cannot be found out. */
  async isOnBranch(sha: string, branch: string): Promise<boolean | undefined> {
    // The server takes a branch's name for a commit.
    const tip = this.git ? await this.tip(branch) : branch
    if (tip === null) return undefined
    const shared = await attempt(() => this.mergeBase(tip, sha))
    return shared instanceof Problem ? undefined : shared === sha
  }

  /** Makes sure that the commit's files can be read. */
  async obtain(sha: string): Promise<void> {
    if (this.git && this.mayFetch && !(await this.resolve(sha))) await fetchCommit(this.git, sha)
  }

  /** Read from the commit itself, since at depth 1 git pretends that it has none. */
  async parents(sha: string): Promise<string[]> {
    if (!this.git) return this.needServer().parents(sha)
    const [header = ''] = (await this.git.objects.read(sha)).bytes.toString().split('\n\n', 1)
    return header.match(/(?<=^parent )\w+$/gm) ?? []
  }

  /** A merge's second parent, if the merge holds the very same files. */
  async twinOf(merge: string): Promise<string | undefined> {
    await this.obtain(merge)
    const [, merged] = await this.parents(merge)
    if (!this.git || merged === undefined) return undefined
    await this.obtain(merged)
    return (await this.git.ask(['diff-tree', '--quiet', '-r', merge, merged])) === null ? undefined : merged
  }

  /** The one commit with its message, or none where there is no repository to read it from. */
  async commit(sha: string): Promise<Commit[]> {
    const text = (await this.git?.objects.find(sha))?.bytes.toString()
    return text === undefined ? [] : [{ sha, message: text.slice(text.indexOf('\n\n') + 2) }]
  }

  /** When a commit was first written and when it was last rewritten, in seconds. */
  async times(sha: string): Promise<{ authored: number; committed: number }> {
    await this.obtain(sha)
    const text = (await this.git?.objects.find(sha))?.bytes.toString() ?? ''
    const timeOf = (role: string): number =>
      Number(new RegExp(`^${role} .* (\\d+) \\S+$`, 'm').exec(text)?.[1])
    return { authored: timeOf('author'), committed: timeOf('committer') }
  }

  /** Whether an earlier step made this commit on top of `parent`, rather than fetching one that others pushed. */
  async isMadeHereOn(sha: string, parent: string): Promise<boolean> {
    const { git } = this
    if (!git || shallowEdge(git).has(sha) || !(await this.parents(sha)).includes(parent)) return false
    return (await git.run(['for-each-ref', '--count=1', '--contains', sha, 'refs/remotes'])) === ''
  }

  /** The commit and its first parents, `count` in all, or as many as there are or may be had. */
  async firstParents(sha: string, count: number): Promise<string[]> {
    const { git } = this
    if (!git) return [sha]
    const list = async (): Promise<string[]> =>
      (await git.run(['rev-list', '--first-parent', `--max-count=${count}`, sha, '--']))
        .split('\n')
        .filter(Boolean)
    const known = await list()
    if (known.length === count || !this.mayFetch || !shallowEdge(git).has(known.at(-1) ?? '')) return known
    await deepen(git, [sha], count - known.length)
    return list()
  }

  /** Null when the two share no history. `merging` are the commits that are being merged into `b`. */
  mergeBase(a: string, b: string, merging: readonly string[] = []): Promise<string | null> {
    if (a === b || merging.includes(a)) return Promise.resolve(a)
    return this.answer(
      [a, b],
      (git) => git.ask(['merge-base', a, b, ...merging]),
      (server) => server.mergeBase(a, b),
    )
  }

  /** The commits that `head` has and `base` has not. */
  commitsBetween(base: string, head: string): Promise<Commit[]> {
    if (base === head) return Promise.resolve([])
    return this.answer(
      [base, head],
      async (git) => {
        const log = await git.run(['rev-list', '--encoding=UTF-8', '--format=%B%x00', head, `^${base}`, '--'])
        const commits = [...log.matchAll(/commit (\w+)\n([^\0]*)\0/g)]
        return commits.map(([, sha = '', message = '']) => ({ sha, message }))
      },
      (server) => server.commitsBetween(base, head),
    )
  }

  /** Asks the clone when it holds enough, else the server, else the clone after deepening it. */
  private async answer<T>(
    tips: [string, string],
    local: (git: Git) => Promise<T>,
    remote: (server: HistoryServer) => Promise<T>,
  ): Promise<T> {
    const { git, server } = this
    if (!git) return remote(this.needServer())
    if (await this.holdsDifference(git, tips)) return local(git)
    const answer = server ? await attempt(() => remote(server)) : new Problem()
    if (!(answer instanceof Problem)) return answer
    if (!this.mayFetch) {
      throw new Problem(
        'This clone is too shallow to tell where the change starts; run "git fetch --unshallow"',
      )
    }
    for (const tip of tips) await this.obtain(tip)
    for (const commits of DEEPENING) {
      if (await this.holdsDifference(git, tips)) break
      await deepen(git, tips, commits)
    }
    return local(git)
  }

  private needServer(): HistoryServer {
    if (this.server) return this.server
    throw new Problem('There is no git repository and no token, so no base; run actions/checkout first')
  }

  /** A shallow edge among the commits that only one tip has could hide a newer merge base. */
  private async holdsDifference(git: Git, [a, b]: [string, string]): Promise<boolean> {
    if (!(await this.resolve(a)) || !(await this.resolve(b))) return false
    const edge = shallowEdge(git)
    if (edge.size === 0) return true
    return !(await git.run(['rev-list', `${a}...${b}`, '--'])).split('\n').some((sha) => edge.has(sha))
  }
}
