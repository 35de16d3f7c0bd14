import { existsSync } from 'node:fs'
import { isAbsolute, join, resolve } from 'node:path'
import type { FileSides } from '../../model/change.js'
import type { Measurement } from '../../model/measurement.js'
import type { BuildDefinition, BuildRatchet } from '../../model/ratchet.js'
import { layOut } from '../../repo/git/checkout.js'
import { CommitTree } from '../../repo/git/commit-tree.js'
import type { Entry } from '../../repo/git/disk.js'
import type { Git } from '../../repo/git/git.js'
import { FolderTree, type Tree } from '../../repo/git/tree.js'
import { listOf } from '../../support/collections.js'
import { LIMITS } from '../../support/limits.js'
import { Problem } from '../../support/problem.js'
import { Builds } from '../build/index.js'
import { normalisePath } from '../build/locate.js'
import { Scratch, within, writing } from '../scratch.js'
import { lastWords, quoted, runShell } from '../shell.js'
import { Copies } from './copies.js'
import { baseEnvironment, installerSettings } from './environment.js'
import { isUnder, type Untracked } from './installed.js'
import { Lending } from './lending.js'
import { machineWideInstall } from './machine-wide.js'
import { withFolders } from './moves.js'
import { lendNeighbours } from './neighbours.js'
import { type Package, packagesOf } from './packages.js'
import { Python } from './python.js'
import { packageFolders, packageOf, watchInstalls } from './tools.js'
import { refuseUnbuilt } from './unbuilt-files.js'

/** The two sides of a change, for measuring its base. */
export interface Sides {
  git: Git
  sha: string
  head: Tree
  untracked: Untracked
  changed: () => Promise<readonly FileSides[]>
  /** Every command that may come to run in the same layout. */
  commands: readonly string[]
  env: Record<string, string>
  /** There, history may be fetched, and the machine's tools are nobody's own. */
  inCi: boolean
}

/** A commit's files in a folder other than the repository's. */
class LaidOutTree extends FolderTree {
  constructor(
    root: string,
    private readonly commit: Tree,
  ) {
    super(root)
  }

  protected override enumerate(): Promise<Entry[]> {
    return this.commit.list()
  }
}

/** The base in a temporary folder, ready for a command. The caller removes it. */
export class Layout {
  private readonly scratch: Scratch
  private readonly copies: Copies
  private readonly tree: Tree
  private python: Python | undefined
  private builds: Promise<Builds> | undefined
  private packages: Package[] = []
  private installedOverLoan: (() => string[]) | undefined

  constructor(private readonly sides: Sides) {
    const { git, sha } = sides
    this.scratch = new Scratch(git.root)
    this.copies = new Copies(this.scratch)
    this.tree = new LaidOutTree(this.scratch.root, new CommitTree(git, sha))
  }

  /** `head` is what the same definition measured there. */
  async measure(ratchet: BuildRatchet, head: readonly Measurement[]): Promise<Measurement[]> {
    const { definition } = ratchet
    this.refuseShared(definition)
    const { git, untracked, env } = this.sides
    const installedForUser = watchInstalls(packageFolders(git.root, untracked.installed, env))
    const measuring = (this.builds ??= this.prepare(definition)).then((builds) => builds.measure(ratchet))
    const values = await this.scratch.withRoom(measuring).finally(() => {
      refuseInstalls(installedForUser())
      this.python?.refuseWrites()
    })
    this.python?.refuseHeadModules()
    const { packages, sides } = this
    await refuseUnbuilt(values, head, { packages, changed: sides.changed, unbuilt: await this.unbuilt() })
    return values
  }

  /** The packages that a command has installed in place of the lent ones. Null when none of the head's is left. */
  reinstalled(): string[] | null {
    const names = this.installedOverLoan?.().map(packageOf)
    return names?.every((name) => name !== undefined) ? names : null
  }

  remove(): void {
    this.scratch.remove()
  }

  private async prepare(definition: BuildDefinition): Promise<Builds> {
    const { git, sha, head, untracked, inCi, commands } = this.sides
    const { scratch, copies } = this
    const { root } = scratch
    const { installed } = untracked
    const { 'base-setup': line, folder = '', timeout: seconds = LIMITS.commandSeconds } = definition
    await layOut(git, sha, root, inCi)
    await lendNeighbours(git, root, [definition.run, line, ...commands].join('\n'), copies)
    const lends = line === undefined
    if (lends && installed.length > 0) {
      this.packages = await packagesOf(this.tree, root)
      const from = { root: git.root, packages: await packagesOf(head, git.root) }
      writing(() => new Lending(from, { root, packages: this.packages }, copies).lend(installed))
    }
    const moved = writing(() => baseEnvironment(this.sides.env, installed, scratch, copies))
    writing(() => copies.finish())
    if (lends) this.installedOverLoan = watchInstalls([...copies.made])
    const python = (this.python = writing(() => new Python(scratch)))
    const folders = installed.map((path) => join(git.root, path))
    const env = (): Record<string, string> => ({
      ...moved,
      ...python.environment(moved),
      ...installerSettings(lends, folders),
      RATCHET_BASE: sha,
      RATCHET_HEAD: sha,
    })
    if (line !== undefined) {
      const cwd = resolve(root, folder)
      const output = await runShell({ line, cwd, env: env(), seconds, otherwise: 'raise "timeout"' })
      if (output.code !== 0)
        throw new Problem(`${quoted(line)} exited with ${output.code}; mend "base-setup"${lastWords(output)}`)
    }
    return new Builds({ head: this.tree, env: env(), copyOf: git.root, admits: (path) => this.admits(path) })
  }

  /** What both sides would read from one place is the head's. */
  private refuseShared({ file, size, run, 'base-setup': setup, folder = '' }: BuildDefinition): void {
    const { root } = this.scratch
    const outside = listOf(file ?? size).find((glob) => within(root, resolve(root, folder, glob)) === null)
    if (outside !== undefined)
      throw new Problem(`${outside} is outside the repository, so it is the head's; write it inside`)
    if (run === undefined && setup === undefined)
      throw new Problem('nothing would write its files there; add "base-setup"')
    const install = this.sides.inCi ? undefined : machineWideInstall(setup ?? '')
    if (install !== undefined)
      throw new Problem(
        `"base-setup" runs ${quoted(install)}, which would replace tools of yours with the base's; install into the project, or before the check`,
      )
    const real = this.sides.git.root
    const words = `${run ?? ''} ${setup ?? ''}`.split(/[\s"'=;&|()]+/)
    if (words.some((word) => isAbsolute(word) && this.isHeadCode(word)))
      throw new Problem(`the command names ${real}, which is the head; use a path from the root`)
  }

  /** Whether a path in a report may be one of the base's files. Throws when it is one of the head's. */
  private admits(written: string): boolean {
    const path = normalisePath(written)
    if (!isAbsolute(path) && !path.startsWith('../')) return true
    const { root } = this.scratch
    // The tool may have worked in any folder, so a path that climbs is tried from each one above.
    const climbs = isAbsolute(path) ? [''] : root.split(/[\\/]/).map((_, depth) => '../'.repeat(depth + 1))
    const places = climbs.map((up) => resolve(root, up, path.replace(/^(?:\.\.\/)+/, '')))
    if (places.some((place) => this.isHeadCode(place)))
      throw new Problem(
        `its report names ${written}, a file of the head; look for a link or a path that leads there, or install afresh in "base-setup"`,
      )
    return !places.some(
      (place) => within(root, place) === null && within(this.sides.git.root, place) !== null,
    )
  }

  private isHeadCode(path: string): boolean {
    const { git, untracked } = this.sides
    const inside = within(this.scratch.root, path) === null ? within(git.root, path) : null
    return inside !== null && !isUnder(inside, untracked.installed)
  }

  private async unbuilt(): Promise<string[]> {
    const { head, untracked } = this.sides
    const lacking = untracked.others.filter((path) => !existsSync(join(this.scratch.root, path)))
    if (lacking.length === 0) return []
    // On a laptop, a file that is not added yet is part of the change.
    const written = new Set((await head.list()).flatMap(({ path }) => withFolders(path)))
    return lacking.filter((path) => !written.has(path))
  }
}

/** A script may reach the user's packages by a full path. Then later checks would measure the head with the base's. */
function refuseInstalls([record]: readonly string[]): void {
  if (record !== undefined)
    throw new Problem(
      `your own packages changed meanwhile (${record}); install them again, and have the commands name no full path to them`,
    )
}
