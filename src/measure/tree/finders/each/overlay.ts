import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { readEntry } from '../../../../repo/git/disk.js'
import { codeOf, Problem } from '../../../../support/problem.js'
import { link, namesIn, Scratch, writing } from '../../../scratch.js'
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
  const scratch = new Scratch(root)
  try {
    writing(() => lay(scratch.root, root, file))
    return await work(scratch.root)
  } finally {
    scratch.remove()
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
