import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname, resolve } from 'node:path'
import { messageOf, Problem } from './problem.js'

/** Writes a file that is not there yet, and never over one that is. */
export function createFile(root: string, path: string, content: string | Buffer): void {
  writing(path, () => {
    mkdirSync(dirname(resolve(root, path)), { recursive: true })
    writeFileSync(resolve(root, path), content, { flag: 'wx' })
  })
}

/** Replaces a file in one step, so that a full disk cannot leave half of it. A link to it stays a link. */
export function saveFile(root: string, path: string, content: Buffer): void {
  if (!existsSync(resolve(root, path))) return createFile(root, path, content)
  writing(path, () => {
    const target = realpathSync(resolve(root, path))
    const draft = `${target}.${process.pid}.tmp`
    try {
      writeFileSync(draft, content)
      const { mode, uid, gid } = statSync(target)
      // Root, as in a container over a mounted folder, would take the file from its owner.
      if (process.geteuid?.() === 0) keepOwner(draft, uid, gid)
      chmodSync(draft, mode)
      renameSync(draft, target)
    } finally {
      rmSync(draft, { force: true })
    }
  })
}

function keepOwner(path: string, uid: number, gid: number): void {
  try {
    chownSync(path, uid, gid)
  } catch {
    // Some mounts have no owners to set, which is no reason to withhold the edit.
  }
}

function writing(path: string, write: () => void): void {
  try {
    write()
  } catch (error) {
    throw new Problem(
      `${path}: cannot be written (${messageOf(error)}); check the folder and its permissions`,
    )
  }
}
