import {
  chmodSync,
  chownSync,
  existsSync,
  lstatSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { removeAfterUs } from './interrupts.js'
import { messageOf, Problem, quietly } from './problem.js'

/** Writes a file that is not there yet, and never over one that is. */
export function createFile(root: string, path: string, content: string | Buffer): void {
  writing(path, () => {
    const target = resolve(root, path)
    mkdirSync(dirname(target), { recursive: true })
    writeWhole(target, content, () => {
      if (lstatSync(target, { throwIfNoEntry: false })) throw new Error('something of that name is there')
    })
  })
}

/** Replaces a file. A link to it stays a link. */
export function saveFile(root: string, path: string, content: Buffer): void {
  if (!existsSync(resolve(root, path))) return createFile(root, path, content)
  writing(path, () => {
    const target = realpathSync(resolve(root, path))
    writeWhole(target, content, (draft) => {
      const { mode, uid, gid } = statSync(target)
      // Root, as in a container over a mounted folder, would take the file from its owner.
      // Some mounts have no owners to set, which is no reason to withhold the edit.
      if (process.geteuid?.() === 0) quietly(() => chownSync(draft, uid, gid))
      chmodSync(draft, mode)
    })
  })
}

/** A draft takes the file's place in one step, so neither a full disk nor a signal leaves half of it. */
function writeWhole(target: string, content: string | Buffer, finish: (draft: string) => void): void {
  const draft = join(dirname(target), `.ratchet-${process.pid}.tmp`)
  const forget = removeAfterUs(draft)
  try {
    writeFileSync(draft, content)
    finish(draft)
    renameSync(draft, target)
  } finally {
    rmSync(draft, { force: true })
    forget()
  }
}

function writing(path: string, write: () => void): void {
  try {
    write()
  } catch (error) {
    throw new Problem(
      `${path}: cannot be written (${messageOf(error)}); check the folder and its permissions, and that the disk has room`,
    )
  }
}
