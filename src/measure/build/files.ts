import { readFileSync, statSync } from 'node:fs'
import { isAbsolute, posix, resolve } from 'node:path'
import { promisify } from 'node:util'
import { brotliCompress, gzip } from 'node:zlib'
import { type Amount, partOf } from '../../model/amount.js'
import type { BuildDefinition } from '../../model/ratchet.js'
import type { Tree } from '../../repo/git/tree.js'
import { listOf } from '../../support/collections.js'
import { escapeBrackets, reportTest, standardGlobs } from '../../support/globs.js'
import { LIMITS, megabytes } from '../../support/limits.js'
import { clip, plural } from '../../support/plain.js'
import { caught, messageOf, Problem } from '../../support/problem.js'
import { readable } from '../shell.js'
import type { Report } from './formats/format.js'

const COMPRESSORS = {
  gzip: (bytes: Buffer) => promisify(gzip)(bytes, { level: 9 }),
  brotli: (bytes: Buffer) => promisify(brotliCompress)(bytes),
}

/** Node's pool runs this many compressions at once. */
const AT_ONCE = 4

/** The files that paths or globs name, from the root. `gap` is the error of the first glob that names none. */
export async function findFiles(
  root: string,
  folder: string,
  globs: readonly string[],
): Promise<{ files: string[]; gap?: string }> {
  const cwd = resolve(root, folder)
  const ignore = globs.filter((glob) => glob.startsWith('!')).flatMap((glob) => expanded(glob.slice(1)))
  const found = new Set<string>()
  let gap: string | undefined
  for (const glob of globs.filter((glob) => !glob.startsWith('!'))) {
    const stats = statSync(resolve(cwd, glob), { throwIfNoEntry: false })
    const isPath = stats !== undefined || !/[*?[{]|[!@+]\(/.test(glob)
    let paths = stats?.isFile() ? [glob] : []
    if (!isPath || stats?.isDirectory()) {
      const { default: fastGlob } = await import('fast-glob')
      const patterns = isPath
        ? [`${fastGlob.convertPathToPattern(posix.join(glob, '.'))}/**`]
        : expanded(glob)
      const vendored = glob.includes('node_modules') ? [] : ['**/node_modules/**']
      const options = {
        cwd,
        dot: true,
        followSymbolicLinks: false,
        ignore: [...ignore, ...vendored, '**/.git/**'],
      }
      paths = await fastGlob(patterns, options)
    }
    if (paths.length === 0) {
      const cause = isPath && !stats ? 'no such file' : 'selects no file'
      const error = `${posix.join(folder, glob)}: ${cause}; make sure that an earlier step writes it, or mend the path`
      if (isPath) throw new Problem(error)
      gap ??= error
    }
    for (const path of paths) found.add(isAbsolute(path) ? path : posix.join(folder, path))
  }
  if (found.size === 0 && gap === undefined)
    throw new Problem(`${globs.join(', ')}: selects no file; add a glob without "!"`)
  return { files: [...found].sort(), gap }
}

function expanded(glob: string): string[] {
  return (isAbsolute(glob) ? [glob] : standardGlobs(glob)).map(escapeBrackets)
}

export function readReport(root: string, path: string): Report {
  return { name: path, text: readable(readWhole(root, path)) }
}

export async function committedReports(commit: Tree, { file, folder }: BuildDefinition): Promise<Report[]> {
  const isReport = reportTest(listOf(file), folder)
  const reports: Report[] = []
  for await (const [{ path }, { bytes }] of commit.read(
    (await commit.list()).filter(({ path }) => isReport(path)),
  ))
    reports.push({ name: path, text: readable(bytes) })
  if (reports.length > 0) return reports
  throw new Problem(
    `its commit does not hold ${listOf(file).join(', ')}; if a step writes that, add "base-setup"`,
  )
}

/** Each file with its bytes. Where `root` is a copy of another folder, they are the bytes that it would have there. */
export async function sizesOf(
  root: string,
  paths: readonly string[],
  compress?: 'gzip' | 'brotli',
  copyOf?: string,
): Promise<Amount[]> {
  const weigh = async (path: string): Promise<Amount> => {
    const isMoved = copyOf !== undefined && holdsRoot(root, path)
    if (!compress && !isMoved) return partOf(path, { weight: statSync(resolve(root, path)).size })
    const bytes = isMoved ? movedTo(copyOf, root, readWhole(root, path)) : readWhole(root, path)
    return partOf(path, { weight: (compress ? await COMPRESSORS[compress](bytes) : bytes).length })
  }
  const parts: Amount[] = []
  for (let start = 0; start < paths.length; start += AT_ONCE)
    parts.push(...(await Promise.all(paths.slice(start, start + AT_ONCE).map(weigh))))
  return parts
}

/** A folder as builds write it: plain, in a string or in an identifier. One character is one byte. */
function spellingsOf(folder: string): string[] {
  const slashed = folder.replaceAll('\\', '/')
  const all = [folder, slashed, JSON.stringify(folder).slice(1, -1), folder.replace(/[^a-z\d]+/gi, '_')]
  return all.map((text) => Buffer.from(text).toString('latin1'))
}

/** Whether a built file holds the full path of the folder that it was built in. */
export function holdsRoot(root: string, path: string): boolean {
  const bytes = caught(() => readWhole(root, path))
  return !(bytes instanceof Problem) && spellingsOf(root).some((text) => bytes.includes(text, 0, 'latin1'))
}

function movedTo(folder: string, root: string, bytes: Buffer): Buffer {
  const others = spellingsOf(folder)
  const move = (text: string, own: string, at: number): string => text.split(own).join(others[at])
  return Buffer.from(spellingsOf(root).reduce(move, bytes.toString('latin1')), 'latin1')
}

/** A shard that was lost would look like an improvement. */
export function requireFiles(files: readonly string[], definition: BuildDefinition): void {
  const { file, size, 'min-files': least = 0 } = definition
  if (files.length >= least) return
  throw new Problem(
    `${listOf(file ?? size).join(', ')}: ${plural(files.length, 'file')} where "min-files" asks for ${least} (${clip(files.join(', '), 200)}); make sure that every job wrote its own, or lower "min-files"`,
  )
}

function readWhole(root: string, path: string): Buffer {
  const { size } = statSync(resolve(root, path))
  if (size > LIMITS.reportBytes) {
    throw new Problem(
      `${path}: ${megabytes(size)}, past the limit of ${megabytes(LIMITS.reportBytes)}; split it into several files`,
    )
  }
  try {
    return readFileSync(resolve(root, path))
  } catch (error) {
    throw new Problem(`${path}: cannot be read (${messageOf(error)}); check its permissions`)
  }
}
