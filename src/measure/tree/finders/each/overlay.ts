import {
  constants,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { readEntry } from '../../../../git/disk.js'
import { codeOf, messageOf, Problem } from '../../../../problem.js'
import type { SourceFile } from '../../source-file.js'

/**
 * Runs `work` in a folder where the file's path leads to this very content. That is the root when the disk
 * agrees, and otherwise a temporary likeness of it, in which everything but the file is a link to the real thing.
 */
export async function withContent<T>(
  root: string,
  file: SourceFile,
  work: (folder: string) => Promise<T>,
): Promise<T> {
  if (readEntry(root, { path: file.path })?.bytes.equals(file.bytes)) return work(root)
  // Git can be made to store such a path, though it never checks one out.
  if (file.path.split(process.platform === 'win32' ? /[/\\]/ : '/').includes('..'))
    throw new Problem('leads out of the repository; remove it from the commit')
  const temporary = explained(() => realpathSync.native(mkdtempSync(join(tmpdir(), 'ratchet-each-'))))
  try {
    const overlay = join(temporary, basename(root))
    explained(() => lay(overlay, root, file))
    return await work(overlay)
  } finally {
    // This removes links, never what they lead to.
    rmSync(temporary, { recursive: true, force: true, maxRetries: 3 })
  }
}

function lay(overlay: string, root: string, { path, bytes }: SourceFile): void {
  // Before any link exists, so that no write can pass through one.
  mkdirSync(dirname(join(overlay, path)), { recursive: true })
  writeFileSync(join(overlay, path), bytes, { flag: 'wx' })
  const segments = path.split('/')
  for (const depth of segments.keys()) {
    const folder = join(...segments.slice(0, depth))
    for (const name of namesIn(join(root, folder))) {
      try {
        link(join(root, folder, name), join(overlay, folder, name))
      } catch (error) {
        // The file and its folders are there already, perhaps in another case.
        if (codeOf(error) !== 'EEXIST') throw error
      }
    }
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return []
    throw error
  }
}

/** On Windows only a link to a folder needs no privilege. */
function link(target: string, path: string): void {
  if (process.platform !== 'win32') return symlinkSync(target, path)
  const stats = statSync(target, { throwIfNoEntry: false })
  if (!stats || statSync(path, { throwIfNoEntry: false })) return
  if (stats.isDirectory()) symlinkSync(target, path, 'junction')
  else copyFileSync(target, path, constants.COPYFILE_EXCL)
}

function explained<T>(work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw new Problem(
      `could not be copied for its command (${messageOf(error)}); check that ${tmpdir()} can be written`,
    )
  }
}
