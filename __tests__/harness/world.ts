import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect } from 'vitest'
import { excerpt } from './excerpt.js'
import { looseCommit } from './git-files.js'
import { Hub, TOKEN } from './hub.js'
import { publisher } from './publish.js'
import { Repo } from './repo.js'
import { runAction } from './runner.js'

const webhooks = excerpt('webhooks')
export const NO_COMMIT = '0'.repeat(40)

/** A real payload of that event, with our repository's facts put in. */
function payloadOf(name, facts) {
  const example = webhooks[name] ?? {}
  const merge = (old, given) =>
    given?.constructor === Object
      ? {
          ...old,
          ...Object.fromEntries(Object.entries(given).map(([key, value]) => [key, merge(old?.[key], value)])),
        }
      : given
  return merge(example, { ...(example.repository && { repository: { default_branch: 'main' } }), ...facts })
}

/** A team on GitHub: a developer's clone, the remote, the API, and a runner for each event. */
export class World {
  /** The checkout of the latest run. */
  workspace
  /** Pushes every branch and tag. */
  readonly publish

  private constructor(
    readonly dev,
    readonly origin,
    readonly hub,
  ) {
    this.publish = publisher(dev, origin, (sha) => hub.learn(sha))
    hub.loose = (sha) => looseCommit(dev.gitDir, sha)
  }

  static async create(files, ...flags) {
    const origin = Repo.create(undefined, '--bare', ...flags)
    origin.configure('uploadpack', { allowAnySHA1InWant: true, allowFilter: true })
    const dev = Repo.create(files, ...flags)
    dev.addOrigin(origin.dir)
    return new World(dev, origin, await Hub.start(origin))
  }

  tip(branch) {
    return this.dev.resolve(`refs/heads/${branch}`)
  }

  /** Commits on a branch and runs its push. */
  land(files, message?, { branch = 'main', ...options } = {}) {
    this.dev.on(branch).commit(files, message)
    return this.push(branch, options)
  }

  pushEvent(branch = 'main', before = this.hub.resolve(`refs/heads/${branch}`) ?? NO_COMMIT) {
    this.publish()
    const [sha, ref] = [this.tip(branch), `refs/heads/${branch}`]
    return { name: 'push', sha, ref, payload: payloadOf('push', { before, after: sha, ref, deleted: false }) }
  }

  push(branch = 'main', { before, ...options } = {}) {
    return this.run(this.pushEvent(branch, before), options)
  }

  /** An event that names only a commit: a schedule, a manual run, a tag. */
  plainEvent(name, ref = 'refs/heads/main') {
    this.publish()
    const sha = this.hub.resolve(ref)
    return {
      name,
      sha,
      ref,
      payload: payloadOf(name, name === 'push' ? { before: NO_COMMIT, after: sha, deleted: false } : {}),
    }
  }

  /** Commits on a new branch and opens a pull request for it. `below` puts it on another, in one of GitHub's stacks. */
  propose(files, { message, below, target = below?.branch ?? 'main', body = '', labels = [] } = {}) {
    const number = this.hub.pulls.length + 1
    const branch = `topic-${number}`
    const forkedAt = this.tip(target)
    this.dev.on(branch, forkedAt).commit(files, message)
    const pull = { number, branch, target, body, labels, state: 'open', commits: [], forkedAt, below }
    this.hub.pulls.push(pull)
    return pull
  }

  /** Makes the test merge, as GitHub does. The payload's base.sha lags, as it can there. */
  reviewEvent(pull) {
    const { dev } = this
    const { number, branch, target, body, labels, forkedAt, below } = pull
    // In a stack it is made on the test merge of the pull request below.
    const onto = below ? this.reviewEvent(below).sha : this.tip(target)
    const [sha, ref] = [this.testMerge(onto, this.tip(branch), forkedAt), `refs/pull/${number}/merge`]
    this.publish({ [ref]: sha })
    dev.on(branch)
    const isSingle = looseCommit(dev.gitDir, this.tip(branch))?.parents.join() === this.tip(target)
    pull.commits = isSingle
      ? [this.tip(branch)]
      : dev.git('rev-list', `${this.tip(target)}..HEAD`).split('\n')
    const facts = {
      number,
      body,
      labels: labels.map((name) => ({ name })),
      head: { sha: this.tip(branch), ref: branch },
      base: { sha: forkedAt, ref: target },
      state: 'open',
      stack: below ? { base: { ref: 'main', sha: this.tip('main') } } : null,
    }
    return {
      name: 'pull_request',
      sha,
      ref,
      payload: payloadOf('pull_request', { number, pull_request: facts }),
    }
  }

  /** A label on a closed pull request still starts a run. After a merge, that is on the commit which landed. */
  closedEvent(pull, how?) {
    const event = this.reviewEvent(pull)
    event.payload.action = 'labeled'
    Object.assign(event.payload.pull_request, { state: 'closed', merged: how !== undefined })
    pull.state = 'closed'
    if (how) Object.assign(event, { sha: this.merge(pull, how), ref: `refs/heads/${pull.target}` })
    this.publish()
    return event
  }

  private testMerge(target, head, forkedAt) {
    const { dev } = this
    // While the target stands still, the merge has the head's files, and takes one process instead of three.
    if (target === forkedAt && looseCommit(dev.gitDir, head)?.parents.join() === target)
      return dev.git('commit-tree', '-p', target, '-p', head, '-m', 'Test merge', `${head}^{tree}`)
    dev.git('switch', '-q', '--detach', target)
    dev.git('merge', '-q', '--no-ff', '-m', 'Test merge', head)
    return dev.head
  }

  review(pull, options = {}) {
    return this.run(this.reviewEvent(pull), options)
  }

  /** Lands a pull request by `merge`, `squash` or `rebase`, without running the push. */
  merge(pull, how = 'merge', onto = pull.target) {
    const { dev } = this
    const before = dev.on(onto).head
    if (how === 'merge')
      dev.git('merge', '-q', '--no-ff', '-m', `Merge pull request #${pull.number} from org/x`, pull.branch)
    if (how === 'rebase')
      dev.gitWith({ GIT_COMMITTER_NAME: 'GitHub' }, 'cherry-pick', `${before}..${pull.branch}`)
    if (how === 'squash') {
      const messages = dev.git('log', '--reverse', '--format=* %B', `${before}..${pull.branch}`)
      dev.git('merge', '-q', '--squash', pull.branch)
      dev.commit({}, `A change (#${pull.number})\n\n${messages}`)
    }
    if (onto === pull.target)
      Object.assign(pull, { state: 'merged', commits: dev.git('rev-list', `${before}..HEAD`).split('\n') })
    return dev.head
  }

  /** Puts a pull request in the merge queue, on top of `base`. */
  queueEvent(pull, base = this.tip(pull.target), how = 'squash') {
    const branch = `gh-readonly-queue/${pull.target}/pr-${pull.number}-${base}`
    this.dev.on(branch, base)
    const [sha, ref] = [this.merge(pull, how, branch), `refs/heads/${branch}`]
    this.publish()
    const group = { head_sha: sha, head_ref: ref, base_sha: base, base_ref: `refs/heads/${pull.target}` }
    return { name: 'merge_group', sha, ref, payload: payloadOf('merge_group', { merge_group: group }) }
  }

  /** What actions/checkout leaves: by default one commit, detached. */
  checkout(sha, { depth = 1, sparse, path = '.', privately = false } = {}) {
    const outer = new Repo().write({ [`${path}/.keep`]: '' }).write({ [`${path}/.keep`]: null })
    const repo = new Repo(`${outer.dir}/${path}`)
    repo.init(...(sha.length === 64 ? ['--object-format=sha256'] : []))
    repo.addOrigin(pathToFileURL(this.origin.dir).href)
    const wanted = depth === 0 ? ['+refs/heads/*:refs/remotes/origin/*', sha] : [`--depth=${depth}`, sha]
    if (depth === 1 && !sparse) {
      // What such a fetch leaves, in one process instead of six.
      const pack = join(repo.gitDir, 'objects/pack/pack')
      this.origin.gitReading(`--shallow ${sha}\n${sha}\n`, 'pack-objects', '-q', '--revs', pack)
      repo.write({ '.git/shallow': `${sha}\n` })
    } else
      repo.git('fetch', '-q', '--no-tags', ...(sparse ? ['--filter=blob:none'] : []), 'origin', ...wanted)
    if (sparse) repo.git('sparse-checkout', 'set', ...sparse)
    repo.git('checkout', '-q', '--detach', sha)
    if (privately) repo.git('remote', 'set-url', 'origin', `${this.hub.url}/org/repo.git`)
    return { root: outer.dir, repo }
  }

  /**
   * Checks out (`at`, or the event's commit), lets `earlier` steps work, and runs the action.
   * Every run is held to the promises that no situation may break.
   */
  async run(event, { at = event.sha, checkout, earlier, ...options } = {}) {
    const { root, repo } = this.checkout(at, checkout)
    this.workspace = repo
    if (typeof earlier === 'function') await earlier(repo)
    else if (earlier) repo.write(earlier)
    const run = await runAction(this.hub, root, event, options)
    const { outcome } = run.outputs
    expect(run.log + run.summary + JSON.stringify(run.json)).not.toContain(TOKEN)
    expect(run.log).not.toMatch(/^\s+at .*:\d+:\d+/m)
    expect(run.commands.filter(({ level }) => !['error', 'warning', 'notice'].includes(level))).toEqual([])
    expect(run.json?.outcome, run.log).toBe(outcome)
    expect(run.code, run.log).toBe(
      outcome === 'pass' || (outcome === 'fail' && options.inputs?.fail === false) ? 0 : 1,
    )
    expect(run.summary).toMatch({ pass: /^## ✅/, fail: /^## ❌/, error: /^## 🛑/ }[outcome])
    return { ...run, outcome }
  }
}
