// Tables of cases go through the real pipeline on real commits, in this process, which spares starting the bundle.
import { check } from '../../src/check/check.js'
import { loadConfig } from '../../src/config/load.js'
import { CommitTree } from '../../src/repo/git/commit-tree.js'
import { Git } from '../../src/repo/git/git.js'
import { History } from '../../src/repo/git/history.js'
import { Notes } from '../../src/repo/store/notes.js'
import { places } from './process.js'
import { Repo, rules } from './repo.js'

/** One commit for each set of edits, made by a single process. Null deletes a file. */
function commitAll(repo, ...editSets) {
  const data = (content) => [`data ${Buffer.byteLength(content)}\n`, content, '\n']
  const pieces = editSets.flatMap((edits, at) => [
    `commit refs/heads/main\nmark :${at + 1}\ncommitter Test <test@example.com> 0 +0000\n`,
    ...data('Change'),
    ...Object.entries(edits).flatMap(([path, content]) =>
      content == null ? `D ${path}\n` : [`M 644 inline ${path}\n`, ...data(content)],
    ),
    `\nget-mark :${at + 1}\n`,
  ])
  const stream = Buffer.concat(pieces.map((piece) => Buffer.from(piece)))
  return repo.gitReading(stream, 'fast-import', '--quiet').split('\n')
}

/** Commits a change under one ratchet, `it`, and gives `work` the means to check either side. */
export async function withChange(keys, before, edits, work) {
  const repo = Repo.create()
  const [base, head] = commitAll(repo, { ...before, ...rules({ it: keys }, { store: 'notes' }) }, edits)
  const git = await Git.open(repo.dir)
  const history = new History(git, null, false)
  const notes = () => new Notes(git, history, 'never')
  const checkAt = async (sha, job) => {
    const tree = new CommitTree(git, sha)
    const { ratchets } = await check({
      git,
      history,
      config: await loadConfig(tree, null),
      fromFile: true,
      head: tree,
      headSha: sha,
      base: sha === base ? null : { sha: base, name: 'main', inherits: true },
      only: [],
      builds: true,
      totals: true,
      known: null,
      stores: [],
      excuses: { given: [], tip: null, github: null, pulls: [], queued: false },
      env: {},
      ...job,
    })
    // An error must not pass for a verdict.
    if (ratchets[0].error !== null) throw new Error(ratchets[0].error)
    return ratchets[0]
  }
  try {
    return await work({ repo, base, head, notes, checkAt })
  } finally {
    git.close()
  }
}

/** One tree ratchet's verdict on a change. In `edits`, null deletes a file. */
export function judge(keys, before, edits) {
  return withChange(keys, before, edits, async ({ head, checkAt }) => {
    const result = await checkAt(head)
    return { ...result, at: places(result.shown), said: result.warnings.join('\n') }
  })
}
