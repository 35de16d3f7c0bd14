import { posix } from 'node:path'
import type { Member, Workspace } from '../../measure/workspace.js'
import { globExpression } from '../../support/globs.js'
import type { Folder } from './project-folders.js'

const TYPE_SCRIPTS = ['typecheck', 'type-check', 'check-types', 'check:types', 'types', 'lint:types', 'tsc']

/** Commands that reach every package of a workspace, go on after a failure, and hide no output. */
export class WorkspaceCommands {
  private readonly manager: 'pnpm' | 'yarn' | 'npm'

  constructor(
    private readonly workspace: Workspace,
    readonly root: Folder,
  ) {
    const isPnpm = root.has('pnpm-workspace.yaml')
    // npm runs the scripts of Yarn 1, which cannot go on after a failure.
    this.manager = isPnpm ? 'pnpm' : root.has('.yarnrc.yml') ? 'yarn' : 'npm'
  }

  /** The members among these folders. */
  among(folders: readonly string[]): Member[] {
    return this.workspace.members.filter(({ folder }) => folders.includes(folder))
  }

  /** Checks the types of these members: by their own script if all have the same one, else with tsc itself. */
  typeCheck(members: readonly Member[]): string {
    const script = TYPE_SCRIPTS.find((name) => members.every(({ scripts }) => name in scripts))
    const hasTurbo = script !== undefined && this.workspace.text('turbo.json').includes(`"${script}"`)
    // npm does not say whose output it is where a package has no version.
    const isNamed = ({ folder }: Member): boolean =>
      this.workspace.text('package.json', folder).includes('"version"')
    if (script !== undefined && (hasTurbo || this.manager !== 'npm' || members.every(isNamed)))
      return this.script(script, hasTurbo)
    // With only `references`, as Vite's templates have, any other flag would check no file.
    const refers = members.some(({ folder }) =>
      /"files"\s*:\s*\[\s*\]/.test(this.workspace.text('tsconfig.json', folder)),
    )
    const check = refers ? 'tsc -b' : 'tsc --noEmit -p'
    const { exec } = this.root.manager
    if (this.manager !== 'pnpm') {
      const configs = this.globs(members, 'tsconfig.json').map(
        (glob) => `':(glob)${posix.relative(this.root.path, glob)}'`,
      )
      return `git ls-files ${configs.join(' ')} | xargs -n 1 ${exec} ${check}`
    }
    const isAll = members.length === this.workspace.members.length
    const tsc = isAll ? `${check} .` : `sh -c '[ ! -f tsconfig.json ] || ${check} .'`
    return `pnpm -r --no-bail --reporter-hide-prefix=false exec ${tsc}`
  }

  /** Runs a program in each package's folder. */
  inEach(line: string): string {
    const start = {
      pnpm: 'pnpm -r --no-bail exec',
      yarn: 'yarn workspaces foreach --all --parallel --jobs 4 exec',
      npm: 'npm exec --workspaces --',
    }
    return `${start[this.manager]} ${line}`
  }

  /** The globs for a file in each of these members. */
  globs(members: readonly Member[], file: string): string[] {
    const all = (this.workspace.globs ?? []).map((glob) => posix.join(this.root.path, glob))
    const used = all.filter(
      (glob) =>
        !glob.includes('!') &&
        members.some(({ folder }) => globExpression([posix.join(glob, '.')]).test(folder)),
    )
    return used.map((glob) => posix.join(glob, file))
  }

  private script(name: string, hasTurbo: boolean): string {
    if (hasTurbo) return `${this.root.manager.exec} turbo run ${name} --continue --output-logs=full`
    // nx cannot go on past a task that others depend on, so the package manager runs its scripts too.
    return {
      pnpm: `pnpm -r --no-bail run ${name}`,
      yarn: `yarn workspaces foreach --all --parallel --jobs 4 -vv run ${name}`,
      npm: `npm run ${name} --workspaces --if-present`,
    }[this.manager]
  }
}
