import type { Git } from './git.js'
import type { Commit } from './history.js'

export interface DatedCommit {
  sha: string
  /** How many first parents it has in this clone. Times alone may tie, or run backwards. */
  position: number
  /** When it was committed, in milliseconds. */
  time: number
  author: string
  subject: string
}

/** The end of the year 9999. Git accepts later dates, which cannot be printed. */
const LAST_TIME = 253_402_300_799_000

/** The commit and all its first parents that the clone holds, oldest first. */
export async function timeline(git: Git, tip: string): Promise<DatedCommit[]> {
  const format = '--format=%ct%x00%an%x00%s%x00'
  const log = await git.run([
    'rev-list',
    '--first-parent',
    '--reverse',
    '--encoding=UTF-8',
    format,
    tip,
    '--',
  ])
  return [...log.matchAll(/commit (\w+)\n(\d*)\0([^\0]*)\0([^\0]*)\0/g)].map(
    ([, sha = '', seconds, author = '', subject = ''], position) => ({
      sha,
      position,
      author,
      subject,
      time: Math.min(Number(seconds) * 1000, LAST_TIME),
    }),
  )
}

/** The first parents that no remote branch is known to hold. */
export async function unpushed(git: Git, tip: string): Promise<Set<string>> {
  return new Set((await git.run(['rev-list', '--first-parent', tip, '--not', '--remotes', '--'])).split('\n'))
}

/** The commits whose message holds a word, by the first parent of `tip` that brought them in. */
export async function landedWith(git: Git, tip: string, word: string): Promise<Map<string, Commit[]>> {
  const search = ['--fixed-strings', '--regexp-ignore-case', `--grep=${word}`]
  const log = await git.run(['rev-list', ...search, '--encoding=UTF-8', '--format=%B%x00', tip, '--'])
  const messages = new Map(
    [...log.matchAll(/commit (\w+)\n([^\0]*)\0/g)].map(([, sha = '', message = '']) => [sha, message]),
  )
  const landed = new Map<string, Commit[]>()
  if (messages.size === 0) return landed

  const rows = (await git.run(['rev-list', '--parents', tip, '--'])).split('\n').map((row) => row.split(' '))
  const unvisited = new Map(rows.map(([sha = '', ...parents]) => [sha, parents]))
  const trunk: string[] = []
  for (let sha: string | undefined = tip; sha !== undefined; sha = unvisited.get(sha)?.[0]) trunk.push(sha)
  for (const landing of trunk.reverse()) {
    const brought = [landing]
    for (const sha of brought) {
      const [parents, message] = [unvisited.get(sha), messages.get(sha)]
      if (!parents) continue
      unvisited.delete(sha)
      brought.push(...parents)
      if (message !== undefined) landed.set(landing, [...(landed.get(landing) ?? []), { sha, message }])
    }
  }
  return landed
}
