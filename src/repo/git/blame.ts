import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { Problem } from '../../support/problem.js'
import { keptIn } from '../../support/remembered.js'
import { countUpTo } from '../../support/source/lines.js'
import type { Git } from './git.js'

/** Who last changed a line. All is null for a line that is not committed yet. */
export interface Blame {
  commit: string | null
  author: string | null
  /** ISO 8601, in UTC. */
  date: string | null
}

/** The file as a whole, asked for with null, goes by its oldest line. The answer is null where there is no such line. */
export type FileBlame = (line: number | null) => Blame | null

const UNCOMMITTED: Blame = { commit: null, author: null, date: null }
/** The list of reformatting commits that GitHub's blame view passes over. */
const IGNORED_COMMITS = '.git-blame-ignore-revs'
const HUNK = /^([0-9a-f]{40,64}) \d+ (\d+) (\d+)\n([^]*?)(?<=\n)filename /gm

export function newestFirst(a: Blame | null | undefined, b: Blame | null | undefined): number {
  const rank = (blame: typeof a): number =>
    !blame ? Number.MIN_SAFE_INTEGER : blame.date === null ? Number.MAX_SAFE_INTEGER : Date.parse(blame.date)
  return rank(b) - rank(a)
}

/** Blames a file as it is in the work tree, with one git process. */
export async function blameFile(git: Git, path: string): Promise<FileBlame> {
  const onDisk = (file: string): boolean => existsSync(join(git.root, file))
  const { code, stdout, stderr } = await git.try([
    ...['blame', '--incremental', '--no-textconv', '--encoding=UTF-8', '--no-ignore-revs-file'],
    ...(onDisk(IGNORED_COMMITS) ? ['--ignore-revs-file', IGNORED_COMMITS] : []),
    // A sparse checkout leaves files off the disk.
    ...(onDisk(path) ? [] : ['HEAD']),
    ...['--', path],
  ])
  if (code === 0) return parseBlame(stdout.toString())
  if (/^fatal: no such (?:path|ref)/m.test(stderr)) return () => UNCOMMITTED
  throw new Problem(`${path}: git blame failed (${stderr.trim()}); mend that, or leave out --blame`)
}

function parseBlame(output: string): FileBlame {
  const commits = new Map<string, Blame>()
  const hunks = [...output.matchAll(HUNK)].map(([, commit = '', start, length, headers = '']) => {
    // Git describes a commit only the first time that it names it.
    const blame = keptIn(commits, commit, () => blameOf(commit, headers))
    return { start: Number(start), end: Number(start) + Number(length), blame }
  })
  hunks.sort((a, b) => a.start - b.start)
  const starts = hunks.map(({ start }) => start)
  return (line) => {
    if (line === null) return [...commits.values()].sort(newestFirst).at(-1) ?? null
    const hunk = hunks[countUpTo(starts, line) - 1]
    return hunk && line < hunk.end ? hunk.blame : null
  }
}

function blameOf(commit: string, headers: string): Blame {
  if (/^0+$/.test(commit)) return UNCOMMITTED
  const header = (name: string): string =>
    headers
      .split('\n')
      .find((line) => line.startsWith(`${name} `))
      ?.slice(name.length + 1) ?? ''
  const date = new Date(1000 * Number(header('author-time'))).toISOString().replace('.000', '')
  return { commit, author: header('author'), date }
}
