import { lstatSync, realpathSync } from 'node:fs'
import { basename, dirname, join, posix, resolve } from 'node:path'
import { within } from '../../measure/scratch.js'
import type { Entry } from '../../repo/git/disk.js'
import { WorkTree } from '../../repo/git/local-trees.js'
import type { Change } from '../../repo/git/tree.js'
import type { PathTest } from '../../support/globs.js'
import { Problem, quietly } from '../../support/problem.js'
import { remembered } from '../../support/remembered.js'

/** The work tree, less whatever a path or a symbolic link would reach outside it. */
export class ConfinedTree extends WorkTree {
  /** A scan opens no link, but the index still lists the files of a folder that a link has replaced. */
  private readonly holdsFolder = remembered((folder: string) => this.inside(folder) !== null)

  /** Where a path leads once links are followed, from the root. The file need not exist. */
  locate(path: string): string {
    const inside = this.inside(path)
    if (inside !== null) return inside
    throw new Problem(
      `${path}: leads outside the repository's files, which this server never leaves; use a path inside, with no link to elsewhere`,
    )
  }

  override readFromDisk(path: string): Buffer | null {
    return super.readFromDisk(this.locate(path))
  }

  protected override async enumerate(): Promise<Entry[]> {
    return (await super.enumerate()).filter(({ path }) => this.holdsFolder(posix.dirname(path)))
  }

  override changesSince(base: string, wanted: PathTest): Promise<Change[]> {
    return super.changesSince(base, (path) => wanted(path) && this.holdsFolder(posix.dirname(path)))
  }

  private inside(path: string): string | null {
    const real = followed(resolve(this.root, path))
    const rest = real && within(realpathSync.native(this.root), real)
    return rest?.split('/').some((part) => /^\.git$/i.test(part)) ? null : rest
  }
}

/** The real path of the part that exists, and the rest as it is. Null for a link that leads nowhere. */
function followed(path: string): string | null {
  const real = quietly(() => realpathSync.native(path))
  if (real !== undefined) return real
  const isLink = quietly(() => lstatSync(path).isSymbolicLink())
  const folder = isLink || dirname(path) === path ? null : followed(dirname(path))
  return folder && join(folder, basename(path))
}
