import { posix } from 'node:path'
import { exports, imports, type Package } from 'resolve.exports'
import { parseDocument } from 'yaml'
import { Problem, quietly } from '../../support/problem.js'
import { Workspace } from '../workspace.js'
import type { Snapshot } from './snapshot.js'
import { parseSettings } from './tsconfig.js'

/** Each may lead to another file, and any of those may be the one that is no build output. */
const CONDITIONS = [
  { conditions: ['source', 'development'] },
  { require: true },
  { browser: true },
  { conditions: ['types'] },
]
const ENTRY_FIELDS = ['source', 'module', 'main', 'types', 'typings']

function checkYaml(path: string, text: string): void {
  const [error] = parseDocument(text).errors
  const cause = error?.message.replace(/:?\n[^]*/, '')
  if (cause)
    throw new Problem(`${path}: not valid YAML (${cause}); mend it, since imports are resolved by it`)
}

/** One side's package.json files. */
export class NodePackages {
  private constructor(
    private readonly manifests: ReadonlyMap<string, Package>,
    /** The folders of those that others can import. */
    private readonly byName: ReadonlyMap<string, string>,
  ) {}

  /** Reads the workspace's packages, and those that hold these files. Any other may be a test's broken sample. */
  static async of(snapshot: Snapshot, files: readonly string[]): Promise<NodePackages> {
    const paths = snapshot.matching(/(?:^|\/)(?:package\.json|pnpm-workspace\.yaml)$/)
    const texts = await snapshot.texts(paths)
    const { root, members, globs } = new Workspace((path) => texts.get(path) ?? '', paths, '.')
    const shared = [root, ...members]
      .filter(({ names }) => globs !== undefined || names.length > 0)
      .map(({ folder }) => folder)
    const holding = files
      .flatMap((file) => snapshot.nearest(file, 'package.json') ?? [])
      .map((path) => posix.dirname(path))
    const manifests = new Map<string, Package>()
    for (const folder of new Set([root.folder, ...shared, ...holding]))
      manifests.set(
        folder,
        (await snapshot.settings(posix.join(folder, 'package.json'), parseSettings)) as Package,
      )
    await snapshot.settings(posix.join(root.folder, 'pnpm-workspace.yaml'), checkYaml)
    return new NodePackages(
      manifests,
      new Map(shared.map((folder) => [manifests.get(folder)?.name ?? '', folder])),
    )
  }

  /** The package that a name is in, and the places to which the name may lead. Undefined for other people's. */
  find(name: string): { folder: string; places: string[] } | undefined {
    const [, own = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(name) ?? []
    const folder = this.byName.get(own)
    const manifest = this.manifests.get(folder ?? '')
    if (folder === undefined || !manifest) return undefined
    const exported = CONDITIONS.flatMap(
      (options) => quietly(() => exports(manifest, `.${rest}`, options)) ?? [],
    )
    return { folder, places: [...exported, `.${rest}`].map((place) => posix.join(folder, place)) }
  }

  /** What a `#name` stands for in the package at a folder: paths from there, or other names. */
  imported(name: string, folder: string): string[] {
    const manifest = this.manifests.get(folder)
    return CONDITIONS.flatMap(
      (options) => (manifest && quietly(() => imports(manifest, name, options))) ?? [],
    )
  }

  /** The files that a package's manifest names as its entry. */
  entriesOf(folder: string): string[] {
    const manifest: Record<string, unknown> = this.manifests.get(folder) ?? {}
    return ENTRY_FIELDS.map((field) => manifest[field])
      .filter((path) => typeof path === 'string')
      .map((path) => posix.join(folder, path))
  }
}
