import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { shortSha } from '../../support/plain.js'
import { Problem } from '../../support/problem.js'
import { fieldsOf } from './commit-tree.js'
import { fetchCommit, isPartialClone, obtainFolders } from './fetch.js'
import type { Git } from './git.js'

/** Each of these would write into the real git folder, or start work that we do ourselves. */
const SETTINGS = [
  'core.splitIndex=false',
  'core.fsmonitor=',
  'core.untrackedCache=false',
  'index.sparse=false',
  'submodule.recurse=false',
  // One for each core.
  'checkout.workers=0',
]
/** The settings that say how the files on disk relate to the commit's. */
const SHARED =
  '^core\\.(autocrlf|eol|filemode|ignorecase|longpaths|precomposeunicode|sparsecheckout.*|symlinks)$'

/**
 * Writes a commit's files into a new folder, as a checkout in the real one would: through its filters, and as sparse
 * as it is. The folder becomes a repository of its own that borrows the objects, so the real one never hears of it,
 * and what a command does to its git settings stays there.
 */
export async function layOut(git: Git, sha: string, folder: string, mayFetch: boolean): Promise<void> {
  const own = join(folder, '.git')
  mkdirSync(join(own, 'refs'), { recursive: true })
  await obtainFolders(git, sha)
  // The files are last to be awaited, so that no other failure leaves git writing.
  await writeRepository(git, sha, own)
  await writeFiles(git, sha, folder)
  if (!existsSync(join(folder, '.gitmodules'))) return

  const rows = fieldsOf(await git.run(['ls-tree', '-z', '-r', '-d', sha]))
  for (const row of rows) {
    const [, commit, path] = /^160000 commit (\w+)\t(.+)$/s.exec(row) ?? []
    const inner = commit && path ? await git.submodule(path) : null
    if (!commit || !path || !inner) continue
    try {
      if (!(await inner.objects.find(commit))) {
        if (!mayFetch)
          throw new Problem(`The submodule ${path} lacks the commit ${shortSha(commit)}; fetch it there`)
        await fetchCommit(inner, commit)
      }
      await layOut(inner, commit, join(folder, path), mayFetch)
    } finally {
      inner.close()
    }
  }
}

/** Each match of an extended expression in the files that `layOut` wrote. */
export async function searchLayout(
  git: Git,
  folder: string,
  expression: string,
): Promise<{ path: string; text: string }[]> {
  const { stdout } = await git.try(
    [
      ...['-C', folder, `--git-dir=${join(folder, '.git')}`, `--work-tree=${folder}`],
      ...['grep', '--no-color', '--no-line-number', '--no-column', '-zIoE', expression],
    ],
    { env: { GIT_INDEX_FILE: join(folder, '.git', 'index') } },
  )
  return Array.from(stdout.toString().matchAll(/^(.*)\0(.*)$/gm), ([, path = '', text = '']) => ({
    path,
    text,
  }))
}

async function writeFiles(git: Git, sha: string, folder: string): Promise<void> {
  const args = [
    ...SETTINGS.flatMap((setting) => ['-c', setting]),
    ...['-C', folder, `--git-dir=${git.gitDir}`, `--work-tree=${folder}`],
    ...['read-tree', '--reset', '-u', sha],
  ]
  // Where the work tree has only pointers to large files, so must its likeness.
  const pointers = !existsSync(join(git.commonDir, 'lfs', 'objects'))
  const env = { GIT_INDEX_FILE: join(folder, '.git', 'index'), ...(pointers && { GIT_LFS_SKIP_SMUDGE: '1' }) }
  // A partial clone fetches what it lacks as it goes.
  const { code, stderr } = await (isPartialClone(git)
    ? git.contact(args, { env, stopsWithUs: true })
    : git.try(['-c', `core.hooksPath=${join(folder, '.git', 'hooks')}`, ...args], { env, stopsWithUs: true }))
  // Git 2.30 reports a file that it could not write, and still exits with 0.
  if (code !== 0 || /^(?:error|fatal):/m.test(stderr))
    throw new Problem(`The files of ${shortSha(sha)} could not be written to ${folder}: ${stderr.trim()}`)
}

async function writeRepository(git: Git, sha: string, own: string): Promise<void> {
  const [settings, refs] = await Promise.all([
    git.try(['config', '--get-regexp', SHARED]),
    git.run(['for-each-ref', '--format=%(objectname) %(refname)', 'refs/heads', 'refs/remotes', 'refs/tags']),
  ])
  const core = settings.stdout
    .toString()
    .replace(/^core\.(\w+) ?(.*)$/gm, (_, key: string, value: string) => {
      return `\t${key} = ${value || 'true'}`
    })
  const format =
    sha.length > 40 ? '\trepositoryformatversion = 1\n[extensions]\n\tobjectformat = sha256\n' : ''
  const written = {
    HEAD: `${sha}\n`,
    config: `[core]\n${core}${format}`,
    // Builds ask for the nearest tag.
    'packed-refs': refs,
    'objects/info/alternates': `${join(git.commonDir, 'objects').replaceAll('\\', '/')}\n`,
    'info/exclude': '',
  }
  for (const [path, text] of Object.entries(written)) {
    mkdirSync(dirname(join(own, path)), { recursive: true })
    writeFileSync(join(own, path), text)
  }
  const copied = {
    shallow: git.commonDir,
    'info/attributes': git.commonDir,
    'info/exclude': git.commonDir,
    'info/sparse-checkout': git.gitDir,
  }
  for (const [path, from] of Object.entries(copied))
    if (existsSync(join(from, path))) copyFileSync(join(from, path), join(own, path))
}
