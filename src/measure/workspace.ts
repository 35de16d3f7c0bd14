import { posix } from 'node:path'
import { parse } from 'yaml'
import { holderAmong } from '../model/packages.js'
import type { Tree } from '../repo/git/tree.js'
import { globExpression } from '../support/globs.js'
import { isMapping, type Mapping, mappingIn } from '../support/mapping.js'
import { quietly } from '../support/problem.js'
import { decode } from '../support/source/decode.js'

/** One package of a workspace. */
export interface Member {
  folder: string
  /** In its package.json, and as nx may call it. */
  names: string[]
  scripts: Mapping
}

const MEMBER_FILE = /(?:^|\/)(?:package|project)\.json$/

export function memberFolders(paths: readonly string[]): string[] {
  return [...new Set(paths.filter((path) => MEMBER_FILE.test(path)).map((path) => posix.dirname(path)))]
}

/** The packages that npm, pnpm, Yarn, turbo or nx would find from a folder. */
export class Workspace {
  readonly root: Member
  /** The root is not among them. */
  readonly members: Member[]
  /** The globs that name its members. Undefined where no file declares a workspace. */
  readonly globs: string[] | undefined
  private readonly byName: Map<string, Member>

  constructor(
    /** Gives a file's text, which is empty where there is no such file. */
    private readonly read: (path: string) => string,
    paths: readonly string[],
    readonly from: string,
  ) {
    const folders = memberFolders(paths)
    const roots = [...new Set(['.', ...folders])].filter((folder) => this.globsAt(folder))
    // A script may change into the workspace's folder by itself.
    const root = holderAmong(roots)(posix.join(from, 'file')) ?? roots[0] ?? '.'
    this.root = this.memberAt(root)
    this.globs = this.globsAt(root)
    const matching = (globs: string[]): RegExp =>
      globExpression(globs.map((glob) => posix.join(root, glob.replace(/^!/, ''), '.')))
    const listed = matching(this.globs?.filter((glob) => !glob.startsWith('!')) ?? ['**'])
    const dropped = matching(this.globs?.filter((glob) => glob.startsWith('!')) ?? [])
    const isMember = (folder: string): boolean =>
      (listed.test(folder) && !dropped.test(folder)) || this.text('project.json', folder) !== ''
    this.members = folders
      .filter((each) => each !== root && isMember(each))
      .map((each) => this.memberAt(each))
    const all = [this.root, ...this.members]
    this.byName = new Map([
      ['//', this.root],
      ...all.map((member) => [posix.relative(from, member.folder) || '.', member] as const),
      ...all.flatMap((member) => member.names.map((name) => [name, member] as const)),
    ])
  }

  static onDisk(tree: Tree, paths: readonly string[], from = '.'): Workspace {
    return new Workspace((path) => decode(tree.readFromDisk(path) ?? Buffer.of()), paths, from)
  }

  /** The package that a runner calls so: by its name, or by its folder, whose start pnpm cuts off if it is long. */
  named(name: string): Member | undefined {
    if (!name.startsWith('...')) return this.byName.get(name)
    const [only, other] = this.members.filter(({ folder }) => folder.endsWith(name.slice(3)))
    return other ? undefined : only
  }

  /** The packages that a task would run in. Where no manifest has such a script, any of them may have the task. */
  having(script: string): Member[] {
    const some = this.members.filter(({ scripts }) => script in scripts)
    return some.length > 0 ? some : this.members
  }

  /** Empty where there is no such file. */
  text(name: string, folder = this.root.folder): string {
    return this.read(posix.join(folder, name))
  }

  private globsAt(folder: string): string[] | undefined {
    const ofPnpm = quietly((): unknown => parse(this.text('pnpm-workspace.yaml', folder)))
    const declared = ofPnpm ?? mappingIn(this.text('package.json', folder))?.workspaces
    const globs = isMapping(declared) ? declared.packages : declared
    return Array.isArray(globs) ? globs.filter((glob) => typeof glob === 'string') : undefined
  }

  private memberAt(folder: string): Member {
    const { name, nx, scripts } = mappingIn(this.text('package.json', folder)) ?? {}
    const project = mappingIn(this.text('project.json', folder))
    const names = [name, isMapping(nx) && nx.name, project && (project.name ?? posix.basename(folder))]
    return {
      folder,
      names: names.filter((each) => typeof each === 'string'),
      scripts: isMapping(scripts) ? scripts : {},
    }
  }
}
